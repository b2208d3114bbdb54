// The report of a sweep.

const TIME_TITLE = "time (ms)";
/** @type {(point: Point) => number} */
const timeOf = (point) => sum(point.cycles) / (1000 * point.clockMhz);

// A series keeps its colour whichever points are on show.
/** @type {(shown: Point[], nameOf: (point: Point) => string, placeOf: (point: Point) => Pair) => Series[]} */
function seriesOf(shown, nameOf, placeOf) {
  return distinct(points.map(nameOf))
    .map((name, index) => ({ name, ...styleOf(index), points: shown.filter((point) => nameOf(point) === name).map(placeOf) }))
    .filter((series) => series.points.length > 0);
}

const HIT_RATE_TITLE = "TLB hit rate (%)";
/** @type {(point: Point) => number} */
const hitRateOf = (point) => Math.round((1e6 * point.tlbHits) / point.references) / 1e4;
/** @type {(point: Point, name: string) => string} */
const settingText = (point, name) => `${optionName(name)} ${point.settings[name]}`;

// A second TLB option gives the lines, since the page replacement policy hardly moves the rate.
function hitRateChart() {
  const second = variedInTlb.findLast((name) => name !== axis.option);
  const { shown, caption } = slice(second ?? "policy", present(axis.option));
  return lineChart({
    title: `TLB hit rate against ${axis.name}`, caption, x: { title: axis.title },
    y: { title: HIT_RATE_TITLE, scale: (rates) => linearScale(rates, { fromZero: false }) },
    series: seriesOf(shown, second ? (point) => settingText(point, second) : axis.seriesOf, (point) => [axis.valueOf(point), hitRateOf(point)]),
  });
}

function hitRateBars() {
  const name = present(variedInTlb.at(-1));
  const { shown, caption } = slice(name);
  const bars = shown.map((point) => ({ name: settingText(point, name), values: [hitRateOf(point)] }));
  return barChart({ title: "TLB hit rate", caption, unit: HIT_RATE_TITLE, parts: [HIT_RATE_TITLE], bars });
}

/** @type {(slice: Slice) => HTMLElement} */
function faultChart({ shown, caption }) {
  const series = seriesOf(shown, axis.seriesOf, (point) => [axis.valueOf(point), point.faults]);
  const anomalous = axis.name === "frames" ? shown.filter((point) => point.anomaly) : [];
  const anomalies = anomalous.map(({ settings }) => `${settings.policy} at ${settings.frames} frames`);
  const floor = new Map(shown.filter((point) => point.opt !== null).map((point) => [axis.valueOf(point), present(point.opt)]));
  if (floor.size > 0) series.push({ name: "opt, the floor", colour: "#000", dashed: true, marker: floor.size === 1 ? MARKERS[0] : undefined, points: [...floor] });
  return lineChart({
    title: `Faults against ${axis.name}`,
    caption: caption + (anomalies.length > 0 ? `. Belady's anomaly: ${anomalies.join(", ")}.` : ""),
    x: { title: axis.title }, y: { title: "page faults" }, series,
    callouts: anomalous.map((point) => ({ point: [axis.valueOf(point), point.faults], words: anomalous.length < 4 ? "Belady's anomaly" : "" })),
  });
}

/** @type {(slice: Slice) => HTMLElement} */
function missRatioChart({ shown, caption }) {
  // A folder may also hold runs that were swept without --lru-curve.
  const { lruCurve, references } = present(shown.find((point) => point.lruCurve));
  /** @type {(faults: number) => number} */
  const ratioOf = (faults) => Number(((100 * faults) / references).toPrecision(4));
  /** @type {Series} */
  const curve = { name: "lru, in every size", colour: "#000", dashed: true, points: present(lruCurve).map(([frames, faults]) => [frames, ratioOf(faults)]) };
  const runs = seriesOf(shown, (point) => point.settings.policy, (point) => [point.settings.frames, ratioOf(point.faults)]);
  return lineChart({ title: "Miss-ratio curve", caption, x: { title: "frames", scale: fittedScale }, y: { title: "faults (% of references)" }, series: [curve, ...runs] });
}

/** @type {(slice: Slice) => HTMLElement} */
function timeChart({ shown, caption }) {
  return lineChart({
    title: `Time against ${axis.name}`, caption, x: { title: axis.title }, y: { title: TIME_TITLE },
    series: seriesOf(shown, axis.seriesOf, (point) => [axis.valueOf(point), timeOf(point)]),
  });
}

// The misses of each further TLB and each cache in which some point misses.
/** @type {(slice: Slice, along: Slice | null) => HTMLElement[]} */
function levelCharts({ shown, caption }, along) {
  return distinct(shown.flatMap((point) => Object.keys(point.misses).filter((level) => point.misses[level] > 0))).map((level) => {
    const fitted = shown.filter((point) => level in point.misses);
    const title = `Misses in ${level}`;
    return along
      ? lineChart({ title, caption, x: { title: axis.title }, y: { title: "misses" }, series: seriesOf(fitted, axis.seriesOf, (point) => [axis.valueOf(point), point.misses[level]]) })
      : barChart({ title, caption, unit: "misses", parts: ["misses"], bars: fitted.map((point) => ({ name: point.settings.policy, values: [point.misses[level]] })) });
  });
}

/** @type {(slice: Slice) => HTMLElement} */
function faultBars({ shown, caption }) {
  const bars = shown.map((point) => ({ name: point.settings.policy, values: [point.faults] }));
  if (shown[0].opt !== null && !bars.some((bar) => bar.name === "opt")) bars.push({ name: "opt, the floor", values: [shown[0].opt] });
  return barChart({ title: "Faults", caption, unit: "page faults", parts: ["page faults"], bars });
}

/** @type {(slice: Slice) => HTMLElement} */
function paretoChart({ shown, caption }) {
  // Where a scheme is too large to build of flip-flops, all are shown as a real chip would build them.
  const isReal = shown.some((point) => point.area === null) && shown.every((point) => point.realArea !== null);
  const isMeasured = isReal || shown.every((point) => point.area !== null);
  const uncounted = isMeasured ? [] : shown.filter((point) => point.bits === null);
  const schemes = shown.filter((point) => !uncounted.includes(point)).map((point) => ({
    name: point.settings.policy, ...styleOf(valuesOf("policy").indexOf(point.settings.policy)),
    size: isReal ? Math.round(present(point.realArea) * 1e6) : present(isMeasured ? point.area : point.bits), time: timeOf(point),
  }));
  /** @type {(one: {size: number, time: number}, other: {size: number, time: number}) => boolean} */
  const beats = (one, other) => one.size <= other.size && one.time <= other.time && (one.size < other.size || one.time < other.time);
  const front = schemes.filter((scheme) => !schemes.some((other) => beats(other, scheme))).sort((left, right) => left.size - right.size);

  const x = { title: isReal ? `tracker area at ${shown[0].node} nm (µm²)` : isMeasured ? "tracker area (library units, usually µm²)" : "state on chip (bits)", scale: fittedScale(schemes.map((scheme) => scheme.size), { whole: true }) };
  const y = { title: TIME_TITLE, scale: fittedScale(schemes.map((scheme) => scheme.time), { fromZero: false }) };
  const frontStyle = { name: "Pareto front", colour: "#000", dashed: true };
  const area = plot({ x, y, legend: [...schemes, frontStyle] });
  drawLine(area, front.map((scheme) => [scheme.size, scheme.time]), frontStyle);
  for (const scheme of front) area.root.append(svg("circle", { cx: area.across(scheme.size), cy: area.up(scheme.time), r: 9, fill: "none", stroke: "#000" }));
  for (const scheme of schemes) {
    drawPoint(area, scheme.size, scheme.time, scheme, () => `${scheme.name}\n${x.title}: ${exact(scheme.size)}\n${y.title}: ${exact(scheme.time)}`);
  }
  const source = isReal ? "SRAM is modelled, and logic is synthesized and scaled." : isMeasured ? `Area is synthesized on ${data.library}.` :
    `Bits are a formula${uncounted.length > 0 ? `, and there is none for ${uncounted.map((point) => point.settings.policy).join(", ")}` : ""}; sweep with --cost${shown.some((point) => point.fpga) ? " and no --fpga" : ""} to measure area.`;
  return figure(isMeasured ? "Time against area" : "Time against bits of state",
    `${caption}. No scheme is both smaller and quicker than one that is ringed. ${source}`, area.root,
    ["policy", x.title, y.title, "on the front"],
    () => schemes.map((scheme) => [scheme.name, scheme.size, scheme.time, front.includes(scheme) ? "yes" : ""]));
}

/** @type {(slice: Slice) => HTMLElement} */
function utilisationChart({ shown, caption }) {
  /** @type {(point: Point) => string} */
  const nameOf = (point) => point.settings.policy + (point.settings.admission ? ", with admission" : "");
  return lineChart({
    title: "CPU utilisation against processes", caption,
    x: { title: "processes" }, y: { title: "CPU utilisation (%)", scale: () => linearScale([100]) },
    series: seriesOf(shown, nameOf, (point) => [Number(point.settings.processes), 100 * point.busy]),
  });
}

// A folder may hold points that were swept for different parts, and each part is shown apart.
/** @type {(slice: Slice) => HTMLElement[]} */
function fpgaSections({ shown, caption }) {
  const all = shown.flatMap(({ settings, fpga }) => (fpga ? [{ name: settings.policy, ...fpga }] : []));
  return distinct(all.map((design) => design.device)).flatMap((device) => {
    const designs = all.filter((design) => design.device === device);
    /** @type {(unit: string, key: "luts" | "mhz") => HTMLElement[]} */
    const chart = (unit, key) => {
      const bars = designs.filter((design) => design[key] !== null).map((design) => ({ name: design.name, values: [present(design[key])] }));
      return bars.length > 1 ? [barChart({ title: `${unit} on the ${device}`, caption, unit, parts: [unit], bars })] : [];
    };
    const { logic_cells: cells, block_rams: rams } = designs[0].capacity;
    const rows = designs.map((design) => [design.name,
      ...[design.luts, design.flip_flops, design.block_rams, design.mhz].map((value) => value ?? ""), design.shortage ? `no: ${design.shortage}` : "yes"]);
    return [
      section(`The whole MMU on the ${device}`,
        html("p", {}, `${caption}. The part has ${exact(cells)} logic cells and ${rams} block RAMs. The counts are of the MMU alone; it is placed and timed in a harness of registers.`),
        table(["policy", "LUTs", "flip-flops", "block RAMs", "MHz", "fits"], rows)),
      ...chart("LUTs", "luts"), ...chart("MHz", "mhz"),
    ];
  });
}

function sweepCharts() {
  const schemes = slice("policy");
  const along = axis && hasALine(axis) ? axis.slice() : null;
  // What asks the bench cannot be built.
  const buildable = schemes.shown.filter((point) => !point.oracle);
  const alongTlb = along && isOfTlb(axis);
  // As a rule the TLB changes no fault, and flat lines would say nothing.
  const plotsFaults = along && (!alongTlb || along.shown.some((point) =>
    along.shown.some((other) => axis.seriesOf(other) === axis.seriesOf(point) && other.faults !== point.faults)));
  return [
    ...(variedInTlb.length > 0 ? [alongTlb ? hitRateChart() : hitRateBars()] : []),
    ...(varied.includes("processes") ? [utilisationChart(slice("policy", "processes", "admission"))] : []),
    ...(plotsFaults ? [faultChart(along)] : []),
    ...(schemes.shown[0].lruCurve ? [missRatioChart(slice("policy", "frames"))] : []),
    ...(along ? [timeChart(along)] : []),
    ...(plotsFaults && schemes.shown.every((point) => along.shown.includes(point)) ? [] : [faultBars(schemes)]),
    ...levelCharts(along ?? schemes, along),
    ...cycleCharts(data.activities, schemes.caption, schemes.shown.map((point) => ({ name: point.settings.policy, values: point.cycles }))),
    ...(buildable.length > 1 && buildable.some((point) => (point.area ?? point.bits) !== null) ? [paretoChart({ ...schemes, shown: buildable })] : []),
    ...fpgaSections(schemes),
  ];
}

const killed = data.points.length - points.length;
const onOwnRtl = distinct(data.points.filter((point) => point.userRtl).map((point) => `${point.settings.policy} (${point.userRtl})`));
const notices = [data.notice, onOwnRtl.length > 0 ? `Run on your own Verilog: ${onOwnRtl.join(", ")}.` : "",
  killed > 0 ? `${killed} of the ${data.points.length} runs are left out, because a process was killed in them.` : ""];
const chartArea = html("div");
/** @type {() => void} */
const drawSweep = () => chartArea.replaceChildren(...(points.length > 0 ? [menus(drawSweep), ...sweepCharts()] : []));
main.append(
  html("h1", {}, `pagewave sweep: ${distinct(data.points.map((point) => point.settings.trace)).join(", ")}`),
  ...notices.filter(Boolean).map(notice),
  chartArea, commandSection(data.commands));
drawNowAndOnResize(drawSweep);
