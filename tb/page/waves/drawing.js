// Draws a waveform as SVG. The work is bounded by the pixels, however many cycles are in view, and
// style is set in attributes, so that a saved picture stands alone.
/* exported drawWaves, waveColumns */

const WAVE_ROW = 24;
const WAVE_INK = "#0b5fa5";
const MONO_WIDTH = 7.3;
const NARROWEST_STRETCH = 3; // pixels; changes that are closer are drawn as one busy block

// Where the values and the waves begin, and where the waves end.
function waveColumns() {
  const width = chartWidth();
  return width < 640 ? { values: 0, left: 118, right: width } : { values: 186, left: 328, right: width };
}

// "tlb.state", but "rtl.tlb.state" and "model.tlb.state" where there are two.
/** @type {(signal: Signal) => string} */
function signalName({ scope, name }) {
  const parts = scope.split(".");
  return [...(parts.length > 1 && ["model", "rtl"].includes(parts[0]) ? [parts[0]] : []), parts.at(-1), name].join(".");
}

// The stretches in view, in pixels. One that is too busy to draw has no value.
/** @type {<Value>(changes: {times: number[], values: Value[]}, scene: WaveScene) => {start: number, end: number, value?: Value}[]} */
function stretchesInView(changes, { from, span, dump }) {
  const { left, right } = waveColumns();
  const scale = (right - left) / span;
  const until = Math.min(from + span, dump.end);
  /** @type {{start: number, end: number, value?: (typeof changes.values)[number]}[]} */
  const stretches = [];
  for (let time = from; time < until && changes.times.length > 0;) {
    const change = changeAt(changes, time);
    const last = changeAt(changes, time + NARROWEST_STRETCH / scale);
    const isBusy = last > change + 1;
    const next = Math.min(until, isBusy ? changes.times[last] : changes.times[change + 1] ?? until);
    const [start, end] = [left + (time - from) * scale, left + (next - from) * scale];
    const before = stretches.at(-1);
    if (isBusy && before && before.value === undefined) before.end = end;
    else stretches.push({ start, end, value: isBusy ? undefined : changes.values[change] });
    time = next;
  }
  return stretches;
}

/** @type {(x: number, y: number, words: string, attributes?: Attributes) => SVGElement} */
const monoLabel = (x, y, words, attributes = {}) => label(x, y, words, { "font-family": "monospace", ...attributes });

// A name loses its middle, and a value its end.
/** @type {(words: string, pixels: number, keepsEnd?: boolean) => string} */
function fitMono(words, pixels, keepsEnd = false) {
  const most = Math.floor(pixels / MONO_WIDTH);
  if (words.length <= most) return words;
  if (most < 3) return "";
  return keepsEnd ? `${words.slice(0, 3)}…${words.slice(4 - most)}` : `${words.slice(0, most - 1)}…`;
}

/** @type {(signal: Signal, scene: WaveScene, top: number) => SVGElement[]} */
function drawSignal(signal, scene, top) {
  const [high, middle, low] = [top + 4, top + WAVE_ROW / 2, top + WAVE_ROW - 4];
  const isBit = signal.width === 1 && signal.names.length === 0;
  let [outline, shaded, absent, busy] = ["", "", "", ""];
  const texts = [];
  let spilt = "";
  for (const { start, end, value } of stretchesInView(signal, scene)) {
    // A value that lasts too briefly to be read is written just after, if there is room.
    const taken = spilt && (spilt.length + 6) * MONO_WIDTH < end - start ? (spilt.length + 2) * MONO_WIDTH : 0;
    if (taken > 0) texts.push(monoLabel(start + 3, middle + 4, `◂${spilt}`, { fill: WAVE_INK }));
    spilt = "";
    const [from, to] = [start.toFixed(1), end.toFixed(1)];
    const box = `M${from} ${low}V${high}H${to}V${low}`;
    if (value === undefined) {
      busy += box;
    } else if (value === "z" || value === "-") {
      absent += `M${from} ${middle}H${to}`;
    } else if (isBit) {
      outline += value === "1" ? box : `M${from} ${low}H${to}`;
      if (value === "1") shaded += box;
    } else {
      const bevel = Math.min(3, (end - start) / 2);
      const [near, far] = [(start + bevel).toFixed(1), (end - bevel).toFixed(1)];
      outline += `M${from} ${middle}L${near} ${high}H${far}L${to} ${middle}L${far} ${low}H${near}z`;
      const whole = end - start > 6 ? valueText(signal, value, scene.radix) : "";
      const words = fitMono(whole, end - start - taken - 4);
      if (!words) spilt = whole;
      else texts.push(monoLabel((start + taken + end) / 2, middle + 4, words, { "text-anchor": "middle" }));
    }
  }
  return [svg("path", { d: shaded, fill: "#d6e8f8" }), svg("path", { d: busy, fill: "#7fa9cf" }),
          svg("path", { d: absent, fill: "none", stroke: "#8794a1", "stroke-dasharray": "2 3" }),
          svg("path", { d: outline, fill: "none", stroke: WAVE_INK, "stroke-width": 1.2 }), ...texts];
}

// Words that do not fit in their stretch go above it, in two tiers, while there is room.
/** @type {(stretches: {start: number, end: number, words: string}[], top: number) => SVGElement[]} */
function drawLaneWords(stretches, top) {
  const { left, right } = waveColumns();
  /** @type {Pair[][]} */
  const tiers = [[], []];
  // A lookup is one cycle long, and is where each access begins.
  const inTurn = [...stretches.filter(({ words }) => words === "lookup"), ...stretches.filter(({ words }) => words !== "lookup")];
  return inTurn.flatMap(({ start, end, words }) => {
    const [middle, half] = [(start + end) / 2, (words.length * LETTER_WIDTH) / 2];
    const fitting = [words, words.replace("at level ", "")].find((each) => each.length * LETTER_WIDTH <= end - start);
    if (fitting) return [label(middle, top + 43, fitting, { "text-anchor": "middle" })];
    const [first, last] = [Math.max(left, Math.min(middle - half, right - 2 * half)), Math.min(right, Math.max(middle + half, left + 2 * half))];
    const tier = end - start < 4 ? -1 : tiers.findIndex((taken) => taken.every(([from, to]) => to <= first || from >= last));
    if (tier < 0) return [];
    tiers[tier].push([first, last]);
    return [label((first + last) / 2, top + 23 - 13 * tier, words, { "text-anchor": "middle", "font-size": 11 }),
            svg("path", { d: `M${middle} ${top + 25}v3`, stroke: "#55626f" })];
  });
}

/** @type {(scene: WaveScene, top: number) => SVGElement[]} */
function drawLane(scene, top) {
  const stretches = stretchesInView(scene.lane, scene);
  /** @type {Map<string, string>} */
  const boxes = new Map();
  for (const { start, end, value } of stretches) {
    const colour = value?.colour ?? "#b9c3cd";
    boxes.set(colour, `${boxes.get(colour) ?? ""}M${start.toFixed(1)} ${top + 28}H${end.toFixed(1)}v22H${start.toFixed(1)}z`);
  }
  return [...[...boxes].map(([fill, d]) => svg("path", { d, fill, stroke: "#55626f", "stroke-width": 0.5 })),
          ...drawLaneWords(stretches.flatMap(({ start, end, value }) => (value?.label ? [{ start, end, words: value.label }] : [])), top)];
}

// The ruler counts true cycles, so it jumps where a wait is drawn short. Such places are marked.
/** @type {(scene: WaveScene, bottom: number) => SVGElement[]} */
function drawRuler(scene, bottom) {
  const { left, right } = waveColumns();
  const scale = (right - left) / scene.span;
  const room = exact(cycleAt(scene.dump, scene.from + scene.span)).length * LETTER_WIDTH + 24;
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(room / scale)));
  const nodes = [];
  let [grid, breaks] = ["", ""];
  for (let time = Math.ceil(scene.from / every) * every; time < Math.min(scene.from + scene.span, scene.dump.end); time += every) {
    const x = left + (time - scene.from) * scale;
    grid += `M${x.toFixed(1)} 4V${bottom}`;
    if (x + room - 24 < right) nodes.push(label(x + 3, 14, exact(cycleAt(scene.dump, time)), { fill: "#55626f", "font-size": 11 }));
  }
  for (const { start, end, value } of stretchesInView(present(scene.dump.byPath.get("clock.skipped")), scene)) {
    if (value && value !== "z" && end - start > 12 && end < right) breaks += `M${(end - 9).toFixed(1)} 27l3-9m1 9l3-9`;
  }
  return [svg("path", { d: grid, stroke: "#e9edf1" }), svg("path", { d: breaks, stroke: "#a63c00", "stroke-width": 1.3 }), ...nodes];
}

/** @type {(scene: WaveScene) => SVGElement} */
function drawWaves(scene) {
  const { values, left, right } = waveColumns();
  const hasLane = scene.lane.values.some((each) => each.label);
  const firstRow = hasLane ? 82 : 30;
  const height = firstRow + scene.signals.length * WAVE_ROW + 4;
  const root = svg("svg", { width: right, height, viewBox: `0 0 ${right} ${height}`, "font-family": "sans-serif", "font-size": 12, fill: "#17222e" },
    svg("rect", { width: right, height, fill: "#fff" }), ...drawRuler(scene, height));

  // On a phone the value goes under the name.
  /** @type {(top: number, name: string, value: string) => SVGElement[]} */
  const heading = (top, name, value) => (values > 0
    ? [monoLabel(2, top + 16, fitMono(name, values - 4, true)), monoLabel(left - 8, top + 16, fitMono(value, left - values - 8), { "text-anchor": "end", "font-weight": "bold" })]
    : [monoLabel(0, top + 10, fitMono(name, left * 1.2, true), { "font-size": 10 }), monoLabel(left - 4, top + 21, fitMono(value, left * 1.15), { "font-size": 10, "text-anchor": "end", "font-weight": "bold" })]);
  root.append(...heading(-1, "cycle", exact(cycleAt(scene.dump, scene.cursor))));
  if (hasLane) root.append(svg("g", { class: "lane" }, ...heading(55, "happening", valueAt(scene.lane, scene.cursor).label), ...drawLane(scene, 28)));
  scene.signals.forEach((signal, row) => {
    const top = firstRow + row * WAVE_ROW;
    root.append(svg("g", { class: "signal" }, svg("title", {}, `${signal.scope}.${signal.name}`),
      ...heading(top, signalName(signal), valueText(signal, valueAt(signal, scene.cursor), scene.radix)), ...drawSignal(signal, scene, top)));
  });

  const scale = (right - left) / scene.span;
  const x = left + (scene.cursor - scene.from) * scale;
  if (x + scale > left && x < right) {
    const start = Math.max(x, left);
    root.append(svg("rect", { x: start, y: 18, width: Math.max(1, x + scale - start), height: height - 19, fill: "#e69f00", "fill-opacity": 0.15, stroke: "#a63c00" }));
  }
  return root;
}
