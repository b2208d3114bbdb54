// The Solve view: one run, which is the page that `pagewave run --report` writes.
/* exported solveView */

/** @type {(page: string) => RunData} */
function dataOfReport(page) {
  return JSON.parse(present(new DOMParser().parseFromString(page, "text/html").getElementById("data")).textContent);
}

/** @type {(state: AppState, onAnswer: () => void) => View} */
function solveView(state, onAnswer) {
  const output = html("div", { id: "solved" });
  const runner = makeRunner(output);
  const refresh = () => runExercise(state, runner, "run", { report: REPORT_NAME }, (finished) => {
    queueMicrotask(onAnswer);
    return runSections(dataOfReport(finished.output));
  });
  return { node: html("div", {}, runner.status, output), refresh, leave: runner.stop };
}
