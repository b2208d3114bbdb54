// Elements, tables and tooltips. Text only ever enters the page as a text node.

const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function button(label, onClick) {
  const node = html("button", { type: "button" }, label);
  node.addEventListener("click", onClick);
  return node;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const distinct = (values) => [...new Set(values)];

function exact(value) {
  return typeof value === "number" ? value.toLocaleString("en", { maximumFractionDigits: 3 }) : String(value);
}

function table(header, rows) {
  const line = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, exact(cell))));
  const body = html("tbody");
  for (const row of rows) body.append(line("td", row));
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, line("th", header)), body));
}

function section(title, ...children) {
  return html("section", {}, html("h2", {}, title), ...children);
}

function commandSection() {
  return section("To make this page again", html("pre", { class: "command" }, data.commands.join("\n")));
}

// Charts are drawn at the width that they have, so that their text keeps its size on a phone.
function drawNowAndOnResize(draw) {
  let drawnAt = main.clientWidth;
  draw();
  window.addEventListener("resize", () => {
    if (main.clientWidth === drawnAt) return;
    drawnAt = main.clientWidth;
    draw();
  });
}

// An element has a tooltip if it has a `tip`: a function of the pointer event.
function withTip(node, tip) {
  node.tip = tip;
  node.classList.add("has-tip");
  return node;
}

function showTip(event) {
  const tip = document.getElementById("tip");
  const source = event.target.closest?.(".has-tip");
  tip.hidden = !source;
  if (!source) return;
  tip.textContent = source.tip(event);
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, window.innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 10)}px`;
}
document.addEventListener("pointermove", showTip);
document.addEventListener("pointerdown", showTip);
