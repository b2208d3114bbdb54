// The charts that both kinds of report use. Each comes with its table and a way to save it.

const CYCLES_PER_MS = 1e6;

function figure(title, caption, root, header, rows) {
  root.setAttribute("aria-label", title);
  const save = button("Save as SVG", () => {
    const file = new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
    const link = html("a", { href: URL.createObjectURL(file), download: `${title.toLowerCase().replace(/\W+/g, "-")}.svg` });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
  const details = html("details", {}, html("summary", {}, "Table"));
  details.addEventListener("toggle", () => details.append(table(header, rows())), { once: true });
  return section(title, html("p", {}, caption), root, save, details);
}

// Each series is {name, points: [[x, y]], colour, marker or dashed}.
function lineChart({ title, caption, x, y, series }) {
  const all = series.flatMap((each) => each.points);
  const area = plot({
    x: { title: x.title, scale: (x.scale ?? sweptScale)(all.map((point) => point[0])) },
    y: { title: y.title, scale: (y.scale ?? fittedScale)(all.map((point) => point[1])) },
    legend: series,
  });
  for (const each of series) drawLine(area, each.points.sort((left, right) => left[0] - right[0]), each);
  const rows = series.flatMap((each) => each.points.map((point) => [each.name, ...point]));
  for (const each of series) {
    for (const [across, up] of each.points) {
      // Lines often coincide, so a tip lists all that pass through the point.
      const names = rows.filter((row) => row[1] === across && row[2] === up).map((row) => row[0]);
      drawPoint(area, across, up, each, `${names.join(", ")}\n${x.title}: ${exact(across)}\n${y.title}: ${exact(up)}`);
    }
  }
  return figure(title, caption, area.root, ["", x.title, y.title], () => rows);
}

// Each bar is {name, cycles}, with a count for each of data.activities.
function cycleChart(title, caption, bars, { withDisk }) {
  const parts = data.activities
    .map((name, index) => ({ name, index, colour: COLOURS[index], marker: MARKERS[1] }))
    .slice(0, withDisk ? undefined : -1)
    .filter((part) => bars.some((bar) => bar.cycles[part.index] > 1));
  const totalOf = (bar) => sum(bar.cycles.slice(0, withDisk ? undefined : -1));
  const area = plot({
    x: { title: "cycles", scale: linearScale(bars.map(totalOf), { whole: true }) },
    y: { scale: { isBands: true, ticks: [...bars.keys()], place: (row) => 1 - (row + 0.5) / bars.length, name: (row) => bars[row].name } },
    legend: parts,
    height: 30 * bars.length,
  });
  bars.forEach((bar, row) => {
    let start = 0;
    for (const part of parts) {
      const cycles = bar.cycles[part.index];
      const piece = svg("rect", {
        x: area.across(start), y: area.up(row) - 10, width: area.across(start + cycles) - area.across(start), height: 20,
        fill: part.colour, stroke: "#fff", "stroke-width": 0.5,
      });
      const share = ((100 * cycles) / totalOf(bar)).toFixed(1);
      area.root.append(withTip(piece, () => `${bar.name}\n${part.name}: ${exact(cycles)} cycles, ${share}%`));
      start += cycles;
    }
  });
  return figure(title, caption, area.root, ["", ...parts.map((part) => part.name), "total"],
    () => bars.map((bar) => [bar.name, ...parts.map((part) => bar.cycles[part.index]), totalOf(bar)]));
}

function cycleCharts(caption, bars) {
  return [cycleChart("Where the cycles go", caption, bars, { withDisk: true }),
          cycleChart("Where the cycles go, without the disk", caption, bars, { withDisk: false })];
}
