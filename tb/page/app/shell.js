// The page as a whole: its state, its three views, and the ways to open an exercise in it.
/* exported startApp */

const OPENING_EXAMPLE = "counting-faults";
const MILLISECONDS_OF_TYPING = 200;
/** @type {[ViewName, string][]} */
const VIEW_TITLES = [["solve", "Solve"], ["compare", "Compare"], ["quiz", "Quiz"]];

// A trace brings its own addresses, so a machine made for an exercise's would only refuse them.
/** @type {(exercise: Exercise, name: string) => Exercise} */
function exerciseForTrace(exercise, name) {
  if (exercise.traceName) return { ...exercise, traceName: name };
  const { refs, frames, policy } = exercise.options;
  return { options: { refs, frames, policy }, start: {}, traceName: name };
}

/** @type {(onFile: (file: File) => void, refuse: (why: string) => void) => HTMLElement} */
function fileOpener(onFile, refuse) {
  const picker = html("input", { type: "file", hidden: "" });
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) onFile(picker.files[0]);
    picker.value = "";
  });
  /** @type {(event: DragEvent) => boolean} */
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;
  document.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const { files } = present(event.dataTransfer);
    if (files.length === 1) onFile(files[0]);
    else refuse("Drop one file at a time.");
  });
  return html("span", {}, button("Open a file", () => picker.click(), { title: "a trace, plain or gzip, or a .toml config file" }), picker);
}

/** @type {(onChoice: (preset: Preset) => void) => HTMLSelectElement} */
function exampleMenu(onChoice) {
  /** @type {(label: string, presets: Preset[]) => HTMLElement} */
  const group = (label, presets) => html("optgroup", { label }, ...presets.map(({ name, title }) => html("option", { value: name }, title)));
  const node = html("select", { name: "example", "aria-label": "examples" }, html("option", { value: "" }, "Examples…"), html("option", { value: BLANK.name }, BLANK.title),
    group("Worked exercises", data.exercises), group("A tour in waveforms", data.tour));
  node.addEventListener("change", () => node.value && onChoice(present(presetNamed(node.value))));
  return node;
}

function pageFooter() {
  const text = html("pre", { tabindex: 0 });
  return html("footer", {}, html("p", {}, "This is pagewave's SystemC model, running in your browser. Nothing that you type or open leaves it."),
    folded("Licences", () => {
      new Response(unpack(data.licences)).text().then((licences) => text.append(licences));
      return [text];
    }));
}

function startApp() {
  /** @type {AppState} */
  const state = { view: "solve", exercise: exerciseOfConfig(""), compare: {}, quiz: {}, trace: null, rules: "" };
  const about = html("p", { id: "about" });
  const form = html("div");
  const formSection = html("section", { "aria-label": "the exercise" }, about, form);
  const message = html("div", { id: "message", role: "status" });
  /** @type {Preset | undefined} */
  let scene;
  let typingTimer = 0;

  const refresh = () => {
    clearTimeout(typingTimer);
    views[state.view].refresh();
  };
  const keepLink = () => history.replaceState(null, "", linkText(state));
  const onChange = () => {
    views[state.view].leave();
    views[state.view].node.lastElementChild?.setAttribute("aria-busy", "true");
    [scene, examples.value, about.textContent] = [undefined, "", ""];
    message.replaceChildren();
    clearTimeout(typingTimer);
    typingTimer = setTimeout(() => (refresh(), keepLink()), MILLISECONDS_OF_TYPING);
  };
  // A scene of the tour is about its waveform, so its words go there.
  const showScene = () => {
    const heading = [...views.solve.node.querySelectorAll("h2")].find((each) => each.textContent === "Waveform");
    if (!scene || !heading) return;
    heading.after(html("p", { id: "scene" }, html("b", {}, `${scene.title}. `), scene.about));
    setTimeout(() => heading.parentElement?.scrollIntoView(), 100);
  };
  const views = { solve: solveView(state, showScene), compare: compareView(state, onChange), quiz: quizView(state, onChange) };

  const tabs = VIEW_TITLES.map(([name, title]) => button(title, () => (showView(name), keepLink())));
  /** @type {(name: ViewName) => void} */
  const showView = (name) => {
    views[state.view].leave();
    state.view = main.dataset.view = name;
    VIEW_TITLES.forEach(([each], index) => {
      views[each].node.hidden = each !== name;
      tabs[index].setAttribute("aria-pressed", String(each === name));
    });
    formSection.hidden = name === "quiz";
    refresh();
  };
  /** @type {(words: string, view?: ViewName) => void} */
  const rebuild = (words, view = state.view) => {
    const focused = form.contains(document.activeElement) ? document.activeElement?.getAttribute("name") : null;
    about.textContent = words;
    message.replaceChildren();
    form.replaceChildren(exerciseForm(state, onChange, (note) => (onChange(), rebuild(note), keepLink())));
    [...form.querySelectorAll("select")].find((each) => each.name === focused)?.focus();
    showView(view);
  };
  /** @type {(exercise: Exercise, view: ViewName, preset?: Preset) => void} */
  const open = (exercise, view, preset) => {
    Object.assign(state, { exercise, rules: "" });
    if (state.trace?.name !== exercise.traceName) state.trace = null;
    scene = preset && data.tour.includes(preset) ? preset : undefined;
    examples.value = preset?.name ?? "";
    rebuild(preset && !scene ? `${preset.title}${preset.title.endsWith("?") ? "" : "."} ${preset.about}` : "", view);
  };
  /** @type {(why: string) => void} */
  const refuse = (why) => message.replaceChildren(notice(why));
  /** @type {(error: unknown) => string} */
  const reason = (error) => (error instanceof Error ? error.message : String(error));
  // A new entry in the history, so that Back returns to what was typed.
  /** @type {(exercise: Exercise, preset?: Preset) => void} */
  const openAnew = (exercise, preset) => {
    state.compare = {};
    open(exercise, state.view === "compare" && !(preset && data.tour.includes(preset)) ? "compare" : "solve", preset);
    history.pushState(null, "", linkText(state));
  };

  const examples = exampleMenu((preset) => openAnew(exerciseOfConfig(preset.toml), preset));
  const opener = fileOpener(async (file) => {
    try {
      if (/\.toml$/i.test(file.name)) return openAnew(exerciseOfConfig(await file.text()));
      state.trace = file;
      openAnew(exerciseForTrace(state.exercise, file.name));
    } catch (error) {
      refuse(`${file.name} was not opened: ${reason(error)}`);
    }
  }, refuse);
  const copyLink = () => {
    keepLink();
    const box = html("input", { type: "text", readonly: "", id: "link", value: location.href });
    const words = html("span", {}, "This link holds the exercise");
    message.replaceChildren(html("label", { class: "link" }, words, box));
    box.select();
    navigator.clipboard?.writeText(location.href).then(() => words.append(", and is copied"), () => {});
  };
  const followLink = () => {
    try {
      const { preset, ...linked } = readLink(location.hash.length > 1 ? location.hash : `#v=1&example=${OPENING_EXAMPLE}`);
      Object.assign(state, { compare: linked.compare, quiz: linked.quiz });
      open(linked.exercise, linked.view, preset);
    } catch (error) {
      open(exerciseOfConfig(""), "solve");
      refuse(`The link was not opened: ${reason(error)}. Ask for the whole link, or for its config file.`);
    }
  };

  main.append(
    html("header", {}, html("h1", {}, "pagewave"), html("nav", { "aria-label": "views" }, ...tabs), html("div", { class: "controls" }, examples, opener, button("Copy link", copyLink))),
    message, formSection, ...VIEW_TITLES.map(([name]) => views[name].node), pageFooter());
  window.addEventListener("hashchange", followLink);
  followLink();
}
