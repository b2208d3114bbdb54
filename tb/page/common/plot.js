// Scales, axes and legends. Style is set in attributes, so that a saved SVG stands alone.
/* exported COLOURS, MARKERS, styleOf, brief, linearScale, sweptScale, fittedScale, plot, drawLine,
   drawPoint, drawCallout, label, shorten, LETTER_WIDTH */

// Okabe and Ito's colours, then Paul Tol's. Series differ in their markers too.
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288",
                 "#999933", "#882255", "#44AA99", "#AA4499", "#BBBBBB"];
const MARKERS = ["m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-5l5 9h-10z",
                 "m0-5l5 5l-5 5l-5-5z", "m0 5l5-9h-10z"];
const LETTER_WIDTH = 6.8;

/** @type {(index: number) => Style} */
const styleOf = (index) => ({ colour: COLOURS[index % COLOURS.length], marker: MARKERS[index % MARKERS.length] });
/** @type {(style: Style) => Attributes} */
const stroke = (style) => ({ fill: "none", stroke: style.colour, "stroke-width": 2, "stroke-dasharray": style.dashed ? "5 3" : "none" });
/** @type {(x: number, y: number, style: Style) => SVGElement} */
const mark = (x, y, style) => svg("path", { d: `M${x} ${y}${style.marker}`, fill: style.colour });
/** @type {(x: number, y: number, words: string, attributes?: Attributes) => SVGElement} */
const label = (x, y, words, attributes = {}) => svg("text", { x, y, ...attributes }, words);
/** @type {(value: number) => string} */
const brief = (value) => value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 6 });

/** @type {(words: string, pixels: number) => string} */
function shorten(words, pixels) {
  const most = Math.floor(pixels / LETTER_WIDTH);
  return words.length > most ? `${words.slice(0, most - 1)}…` : words;
}

// A scale takes a value to a place from 0 to 1, and has a tick at each of `ticks`.
/** @type {(values: number[], options?: LinearOptions) => Scale} */
function linearScale(values, { fromZero = true, whole = false } = {}) {
  let least = fromZero ? 0 : Math.min(...values);
  let most = Math.max(...values, least);
  const rough = (most - least || most || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10));
  least = Math.floor(least / step) * step;
  most = Math.max(Math.ceil(most / step) * step, least + step);
  const ticks = Array.from({ length: Math.round((most - least) / step) + 1 }, (_, index) => least + index * step);
  return { ticks, place: (value) => (value - least) / (most - least), name: brief };
}

/** @type {(values: number[], ticks: number[]) => Scale} */
function logScale(values, ticks) {
  const [least, most] = [Math.log(Math.min(...values, ...ticks)), Math.log(Math.max(...values, ...ticks))];
  return { ticks, remark: "log scale", place: (value) => (Math.log(value) - least) / (most - least), name: brief };
}

// For values that were swept: ticks on the values themselves.
/** @type {(values: number[]) => Scale} */
function sweptScale(values) {
  const ticks = distinct(values).sort((left, right) => left - right);
  const [least, most] = [ticks[0], ticks[ticks.length - 1]];
  if (least === most) return { ticks, place: () => 0.5, name: exact };
  const isEven = ticks.every((tick, index) => tick - least === index * (ticks[1] - least));
  if (least > 0 && most >= 4 * least && !isEven) return { ...logScale(ticks, ticks), name: exact };
  if (least === 0 && most > 40 * ticks[1]) return { ticks, remark: "not to scale", place: (value) => ticks.indexOf(value) / (ticks.length - 1), name: exact };
  return { ticks, place: (value) => (value - least) / (most - least), name: exact };
}

// Logarithmic if the values span more than a linear axis can show.
/** @type {(values: number[], options?: LinearOptions) => Scale} */
function fittedScale(values, options) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (!(least > 0 && most > 40 * least)) return linearScale(values, options);
  const ticks = [10 ** Math.floor(Math.log10(least))];
  while (ticks[ticks.length - 1] < most) ticks.push(ticks[ticks.length - 1] * 10);
  return logScale(values, ticks);
}

// Returns where the legend ends.
/** @type {(root: SVGElement, entries: LegendEntry[], width: number) => number} */
function drawLegend(root, entries, width) {
  let [x, y] = [8, entries.length > 0 ? 14 : 0];
  for (const entry of entries) {
    const name = shorten(entry.name, width - 50);
    const needed = 36 + name.length * LETTER_WIDTH;
    if (x > 8 && x + needed > width) [x, y] = [8, y + 18];
    if (entry.dashed || !entry.marker) root.append(svg("path", { d: `M${x} ${y - 4}h18`, ...stroke(entry) }));
    if (entry.marker) root.append(mark(x + 9, y - 4, entry));
    root.append(label(x + 23, y, name));
    x += needed;
  }
  return y;
}

// An empty plot. The result turns values into pixels.
/** @type {(parts: {x: PlotAxis, y: PlotAxis, legend?: LegendEntry[], height?: number}) => PlotArea} */
function plot({ x, y, legend = [], height = 280 }) {
  const width = chartWidth();
  const root = svg("svg", { width, role: "img", "font-family": "sans-serif", "font-size": 12, fill: "#222" });
  root.append(svg("rect", { width: "100%", height: "100%", fill: "#fff" }));
  const names = y.scale.ticks.map((tick) => shorten(y.scale.name(tick), width * 0.36));
  const left = (y.title ? 32 : 10) + Math.max(0, ...names.map((name) => name.length)) * LETTER_WIDTH;
  const [right, top] = [width - 22, drawLegend(root, legend, width) + 18];
  const bottom = top + height;
  /** @type {(value: number) => number} */
  const across = (value) => left + x.scale.place(value) * (right - left);
  /** @type {(value: number) => number} */
  const up = (value) => bottom - y.scale.place(value) * height;

  y.scale.ticks.forEach((tick, index) => {
    if (!y.scale.isBands) root.append(svg("path", { d: `M${left} ${up(tick)}H${right}`, stroke: "#e6e6e6" }));
    root.append(label(left - 7, up(tick) + 4, names[index], { "text-anchor": "end" }));
  });
  let freeFrom = -Infinity;
  for (const tick of x.scale.ticks) {
    const half = (x.scale.name(tick).length * LETTER_WIDTH) / 2;
    root.append(svg("path", { d: `M${across(tick)} ${bottom}v4`, stroke: "#555" }));
    const middle = Math.min(across(tick), width - half);
    if (middle - half < freeFrom) continue;
    root.append(label(middle, bottom + 17, x.scale.name(tick), { "text-anchor": "middle" }));
    freeFrom = across(tick) + half + 12;
  }
  /** @type {(axis: PlotAxis) => string} */
  const titleOf = (axis) => axis.title + (axis.scale.remark ? `, ${axis.scale.remark}` : "");
  root.append(
    svg("path", { d: `M${left} ${top}V${bottom}H${right}`, stroke: "#555", fill: "none" }),
    label(Math.min((left + right) / 2, width - (titleOf(x).length * LETTER_WIDTH) / 2), bottom + 36, titleOf(x), { "text-anchor": "middle" }),
    label(-(top + bottom) / 2, 13, y.title ? titleOf(y) : "", { "text-anchor": "middle", transform: "rotate(-90)" }));
  fill(root, { height: bottom + 44, viewBox: `0 0 ${width} ${bottom + 44}` }, []);
  return { root, across, up, left, right, top, bottom };
}

/** @type {(area: PlotArea, points: Pair[], style: Style) => void} */
function drawLine(area, points, style) {
  area.root.append(svg("polyline", {
    points: points.map(([x, y]) => `${area.across(x)},${area.up(y)}`).join(" "),
    ...stroke(style),
  }));
}

// A target for the pointer that is larger than the mark.
/** @type {(area: PlotArea, x: number, y: number, style: Style, tip: Tip) => void} */
function drawPoint(area, x, y, style, tip) {
  if (style.marker) area.root.append(mark(area.across(x), area.up(y), style));
  area.root.append(withTip(svg("circle", { cx: area.across(x), cy: area.up(y), r: 8, fill: "#fff", "fill-opacity": 0 }), tip));
}

// A ring round a point, with a few words beside it.
/** @type {(area: PlotArea, callout: Callout) => void} */
function drawCallout(area, { point, words }) {
  const [x, y] = [area.across(point[0]), area.up(point[1])];
  const isAtRight = x + 16 + words.length * LETTER_WIDTH > area.right;
  area.root.append(
    svg("circle", { cx: x, cy: y, r: 11, fill: "none", stroke: "#000", "stroke-width": 2, class: "callout" }),
    label(x + (isAtRight ? -12 : 12), y - 12, words, { "text-anchor": isAtRight ? "end" : "start", "font-weight": "bold" }));
}
