// The report of a sweep. A chart varies one or two settings, and the menus fix the others.

const valuesOf = (name) => distinct(data.points.map((point) => point.settings[name]));
const settingNames = Object.keys(data.points[0]?.settings ?? {});
const varied = settingNames.filter((name) => valuesOf(name).length > 1);
const numeric = varied.filter((name) => valuesOf(name).every((value) => typeof value === "number"));
const policies = valuesOf("policy");
const optionName = (name) => name.replaceAll("_", "-");

const chosen = { ...data.points[0]?.settings };
if (varied.includes("frames")) chosen.frames = valuesOf("frames")[valuesOf("frames").length >> 1];
let faultAxis = numeric.includes("frames") ? "frames" : numeric[0] ?? "frames";

// The points in which every setting but `free` has its chosen value, and a caption that says so.
// A setting that follows from a free one, as tlb-ways may, is free too.
function slice(...free) {
  const valueCount = (names) => distinct(data.points.map((point) => JSON.stringify(names.map((name) => point.settings[name])))).length;
  const follows = (name) => varied.includes(name) && valueCount([...free, name]) === valueCount(free);
  const fixed = settingNames.filter((name) => !free.includes(name) && !follows(name));
  return {
    points: data.points.filter((point) => fixed.every((name) => point.settings[name] === chosen[name])),
    caption: fixed.map((name) => `${optionName(name)} ${chosen[name]}`).join(", "),
  };
}

function seriesOf(points, nameOf, names, pointOf) {
  return names
    .map((name, index) => ({ name, ...styleOf(index), points: points.filter((point) => nameOf(point) === name).map(pointOf) }))
    .filter((series) => series.points.length > 0);
}

function axisTitle(name) {
  if (/latency|seek/.test(name)) return `${optionName(name)} (cycles)`;
  if (/tick|quantum|window|pff/.test(name)) return `${optionName(name)} (references)`;
  return name === "page_size" ? "page size (bytes)" : optionName(name);
}

function faultChart({ points, caption }) {
  const series = seriesOf(points, (point) => point.settings.policy, policies, (point) => [point.settings[faultAxis], point.faults]);
  const floor = new Map(points.filter((point) => point.opt !== null).map((point) => [point.settings[faultAxis], point.opt]));
  if (floor.size > 0) series.push({ name: "opt, the floor", colour: "#000", dashed: true, marker: floor.size === 1 && MARKERS[0], points: [...floor] });
  return lineChart({ title: `Faults against ${optionName(faultAxis)}`, caption, x: { title: axisTitle(faultAxis) }, y: { title: "page faults" }, series });
}

function paretoChart({ points, caption }) {
  const isMeasured = points.every((point) => point.area !== null);
  const schemes = points.map((point) => ({
    name: point.settings.policy, ...styleOf(policies.indexOf(point.settings.policy)),
    size: isMeasured ? point.area : point.bits, time: sum(point.cycles) / CYCLES_PER_MS,
  }));
  const beats = (one, other) => one.size <= other.size && one.time <= other.time && (one.size < other.size || one.time < other.time);
  const front = schemes.filter((scheme) => !schemes.some((other) => beats(other, scheme))).sort((left, right) => left.size - right.size);

  const x = { title: isMeasured ? "tracker area (library units, usually µm²)" : "state on chip (bits)", scale: fittedScale(schemes.map((scheme) => scheme.size), { whole: true }) };
  const y = { title: "time at 1 GHz (ms)", scale: fittedScale(schemes.map((scheme) => scheme.time), { fromZero: false }) };
  const frontStyle = { name: "Pareto front", colour: "#000", dashed: true };
  const area = plot({ x, y, legend: [...schemes, frontStyle] });
  drawLine(area, front.map((scheme) => [scheme.size, scheme.time]), frontStyle);
  for (const scheme of front) area.root.append(svg("circle", { cx: area.across(scheme.size), cy: area.up(scheme.time), r: 9, fill: "none", stroke: "#000" }));
  for (const scheme of schemes) {
    drawPoint(area, scheme.size, scheme.time, scheme, `${scheme.name}\n${x.title}: ${exact(scheme.size)}\n${y.title}: ${exact(scheme.time)}`);
  }
  const source = isMeasured ? `Area is synthesized on ${data.library}.` : "Bits are a formula; sweep with --cost to measure area.";
  return figure(isMeasured ? "Time against area" : "Time against bits of state",
    `${caption}. No scheme is both smaller and quicker than one that is ringed. ${source}`, area.root,
    ["policy", x.title, y.title, "on the front"],
    () => schemes.map((scheme) => [scheme.name, scheme.size, scheme.time, front.includes(scheme) ? "yes" : ""]));
}

function utilisationChart({ points, caption }) {
  const nameOf = (point) => point.settings.policy + (point.settings.admission ? ", with admission" : "");
  return lineChart({
    title: "CPU utilisation against processes", caption,
    x: { title: "processes" }, y: { title: "CPU utilisation (%)", scale: () => linearScale([100]) },
    series: seriesOf(points, nameOf, distinct(points.map(nameOf)), (point) => [point.settings.processes, 100 * point.busy]),
  });
}

const chartArea = html("div");

function drawSweep() {
  const charts = [];
  const add = (part, draw) => {
    if (part.points.length > 0) charts.push(...[draw(part)].flat());
  };
  if (varied.includes("processes")) add(slice("policy", "processes", "admission"), utilisationChart);
  add(slice("policy", faultAxis), faultChart);
  const schemes = slice("policy");
  add(schemes, ({ points, caption }) => cycleCharts(caption, points.map((point) => ({ name: point.settings.policy, cycles: point.cycles }))));
  // What asks the bench cannot be built.
  const buildable = schemes.points.filter((point) => !point.oracle);
  if (buildable.length > 1) add({ ...schemes, points: buildable }, paretoChart);
  chartArea.replaceChildren(...(charts.length > 0 ? charts : [html("p", {}, "No point has these settings.")]));
}

function menu(title, values, current, onChoice) {
  const select = html("select", { name: title }, ...values.map((value) => html("option", {}, String(value))));
  select.selectedIndex = values.indexOf(current);
  select.addEventListener("change", () => {
    onChoice(values[select.selectedIndex]);
    drawSweep();
  });
  return html("label", {}, `${title} `, select);
}

const menus = varied.filter((name) => name !== "policy")
  .map((name) => menu(optionName(name), valuesOf(name), chosen[name], (value) => { chosen[name] = value; }));
if (numeric.length > 1) menus.push(menu("faults against", numeric, faultAxis, (name) => { faultAxis = name; }));
main.append(html("h1", {}, `pagewave sweep: ${valuesOf("trace").join(", ")}`), html("div", { class: "controls" }, ...menus), chartArea, commandSection());
drawNowAndOnResize(drawSweep);
