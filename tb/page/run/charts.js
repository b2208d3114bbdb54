// The charts of one run.
/* exported runCharts */

const CELL_KINDS = [{ letter: ".", name: "used", colour: "#9fcdea", marker: MARKERS[1] },
                    { letter: "x", name: "page fault", colour: "#B34700", marker: MARKERS[1] }];

/** @type {(row: PageRow) => string} */
const pagesOf = (row) => (row.first === row.last ? row.first : `${row.first} to ${row.last}`);
/** @type {(letter: string) => string} */
const kindOf = (letter) => CELL_KINDS.find((kind) => kind.letter === letter)?.name ?? "not used";

/** @type {(report: RunReport, column: number, columns?: number) => string} */
function referencesOf({ timeline: { referencesPerColumn }, result }, column, columns = 1) {
  const [first, last] = [column * referencesPerColumn, Math.min((column + columns) * referencesPerColumn, result.references) - 1];
  return first === last ? exact(first) : `${exact(first)} to ${exact(last)}`;
}

/** @type {(row: PageRow, letter: string) => [column: number, length: number][]} */
const stretchesOf = (row, letter) => [...row.cells.matchAll(new RegExp(`[${letter}]+`, "g"))].map((match) => [match.index, match[0].length]);

/** @type {(report: RunReport) => HTMLElement} */
function pageChart(report) {
  const { rows: pageRows, referencesPerColumn, pagesPerRow, pagesInColumn } = report.timeline;
  const span = pagesInColumn.length * referencesPerColumn;
  const height = Math.min(Math.max(pageRows.length * 22, 160), 480);
  const labelEvery = Math.ceil(pageRows.length / (height / 22));
  const area = plot({
    x: { title: "time (references)", scale: { ticks: linearScale([span], { whole: true }).ticks.filter((tick) => tick <= span), place: (time) => time / span, name: brief } },
    y: { title: "page", scale: { isBands: true, ticks: [...pageRows.keys()].filter((row) => row % labelEvery === 0), place: (row) => (row + 0.5) / pageRows.length, name: (row) => pageRows[row].first } },
    legend: CELL_KINDS,
    height,
  });
  const [cellWidth, cellHeight] = [(area.right - area.left) / pagesInColumn.length, height / pageRows.length];
  const gap = Math.min(cellWidth, cellHeight) > 8 ? 2 : 0;
  for (const kind of CELL_KINDS) {
    const boxes = pageRows.flatMap((row, index) =>
      stretchesOf(row, kind.letter).map(([column, length]) => {
        const wide = (length * cellWidth - gap).toFixed(2);
        return `M${(area.left + column * cellWidth + gap).toFixed(2)} ${area.up(index + 0.5).toFixed(2)}h${wide}v${(cellHeight - gap).toFixed(2)}h-${wide}z`;
      }));
    area.root.append(svg("path", { d: boxes.join(""), fill: kind.colour }));
  }

  const glass = svg("rect", { x: area.left, y: area.top, width: area.right - area.left, height, "fill-opacity": 0 });
  area.root.append(withTip(glass, (event) => {
    const box = glass.getBoundingClientRect();
    /** @type {(share: number, count: number) => number} */
    const within = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const column = within((event.clientX - box.left) / box.width, pagesInColumn.length);
    const row = pageRows[within((box.bottom - event.clientY) / box.height, pageRows.length)];
    return `page ${pagesOf(row)}\nreference ${referencesOf(report, column)}\n${kindOf(row.cells[column])}`;
  }));
  const isCoarse = referencesPerColumn > 1 || pagesPerRow > 1;
  return figure("Page against time",
    `The pages that were touched, in order.${isCoarse ? ` A cell spans ${exact(referencesPerColumn)} references and ${exact(pagesPerRow)} of the pages, and is marked if any faulted.` : ""}`,
    area.root, ["page", "references", ""],
    () => pageRows.flatMap((row) => CELL_KINDS.flatMap((kind) => stretchesOf(row, kind.letter).map((stretch) => [pagesOf(row), referencesOf(report, ...stretch), kind.name]))));
}

/** @type {(frames: number, chart: Omit<LineChart, "y" | "series">, name: string, points: Pair[], marker?: string) => HTMLElement} */
function againstFrames(frames, chart, name, points, marker) {
  /** @type {Series} */
  const memory = { name: "frames", colour: "#000", dashed: true, points: [points[0], points[points.length - 1]].map(([x]) => [x, frames]) };
  const inView = frames <= 4 * Math.max(...points.map((point) => point[1]));
  return lineChart({ ...chart, y: { title: "pages", scale: linearScale }, series: [{ name, colour: COLOURS[0], marker, points }, ...(inView ? [memory] : [])] });
}

/** @type {(report: RunReport) => HTMLElement[]} */
function workingSetCharts({ timeline: { referencesPerColumn, pagesInColumn, workingSetSizes }, result }) {
  const charts = [againstFrames(result.config.frames,
    { title: "Working-set size", caption: "w(k) is the mean number of distinct pages among the last k references.", x: { title: "window k (references)" } },
    "w(k)", workingSetSizes.map((size, power) => [2 ** power, size]), MARKERS[0])];
  if (referencesPerColumn >= 8) {
    charts.push(againstFrames(result.config.frames,
      { title: "Working set over time", caption: `Distinct pages in each ${exact(referencesPerColumn)} references.`, x: { title: "time (references)", scale: linearScale } },
      "pages in use", pagesInColumn.slice(0, Math.floor(result.references / referencesPerColumn)).map((pages, column) => [column * referencesPerColumn, pages])));
  }
  return charts;
}

/** @type {(report: RunReport, activities: string[]) => HTMLElement[]} */
function runCharts(report, activities) {
  const { frames, policy } = report.result.config;
  return [...(report.timeline.rows.length > 0 ? [pageChart(report), ...workingSetCharts(report)] : []),
          ...cycleCharts(activities, `${frames} frames`, [{ name: policy, values: report.cycles }])];
}
