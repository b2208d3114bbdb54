// Runs a command on the exercise, and shows its answer with the equal command, or why there is none.
/* exported runExercise, failure */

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

// `over` are options that replace the exercise's own.
/** @type {(state: AppState, runner: Runner, command: "run" | "sweep", over: Record<string, string>, show: (finished: Finished) => Child[]) => void} */
function runExercise(state, runner, command, over, show) {
  const lack = lackOfInput(state);
  if (lack) return runner.showInstead(failure(lack));
  const exercise = structuredClone(state.exercise);
  const config = configText(exercise);
  const words = [command, "--json", "--config", CONFIG_NAME, ...Object.entries(over).map(([name, value]) => `--${name}=${value}`)];
  runner.run({ words, files: { [CONFIG_NAME]: config.text }, trace: exercise.traceName ? state.trace : null, output: over.report ?? null }, (finished) => {
    const complaints = explainFailure(finished.complaints, config);
    if (finished.status !== 0) return [failure(complaints)];
    return [...(complaints ? [notice(complaints)] : []), ...show(finished), equalCommand(commandLine(command, exercise, over), exercise)];
  });
}
