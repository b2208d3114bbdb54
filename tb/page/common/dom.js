// Elements, tables and tooltips. Text only ever enters the page as a text node.
/* exported data, main, present, fill, html, svg, button, menu, labelled, sum, distinct, clamp,
   exact, table, section, notice, commandSection, chartWidth, drawNowAndOnResize, withTip,
   obeyKeys */

// For what must be there, though its type cannot say so.
/** @type {<T>(value: T | null | undefined) => T} */
function present(value) {
  if (value === null || value === undefined) throw new Error("a part of the page is missing");
  return value;
}

/** @type {PageData} */
const data = JSON.parse(present(document.getElementById("data")).textContent);
const main = present(document.querySelector("main"));

/** @type {<E extends Element>(node: E, attributes: Attributes, children: Child[]) => E} */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[Tag]} */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @type {(tag: keyof SVGElementTagNameMap, attributes?: Attributes, ...children: Child[]) => SVGElement} */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @type {(label: string, onClick: () => void, attributes?: Attributes) => HTMLButtonElement} */
function button(label, onClick, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/** @type {(name: string, choices: [value: string, label: string][], chosen: string, onChange: (value: string) => void) => HTMLSelectElement} */
function menu(name, choices, chosen, onChange) {
  const node = html("select", { name }, ...choices.map(([value, label]) => html("option", { value }, label)));
  if (!choices.some(([value]) => value === chosen)) node.append(html("option", { value: chosen }, chosen));
  node.value = chosen;
  node.addEventListener("change", () => onChange(node.value));
  return node;
}

/** @type {(label: string, ...controls: Child[]) => HTMLElement} */
const labelled = (label, ...controls) => html("label", {}, html("span", {}, label), " ", ...controls);

/** @type {(values: number[]) => number} */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @type {<T>(values: T[]) => T[]} */
const distinct = (values) => [...new Set(values)];
/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @type {(value: Cell) => string} */
function exact(value) {
  return typeof value === "number" ? value.toLocaleString("en", { maximumFractionDigits: 3 }) : String(value);
}

/** @type {(header: string[], rows: Cell[][]) => HTMLElement} */
function table(header, rows) {
  /** @type {(tag: "th" | "td", cells: Cell[]) => HTMLElement} */
  const line = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, exact(cell))));
  const body = html("tbody");
  for (const row of rows) body.append(line("td", row));
  return html("div", { class: "scroll", tabindex: 0 }, html("table", {}, html("thead", {}, line("th", header)), body));
}

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
function section(title, ...children) {
  return html("section", {}, html("h2", {}, title), ...children);
}

/** @type {(text: string) => HTMLElement} */
const notice = (text) => html("p", { class: "notice" }, text);

/** @type {(commands: string[]) => HTMLElement} */
function commandSection(commands) {
  return section("To make this page again", html("pre", { class: "command" }, commands.join("\n")));
}

// Charts are drawn at the width that a section has, so that their text keeps its size on a phone.
const chartWidth = () => main.clientWidth - 52;

/** @type {(draw: () => void) => void} */
function drawNowAndOnResize(draw) {
  let drawnAt = main.clientWidth;
  draw();
  window.addEventListener("resize", () => {
    if (main.clientWidth === drawnAt) return;
    drawnAt = main.clientWidth;
    draw();
  });
}

/** @type {WeakMap<Element, Tip>} */
const tips = new WeakMap();

/** @type {(node: Element, tip: Tip) => Element} */
function withTip(node, tip) {
  tips.set(node, tip);
  node.classList.add("has-tip");
  return node;
}

/** @type {(event: PointerEvent) => void} */
function showTip(event) {
  const tip = present(document.getElementById("tip"));
  const source = event.target instanceof Element ? event.target.closest(".has-tip") : null;
  tip.hidden = !source;
  if (!source) return;
  tip.textContent = present(tips.get(source))(event);
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, window.innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 10)}px`;
}
document.addEventListener("pointermove", showTip);
document.addEventListener("pointerdown", showTip);

// A key with Ctrl, Alt or the like is the browser's.
/** @type {(node: HTMLElement, keys: Record<string, ((event: KeyboardEvent) => void) | undefined>) => void} */
function obeyKeys(node, keys) {
  node.addEventListener("keydown", (event) => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    act(event);
  });
}
