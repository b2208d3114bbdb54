// The answer: its counts, and the tables that a book would print.
/* exported answerSection, stepKeys, outcomeMark, textFigure, folded */

// Names that find one step in both the table and the stepper. A tick has no index of its own.
/** @type {(steps: NamedStep[]) => string[]} */
function stepKeys(steps) {
  let key = "";
  return steps.map((step) => (key = step.index || `${key}+`));
}

/** @type {(step: NamedStep) => string} */
const outcomeMark = ({ outcome }) => ({ FAULT: "F", hit: "", "": "" })[outcome] ?? outcome.split(":")[0];

/** @type {(count: number, words: string, outOf?: number) => HTMLElement} */
function countTile(count, words, outOf) {
  const share = outOf ? `${((100 * count) / outOf).toFixed(1)}% of ${exact(outOf)}` : "";
  return html("div", { class: "tile" }, html("b", {}, Number.isSafeInteger(count) ? exact(count) : `≈ ${brief(count)}`), " ", html("span", {}, words), " ", html("small", {}, share));
}

/** @type {(report: RunReport) => HTMLElement} */
function countTiles({ result, hasPaging }) {
  const { references, page_faults: faults, refused_references: refused, config } = result;
  const caches = Object.entries(result.caches ?? {});
  return html("div", { class: "tiles", id: "counts" },
    ...(hasPaging ? [countTile(faults, faults === 1 ? "page fault" : "page faults", references)] : []),
    ...(hasPaging && result.writebacks > 0 ? [countTile(result.writebacks, "written back")] : []),
    ...(refused > 0 ? [countTile(refused, "invalid or forbidden", references)] : []),
    ...(config.tlb_entries > 0 && !config.physical ? [countTile(result.tlb_hits, result.tlb_hits === 1 ? "TLB hit" : "TLB hits", references)] : []),
    ...caches.map(([name, { misses, accesses }]) => countTile(misses, `${name.toUpperCase()} ${misses === 1 ? "miss" : "misses"}`, accesses)),
    countTile(result.cycles, "cycles"));
}

// A column for each reference, and a row for each frame.
/** @type {(history: FrameHistory, policy: string, goTo: (key: string) => void) => HTMLElement} */
function historyTable({ frames, steps, cutShort }, policy, goTo) {
  /** @type {(name: string, cell: (step: FrameHistory["steps"][0]) => HTMLElement) => HTMLElement} */
  const line = (name, cell) => html("tr", {}, html("th", { scope: "row" }, name), ...steps.map(cell));
  const grid = html("table", { id: "history" },
    html("thead", {}, line("page", (step) => html("th", { scope: "col" }, step.reference))),
    html("tbody", {},
      ...frames.map((name, frame) => line(`frame ${name}`, (step) =>
        html("td", step.frame === frame ? { class: step.outcome === "FAULT" ? "loaded" : "used" } : {},
          html("span", {}, step.pages[frame]), html("small", {}, step.states[frame])))),
      line("fault", (step) => html("td", { class: "outcome" }, outcomeMark(step))),
      line("victim", (step) => html("td", { class: "victim", title: step.victim }, step.victim.split("; ").map((why) => why.split(": ")[0]).join(" ")))));
  const keys = stepKeys(steps);
  grid.addEventListener("click", ({ target }) => {
    const cell = target instanceof Element ? target.closest("td, th") : null;
    if (cell instanceof HTMLTableCellElement && cell.cellIndex > 0) goTo(keys[cell.cellIndex - 1]);
  });
  const showsState = html("input", { type: "checkbox", name: "show state" });
  // The books print these with pages alone.
  showsState.checked = !/^(opt|[fl]ifo|random|[lm]ru)\b/.test(policy);
  const showState = () => grid.classList.toggle("with-state", showsState.checked);
  showsState.addEventListener("change", showState);
  showState();
  return html("div", {}, html("div", { class: "scroll", tabindex: 0 }, grid),
    html("p", {}, `The frames after each reference: a boxed page has just been loaded, and an underlined one was a hit.${cutShort ? ` These are the first ${steps.length} steps.` : ""} `,
      html("label", { class: "unbroken" }, showsState, "Show R, M and the policy's state")));
}

/** @type {(figure: TextFigure) => HTMLElement} */
function textFigure({ title, header, rows, legend }) {
  return html("div", {}, ...(title ? [html("h3", {}, title)] : []), ...(rows.length > 0 ? [table(header, rows)] : []), html("p", {}, legend));
}

// What is folded away is built only when it is opened.
/** @type {(title: string, build: () => Child[]) => HTMLElement} */
function folded(title, build) {
  const details = html("details", {}, html("summary", {}, title));
  details.addEventListener("toggle", () => details.append(...build()), { once: true });
  return details;
}

/** @type {(report: RunReport, goTo: (key: string) => void) => HTMLElement} */
function answerSection(report, goTo) {
  const { result, history, translation: [accesses, ...others] } = report;
  const warnings = [...result.traces.flatMap(({ name, remarks }) => (remarks ?? []).map((remark) => `${name}: ${remark}.`)),
    ...(result.killed_processes > 0 ? ["A process was killed before its end. The whole summary says why."] : [])];
  const frames = history?.steps.length ? () => [historyTable(history, result.config.policy, goTo)] : null;
  const translations = accesses ? () => [textFigure(accesses)] : null;
  /** @type {[title: string, build: (() => Child[]) | null][]} */
  const tables = [["The frames after each reference", frames], ["The translation of each reference", translations]];
  // The table of a long trace is no part of its answer.
  const leading = history?.cutShort || result.references > (accesses?.rows.length ?? 0) ? null : report.isAboutTranslation ? translations : frames ?? translations;
  return section("Answer", countTiles(report), ...warnings.map(notice), ...(leading?.() ?? []),
    html("div", { class: "folds" },
      ...tables.flatMap(([title, build]) => (build && build !== leading ? [folded(title, build)] : [])),
      ...(others.length > 0 ? [folded("The state at the end, and other tables", () => [html("div", { class: "beside" }, ...others.map(textFigure))])] : []),
      folded("The whole summary", () => [html("pre", { tabindex: 0 }, report.summary)])));
}
