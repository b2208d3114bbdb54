// The form that Solve and Compare share: the references, and the machine that they run on.
/* exported exerciseForm */

// A book's rules replace all but the question itself.
/** @type {(exercise: Exercise, rules: Preset) => void} */
function applyRules(exercise, rules) {
  const { refs, workload, frames, policy } = exercise.options;
  exercise.options = { refs, ...(workload ? { workload } : {}), frames, policy, ...exerciseOfConfig(rules.toml).options };
}

/** @type {(state: AppState, onChange: () => void, rebuild: (about: string) => void) => HTMLElement} */
function referencesField({ exercise, trace }, onChange, rebuild) {
  if (exercise.traceName) {
    const forget = button("Type references instead", () => {
      exercise.traceName = "";
      rebuild("");
    });
    return html("div", { class: "form-field references" }, html("span", {}, "Trace"),
      html("div", { class: "controls" }, html("b", { id: "trace-name" }, exercise.traceName), trace ? `${exact(trace.size)} bytes` : "", forget));
  }
  const box = html("textarea", { name: "refs", rows: 1, spellcheck: "false", autocapitalize: "off" });
  box.value = exercise.options.refs ?? "";
  box.addEventListener("input", () => {
    exercise.options.refs = box.value;
    onChange();
  });
  const node = field("References", box, "As your book prints them; 1w is a write, and | a tick. Or drop a trace here.");
  node.classList.add("references");
  return node;
}

/** @type {(exercise: Exercise, onChange: () => void) => HTMLElement} */
function formatField({ options, traceName }, onChange) {
  const formats = traceName ? present(optionNamed("format")).placeholder.split("|") : options.physical === "1" ? ["addresses"] : ["pages", "addresses"];
  return field(traceName ? "Format" : "They are", menu("format", formats.map((name, index) => [index > 0 ? name : "", name]), options.format === formats[0] ? "" : options.format ?? "", (value) => {
    options.format = value;
    onChange();
  }), "");
}

// `rebuild` makes the whole form again, under a note.
/** @type {(state: AppState, onChange: () => void, rebuild: (about: string) => void) => HTMLElement} */
function exerciseForm(state, onChange, rebuild) {
  const { exercise } = state;
  const { options } = exercise;
  let keys = policyKeysForm(options, onChange);
  const changePolicy = () => {
    const next = policyKeysForm(options, onChange);
    next.toggleAttribute("open", keys.hasAttribute("open"));
    keys.replaceWith(next);
    keys = next;
    onChange();
  };
  const rulesMenu = menu("rules", [["", "choose…"], ...data.rules.map(({ name, title }) => /** @type {[string, string]} */ ([name, title]))], state.rules, (name) => {
    const rules = data.rules.find((each) => each.name === name);
    if (!rules) return;
    state.rules = name;
    applyRules(exercise, rules);
    rebuild(`${rules.title}. ${rules.about}`);
  });
  return html("div", {},
    html("div", { class: "question" }, referencesField(state, onChange, rebuild), formatField(exercise, onChange),
      html("div", { class: "solve-only" }, field("Frames", textBox({ name: "frames", inputmode: "numeric", size: 5, placeholder: "auto" }, options, "frames", onChange), "")),
      html("div", { class: "solve-only" }, field("Policy", policyMenu(options, changePolicy), "")),
      field("A book's rules", rulesMenu, "")),
    html("div", { class: "folds" }, keys, machineForm(options, onChange), startEditor(exercise, onChange)));
}
