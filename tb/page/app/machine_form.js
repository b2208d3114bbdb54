// A field for each option, made from the program's own table of them.
/* exported machineForm, policyMenu, policyKeysForm, field */

const USUAL_OPTIONS = ["mode", "address-bits", "page-size", "table-bits", "tlb-entries", "tlb-ways", "tlb-policy", "l1", "first-touch", "r-on-load", "tick", "physical", "waves-from"];
const OPTIONS_SHOWN_ABOVE = ["refs", "format", "frames", "policy"];

/** @type {(name: string, control: HTMLElement, help: string) => HTMLElement} */
const field = (name, control, help) => html("label", { class: "form-field" }, html("span", {}, name), control, ...(help ? [html("small", {}, help)] : []));

/** @type {(option: OptionText, options: Typed, onChange: () => void) => HTMLElement} */
function optionField({ name, placeholder, fallback, help }, options, onChange) {
  /** @type {(choices: [string, string][]) => HTMLElement} */
  const choice = (choices) => menu(name, choices, options[name] ?? "", (value) => {
    options[name] = value;
    onChange();
  });
  if (placeholder === "") return field(name, choice([["", "no"], ["1", "yes"]]), help);
  if (!placeholder.includes("|") || name === "shares") return field(name, textBox({ name, placeholder: fallback }, options, name, onChange), help);
  return field(name, choice([["", `(${fallback})`], ...placeholder.split("|").map((word) => /** @type {[string, string]} */ ([word, word]))]), help);
}

/** @type {(options: Typed, onChange: () => void) => HTMLElement} */
function machineForm(options, onChange) {
  const shown = distinct([...USUAL_OPTIONS, ...Object.keys(options)]).filter((name) => !OPTIONS_SHOWN_ABOVE.includes(name));
  const fields = html("div", { class: "form-fields" }, ...shown.map((name) => optionField(present(optionNamed(name)), options, onChange)));
  // The examples name a mode, which a geometry of one's own replaces.
  fields.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && ["address-bits", "table-bits"].includes(target.name)) present(fields.querySelector("select")).value = options.mode = "";
  });
  const others = OFFERED_OPTIONS.filter(({ name }) => !shown.includes(name) && !OPTIONS_SHOWN_ABOVE.includes(name));
  const adder = html("select", { name: "another option" }, ...distinct(others.map(({ group }) => group)).map((label) =>
    html("optgroup", { label }, ...others.filter(({ group }) => group === label).map(({ name }) => html("option", {}, name)))));
  const add = () => {
    if (!adder.value) return;
    const added = fields.appendChild(optionField(present(optionNamed(adder.value)), options, onChange));
    adder.selectedOptions[0].remove();
    added.focus();
  };
  return html("details", { id: "machine" }, html("summary", {}, "The machine"), fields, html("div", { class: "controls" }, labelled("Another option", adder), button("Add", add)));
}

/** @type {(options: Typed, onChange: () => void) => HTMLElement} */
function policyMenu(options, onChange) {
  return menu("policy", data.catalogue.policies.map(({ name }) => [name, name]), (options.policy || "lru").split(":")[0], (name) => {
    options.policy = name;
    onChange();
  });
}

// For the keys in "aging:bits=4".
/** @type {(options: Typed, onChange: () => void) => HTMLElement} */
function policyKeysForm(options, onChange) {
  const [name, ...pairs] = (options.policy || "lru").split(":");
  const policy = data.catalogue.policies.find((each) => each.name === name);
  /** @type {Typed} */
  const keys = Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/).slice(0, 2)));
  const rewrite = () => {
    options.policy = [name, ...Object.entries(keys).flatMap(([key, value]) => (value?.trim() ? [`${key}=${value.trim()}`] : []))].join(":");
    onChange();
  };
  const fields = distinct([...(policy?.keys ?? []).map((key) => key.name), ...Object.keys(keys)]).map((key) => {
    const declared = policy?.keys.find((each) => each.name === key);
    return field(key, textBox({ name: `key ${key}`, placeholder: declared?.fallback ?? "" }, keys, key, rewrite), declared?.help ?? "");
  });
  return html("details", { id: "policy-keys" }, html("summary", {}, `The rules of ${name}`),
    html("p", {}, policy ? `The victim: ${policy.summary}.` : ""), html("div", { class: "form-fields" }, ...fields));
}
