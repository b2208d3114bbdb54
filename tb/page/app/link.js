// The link: all that is typed into the page, after the # so that no server sees it.
// docs/web.md has the format.
/* exported linkText, readLink, presetNamed, BLANK */

const LINK_VERSION = "1";
/** @type {Preset} */
const BLANK = { name: "blank", title: "A blank exercise", about: "", toml: "" };
const LINKED_KEYS = { compare: ["policy", "frames"], quiz: ["kind", "seed", "policy"] };

/** @type {(name: string) => Preset | undefined} */
const presetNamed = (name) => [BLANK, ...data.exercises, ...data.tour].find((preset) => preset.name === name);

/** @type {(linked: Linked) => string} */
function linkText({ view, exercise, compare, quiz }) {
  /** @type {(prefix: string, typed: Typed) => string[][]} */
  const pairs = (prefix, typed) => Object.entries(typed).flatMap(([name, value]) => (value ? [[prefix + name, value]] : []));
  const grids = Object.entries(exercise.start).flatMap(([name, rows]) => (rows?.some(isFilled) ? [[`start.${name}`, JSON.stringify(rows.filter(isFilled))]] : []));
  const all = [["v", LINK_VERSION], ["view", view], ...pairs("", { ...exercise.options, trace: exercise.traceName }), ...grids,
               ...pairs("compare.", view === "compare" ? compare : {}), ...pairs("quiz.", view === "quiz" ? quiz : {})];
  return `#${new URLSearchParams(all).toString().replaceAll("%2C", ",").replaceAll("%3A", ":")}`;
}

/** @type {(name: string, json: string) => Typed[]} */
function linkedRows(name, json) {
  /** @type {unknown} */
  const rows = JSON.parse(json);
  /** @type {(row: object | null) => boolean} */
  const fits = (row) => typeof row === "object" && row !== null && Object.entries(row).every(([key, value]) => GRIDS[name].columns.includes(key) && typeof value === "string");
  if (!Array.isArray(rows) || !rows.every(fits) || (GRIDS[name].hasOneRow && rows.length > 1)) throw new Error(`start.${name} is not a list of that grid's rows`);
  return rows;
}

// Throws if any part of the link is not understood, since the rest would be another exercise.
/** @type {(hash: string) => Linked & {preset?: Preset}} */
function readLink(hash) {
  const pairs = new URLSearchParams(hash.slice(1));
  if (pairs.get("v") !== LINK_VERSION) throw new Error(pairs.has("v") ? `it is of version ${pairs.get("v")}, which needs a newer page` : "it has no v=1");
  const preset = presetNamed(pairs.get("example") ?? "");
  /** @type {Linked} */
  const linked = { view: "solve", exercise: exerciseOfConfig(preset?.toml ?? ""), compare: {}, quiz: {} };
  for (const [key, value] of pairs) {
    const [group, name] = key.split(/\.(.*)/);
    if (key === "view" && (value === "solve" || value === "compare" || value === "quiz")) linked.view = value;
    else if (key === "trace") linked.exercise.traceName = value;
    else if (optionNamed(key)) linked.exercise.options[key] = value;
    else if (group === "start" && Object.hasOwn(GRIDS, name)) linked.exercise.start[name] = linkedRows(name, value);
    else if ((group === "compare" || group === "quiz") && LINKED_KEYS[group].includes(name)) linked[group][name] = value;
    else if (key !== "v" && !(key === "example" && preset)) throw new Error(`this page knows no ${key}=${value}`);
  }
  return { ...linked, preset };
}
