// The charts that the pages share. Each comes with its table and a way to save it.
/* exported figure, lineChart, barChart, cycleCharts */

/** @type {(title: string, caption: string, root: SVGElement, header: string[], rows: () => Cell[][]) => HTMLElement} */
function figure(title, caption, root, header, rows) {
  root.setAttribute("aria-label", title);
  const save = button("Save as SVG", () => saveSvg(`${title.toLowerCase().replace(/\W+/g, "-")}.svg`, root));
  const details = html("details", {}, html("summary", {}, "Table"));
  details.addEventListener("toggle", () => details.append(table(header, rows())), { once: true });
  return section(title, html("p", {}, caption), root, save, details);
}

/** @type {(chart: LineChart) => HTMLElement} */
function lineChart({ title, caption, x, y, series, callouts = [] }) {
  const all = series.flatMap((each) => each.points);
  const area = plot({
    x: { title: x.title, scale: (x.scale ?? sweptScale)(all.map((point) => point[0])) },
    y: { title: y.title, scale: (y.scale ?? fittedScale)(all.map((point) => point[1])) },
    legend: series,
  });
  for (const each of series) drawLine(area, each.points.sort((left, right) => left[0] - right[0]), each);
  for (const callout of callouts) drawCallout(area, callout);
  const rows = series.flatMap((each) => each.points.map((point) => [each.name, ...point]));
  for (const each of series) {
    for (const [across, up] of each.points) {
      // Lines often coincide, so a tip lists all that pass through the point.
      const names = () => rows.filter((row) => row[1] === across && row[2] === up).map((row) => row[0]);
      drawPoint(area, across, up, each, () => `${names().join(", ")}\n${x.title}: ${exact(across)}\n${y.title}: ${exact(up)}`);
    }
  }
  return figure(title, caption, area.root, ["", x.title, y.title], () => rows);
}

// Each bar has a value for each of `parts`, and is stacked from them.
/** @type {(chart: BarChart) => HTMLElement} */
function barChart({ title, caption, unit, parts, bars }) {
  const pieces = parts
    .map((name, index) => ({ name, index, colour: COLOURS[index], marker: MARKERS[1] }))
    .filter((part) => bars.some((bar) => bar.values[part.index] > 0));
  /** @type {(bar: Bar) => number} */
  const totalOf = (bar) => sum(pieces.map((part) => bar.values[part.index]));
  const area = plot({
    x: { title: unit, scale: linearScale(bars.map(totalOf), { whole: true }) },
    y: { scale: { isBands: true, ticks: [...bars.keys()], place: (row) => 1 - (row + 0.5) / bars.length, name: (row) => bars[row].name } },
    legend: parts.length > 1 ? pieces : [],
    height: 30 * bars.length,
  });
  bars.forEach((bar, row) => {
    let start = 0;
    for (const part of pieces) {
      const value = bar.values[part.index];
      const piece = svg("rect", {
        x: area.across(start), y: area.up(row) - 10, width: area.across(start + value) - area.across(start), height: 20,
        fill: part.colour, stroke: "#fff", "stroke-width": 0.5,
      });
      const share = parts.length > 1 ? ` ${unit}, ${((100 * value) / totalOf(bar)).toFixed(1)}%` : "";
      area.root.append(withTip(piece, () => `${bar.name}\n${part.name}: ${exact(value)}${share}`));
      start += value;
    }
  });
  /** @type {<T>(cell: T) => T[]} */
  const total = (cell) => (parts.length > 1 ? [cell] : []);
  return figure(title, caption, area.root, ["", ...pieces.map((part) => part.name), ...total("total")],
    () => bars.map((bar) => [bar.name, ...pieces.map((part) => bar.values[part.index]), ...total(totalOf(bar))]));
}

// The wait for the disk is the last activity, and usually hides all the others.
/** @type {(activities: string[], caption: string, bars: Bar[]) => HTMLElement[]} */
function cycleCharts(activities, caption, bars) {
  return [barChart({ title: "Where the cycles go", caption, unit: "cycles", parts: activities, bars }),
          barChart({ title: "Where the cycles go, without the disk", caption, unit: "cycles", parts: activities.slice(0, -1), bars })];
}
