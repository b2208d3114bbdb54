// The state that an exercise starts from, as grids to edit.
/* exported startEditor, textBox */

/** @type {(attributes: Attributes, typed: Typed, key: string, onChange: () => void) => HTMLInputElement} */
function textBox(attributes, typed, key, onChange) {
  const box = html("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });
  box.value = typed[key] ?? "";
  box.addEventListener("input", () => {
    typed[key] = box.value;
    onChange();
  });
  return box;
}

// There is always an empty row at the end, to type in.
/** @type {(name: string, rows: Typed[], onChange: () => void) => HTMLElement} */
function gridEditor(name, rows, onChange) {
  const { title, help, columns, hasOneRow } = GRIDS[name];
  const body = html("tbody");

  /** @type {(row: number, column: number) => void} */
  const focusCell = (row, column) => body.rows[row]?.querySelectorAll("input")[column].focus();
  /** @type {(row: Typed, index: number) => HTMLElement} */
  const rowEditor = (row, index) => {
    const cells = columns.map((column, place) => {
      const box = textBox({ "aria-label": `${title}, row ${index + 1}, ${column}`, class: `cell-${column}` }, row, column, () => {
        if (grow()) body.append(rowEditor(rows[rows.length - 1], rows.length - 1));
        onChange();
      });
      obeyKeys(box, { ArrowDown: () => focusCell(index + 1, place), Enter: () => focusCell(index + 1, place), ArrowUp: () => focusCell(index - 1, place) });
      return html("td", {}, box);
    });
    const remove = button("×", () => {
      rows.splice(index, 1);
      redraw();
      focusCell(Math.min(index, rows.length - 1), 0);
      onChange();
    }, { "aria-label": `${title}, remove row ${index + 1}` });
    return html("tr", {}, html("th", { scope: "row" }, hasOneRow ? "" : String(index + 1)), ...cells, html("td", {}, hasOneRow ? "" : remove));
  };
  const grow = () => (rows.length === 0 || (!hasOneRow && isFilled(rows[rows.length - 1]))) && rows.push({}) > 0;
  const redraw = () => {
    grow();
    body.replaceChildren(...rows.map(rowEditor));
  };
  redraw();
  return html("div", { class: "grid", "data-grid": name }, html("h3", {}, title), html("p", {}, help),
    html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, html("td"), ...columns.map((column) => html("th", { scope: "col" }, column)))), body)));
}

/** @type {(exercise: Exercise, onChange: () => void) => HTMLElement} */
function startEditor({ start, options }, onChange) {
  /** @type {(name: string) => boolean} */
  const hasRows = (name) => start[name]?.some(isFilled) ?? false;
  const names = Object.keys(GRIDS);
  const editors = names.map((name) => gridEditor(name, (start[name] ??= []), onChange));
  // Of the caches, only the L1 is on offer before the machine has it.
  const hideAbsentCaches = () => names.forEach((name, index) => (editors[index].hidden = ["l1i", "l2", "l3"].includes(name) && !options[name] && !hasRows(name)));
  hideAbsentCaches();
  const filled = names.filter(hasRows).map((name) => GRIDS[name].title);
  const details = html("details", { id: "start" },
    html("summary", {}, "The page table, TLB and cache at the start", ...(filled.length > 0 ? [html("small", {}, " (given)")] : [])),
    html("div", { class: "beside" }, ...editors));
  details.addEventListener("toggle", hideAbsentCaches);
  details.addEventListener("focusin", hideAbsentCaches);
  return details;
}
