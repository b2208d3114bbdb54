// The Solve view: one run, which is the page that `pagewave run --report` writes.
/* exported solveView, exerciseJob, failure, lackOfInput, equalCommand */

/** @type {(state: AppState, config: ConfigText, words: string[], output: string | null) => Job} */
function exerciseJob({ exercise, trace }, config, words, output) {
  return { words: [...words, "--config", CONFIG_NAME], files: { [CONFIG_NAME]: config.text }, trace: exercise.traceName ? trace : null, output };
}

/** @type {(text: string) => HTMLElement} */
const failure = (text) => section("No answer", html("p", { class: "notice", role: "alert" }, text));

/** @type {(state: AppState) => string} */
function lackOfInput({ exercise: { options, traceName }, trace }) {
  if (traceName) return trace ? "" : `This exercise runs the trace ${traceName}, which a link or a config file cannot hold. Drop that file on the page.`;
  return options.refs?.trim() || options.workload?.trim() ? "" : "Type some references, such as 7, 0, 1, 2, or open a trace.";
}

/** @type {(command: string, exercise: Exercise) => HTMLElement} */
function equalCommand(command, exercise) {
  // The program takes the options of a waveform only if it has one to write.
  const wantsWaves = Object.entries(exercise.options).some(([name, value]) => name.startsWith("waves") && value?.trim());
  const { text } = configText({ ...exercise, options: { ...exercise.options, ...(wantsWaves ? { waves: "waveform.html" } : {}) } });
  return section("The same in a terminal", html("pre", { class: "command" }, command),
    html("div", { class: "controls" }, button("Save the config file", () => saveFile(CONFIG_NAME, text))),
    folded("Show the config file", () => [html("pre", { id: "config-text", tabindex: 0 }, text)]));
}

/** @type {(page: string) => RunData} */
function dataOfReport(page) {
  return JSON.parse(present(new DOMParser().parseFromString(page, "text/html").getElementById("data")).textContent);
}

/** @type {(state: AppState, onAnswer: () => void) => View} */
function solveView(state, onAnswer) {
  const output = html("div", { id: "solved" });
  const { status, run, stop } = makeRunner(output);
  const refresh = () => {
    const lack = lackOfInput(state);
    if (lack) {
      stop();
      return output.replaceChildren(failure(lack));
    }
    const exercise = structuredClone(state.exercise);
    const config = configText(exercise);
    run(exerciseJob(state, config, ["run", "--report", REPORT_NAME], REPORT_NAME), (finished) => {
      const complaints = explainFailure(finished.complaints, config);
      if (finished.status !== 0) return [failure(complaints)];
      queueMicrotask(onAnswer);
      return [...(complaints ? [notice(complaints)] : []), ...runSections(dataOfReport(finished.output)),
              equalCommand(commandLine("run", exercise, { report: REPORT_NAME }), exercise)];
    });
  };
  return { node: html("div", {}, status, output), refresh, leave: stop };
}
