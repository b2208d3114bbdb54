// Which points of a sweep are on show. A chart varies a setting or two, and menus fix the others.
/* exported points, valuesOf, varied, variedInTlb, optionName, slice, hasALine, isOfTlb, axis, menus */

// A run that lost a process did less work, so its figures would mislead.
const points = data.points.filter((point) => !point.killed);

/** @type {<Name extends string>(name: Name) => Settings[Name][]} */
const valuesOf = (name) => distinct(points.map((point) => point.settings[name]));
const settingNames = Object.keys(points[0]?.settings ?? {});
const varied = settingNames.filter((name) => valuesOf(name).length > 1);
const variedInTlb = varied.filter((name) => data.tlbOptions.includes(name));
/** @type {(name: string) => string} */
const optionName = (name) => name.replaceAll("_", "-");

// Always the settings of a point that exists.
let chosen = points[0]?.settings;

/** @type {(name: string, value: Setting) => void} */
function choose(name, value) {
  /** @type {(point: Point) => number} */
  const likeness = (point) => varied.filter((other) => point.settings[other] === chosen[other]).length;
  chosen = points.filter((point) => point.settings[name] === value)
    .reduce((best, point) => (likeness(point) > likeness(best) ? point : best)).settings;
}

// The points in which every setting but `free` has its chosen value, and a caption that says so.
/** @type {(...free: string[]) => Slice} */
function slice(...free) {
  const fixed = settingNames.filter((name) => !free.includes(name));
  return {
    shown: points.filter((point) => fixed.every((name) => point.settings[name] === chosen[name])),
    caption: fixed.map((name) => `${optionName(name)} ${chosen[name]}`).join(", "),
  };
}

/** @type {(name: string) => string} */
function unitOf(name) {
  if (/latency|seek/.test(name)) return " (cycles)";
  if (/tick|quantum|window|pff/.test(name)) return " (references)";
  return name === "page_size" ? " (bytes)" : "";
}

// An axis is a number that was swept. It knows its points, and each one's value and series.
/** @type {(name: string) => SweptAxis} */
function optionAxis(name) {
  return {
    option: name, name: optionName(name), title: optionName(name) + unitOf(name),
    slice: () => slice("policy", name),
    valueOf: (point) => Number(point.settings[name]),
    seriesOf: (point) => point.settings.policy,
  };
}

// For the keys of a policy or a workload, such as the bits in "aging:bits=4".
/** @type {(setting: "policy" | "trace") => SweptAxis[]} */
function keyAxes(setting) {
  const keys = distinct(valuesOf(setting).flatMap((text) => [...text.matchAll(/:([a-z-]+)=\d+(?=:|$)/g)].map((match) => match[1])));
  /** @type {SweptAxis[]} */
  const axes = keys.map((key) => {
    const pattern = new RegExp(`:${key}=(\\d+)`);
    /** @type {(text: string) => string} */
    const without = (text) => text.replace(pattern, "");
    /** @type {(text: string) => boolean} */
    const belongs = (text) => pattern.test(text) && (setting === "policy" || without(text) === without(chosen.trace));
    return {
      name: key, title: `${key} of the ${setting === "policy" ? "policy" : "workload"}`,
      slice: () => {
        const { shown, caption } = slice("policy", setting);
        return { shown: shown.filter((point) => belongs(point.settings[setting])), caption };
      },
      valueOf: (point) => Number(point.settings[setting].match(pattern)?.[1]),
      seriesOf: (point) => (setting === "policy" ? without(point.settings.policy) : point.settings.policy),
    };
  });
  return axes.filter((axis) => distinct(points.map(axis.valueOf).filter(Number.isFinite)).length > 1);
}

const axes = [
  ...varied.filter((name) => valuesOf(name).every((value) => typeof value === "number")).map(optionAxis),
  ...keyAxes("policy"), ...keyAxes("trace"),
];
/** @type {(each: SweptAxis) => boolean} */
const hasALine = (each) => distinct(each.slice().shown.map(each.valueOf)).length > 1;
/** @type {(each: SweptAxis) => boolean} */
const isOfTlb = (each) => variedInTlb.some((name) => name === each.option);
let axis = axes.filter(isOfTlb).find(hasALine) ?? axes.find(hasALine) ?? axes[0];

/** @type {(title: string, values: Setting[], current: Setting, onChoice: (index: number) => void) => HTMLElement} */
function settingMenu(title, values, current, onChoice) {
  return labelled(title, menu(title, values.map((value, index) => [String(index), String(value)]), String(values.indexOf(current)), (index) => onChoice(Number(index))));
}

/** @type {(redraw: () => void) => HTMLElement} */
function menus(redraw) {
  /** @type {(title: string, change: (index: number) => void) => (index: number) => void} */
  const afterChoosing = (title, change) => (index) => {
    change(index);
    redraw();
    document.getElementsByName(title)[0].focus();
  };
  const all = varied.filter((name) => name !== "policy").map((name) =>
    settingMenu(optionName(name), valuesOf(name), chosen[name], afterChoosing(optionName(name), (index) => choose(name, valuesOf(name)[index]))));
  if (axes.length > 1) {
    all.push(settingMenu("plot against", axes.map((each) => each.title), axis.title, afterChoosing("plot against", (index) => { axis = axes[index]; })));
  }
  return html("div", { class: "controls" }, ...all);
}

if (varied.includes("frames")) choose("frames", valuesOf("frames")[valuesOf("frames").length >> 1]);
