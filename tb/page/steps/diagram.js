// The machine at one stage of an access: a box for each part, along the way that an access goes.
/* exported diagramOf */

// Each row lists its parts, each with the word on the arrow that leads to it.
/** @type {[part: string, title: string, arrow: string][][]} */
const DIAGRAM_ROWS = [
  [["address", "Virtual address", ""]],
  [["tlb", "TLB", ""], ["l2_tlb", "Second-level TLB", "miss"], ["table", "Page-table walk", "miss"], ["frames", "Frames of memory", "fault"]],
  [["physical", "Physical address", ""], ["l1i", "L1I cache", "fetch"], ["l1", "L1 cache", "data"], ["l2", "L2 cache", "miss"], ["l3", "L3 cache", "miss"]],
];
const ARROWS_DOWN = ["", "page", "frame"];

/** @type {(fields: AddressField[], inUse: string, isKnown: boolean) => HTMLElement} */
function fieldStrip(fields, inUse, isKnown) {
  return html("div", { class: "fields" }, ...fields.map(({ name, bits, value }) =>
    html("div", { class: name === inUse ? "field in-use" : "field" },
      html("code", {}, isKnown ? bits : "·".repeat(bits.length)), html("small", {}, isKnown ? `${name} = ${value}` : name))));
}

// At a tick, a register is drawn with the bit that has come in set apart.
/** @type {(text: string, was: string | undefined, isTick: boolean) => HTMLElement} */
function panelCell(text, was, isTick) {
  const hasShifted = isTick && /^[01]{2,}$/.test(text) && was?.slice(0, -1) === text.slice(1);
  if (was === undefined || (was === text && !hasShifted)) return html("td", {}, text);
  const now = hasShifted ? html("b", { class: "shifted" }, html("ins", {}, text[0]), text.slice(1)) : html("b", {}, text);
  return html("td", {}, ...(was ? [html("del", {}, was), " "] : []), now);
}

/** @type {(part: string, moment: Moment, rows: string[][]) => HTMLElement} */
function panelTable(part, { stage, panels, earlier }, rows) {
  const panel = present(panels[part]);
  const header = rows[panel.header];
  const places = header.filter((name) => name === "set" || name === "way").length || 1;
  const isActive = part === stage.part && part in stage.changes;
  const body = html("tbody", {}, ...panel.rows.map((number, index) => {
    const cells = rows[number];
    const before = part === "table" ? undefined : rows[earlier[part]?.rows[index] ?? -1];
    const was = cells.slice(0, places).join() === before?.slice(0, places).join() ? before : undefined;
    const [isFound, isSearched] = [isActive && index === stage.found, isActive && stage.searched.includes(index) && stage.verdict !== "new"];
    return html("tr", { class: isFound ? "found" : isSearched ? "searched" : "" },
      html("td", { class: "pointer" }, isFound ? "▶" : isSearched ? "?" : ""),
      ...cells.map((text, column) => panelCell(text, was?.[column], stage.verdict === "tick")));
  }));
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, html("td"), ...header.map((name) => html("th", {}, name)))), body));
}

/** @type {(part: string, title: string, moment: Moment, rows: string[][]) => HTMLElement} */
function partBox(part, title, moment, rows) {
  const { step, stage, panels } = moment;
  const isActive = part === stage.part;
  const [fields, panel] = [step.fields[part], panels[part]];
  const isReached = part === "tlb" || step.stages.slice(0, step.stages.indexOf(stage) + 1).some((each) => each.part === part);
  return html("div", { class: isActive ? "part active" : "part", "data-part": part, ...(isActive ? { "aria-current": "step" } : {}) },
    html("h3", {}, title, html("small", {}, panel?.note ? ` (${panel.note})` : ""), ...(isActive && stage.verdict ? [html("mark", {}, stage.verdict)] : [])),
    ...(fields ? [fieldStrip(fields, stage.field, isReached)] : []),
    ...(panel ? [panelTable(part, moment, rows)] : []));
}

// `parts` are those that this machine has.
/** @type {(moment: Moment, parts: Set<string>, rows: string[][]) => HTMLElement[]} */
function diagramOf(moment, parts, rows) {
  return DIAGRAM_ROWS.flatMap((row, level) => {
    const fitted = row.filter(([part]) => parts.has(part));
    if (fitted.length === 0) return [];
    return [...(level > 0 && parts.has("address") ? [html("div", { class: "arrow down" }, ARROWS_DOWN[level])] : []),
      html("div", { class: `parts row-${level}` }, ...fitted.flatMap(([part, title, arrow], index) =>
        [...(index > 0 ? [html("div", { class: "arrow" }, arrow)] : []), partBox(part, title, moment, rows)]))];
  });
}
