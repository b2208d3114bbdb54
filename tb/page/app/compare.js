// The Compare view: `pagewave sweep` over policies and sizes of memory.
/* exported compareView */

// One line would hide the other.
/** @type {(series: Series[]) => Series[]} */
function withEqualsJoined(series) {
  return series.flatMap((one) => {
    const equals = series.filter((other) => String(other.points) === String(one.points));
    return equals[0] === one ? [{ ...one, name: equals.map(({ name }) => name).join(" and ") }] : [];
  });
}

/** @type {(results: RunResult[]) => HTMLElement[]} */
function comparisonCharts(results) {
  // A run that lost a process did less work, so its figures would mislead.
  const whole = results.filter((result) => result.killed_processes === 0);
  const left = whole.length < results.length ? [notice(`${results.length - whole.length} of the runs are left out, because a process was killed in them.`)] : [];
  if (whole.length === 0) return left;
  const anomalous = whole.filter((result) => result.belady_anomaly);
  /** @type {(figure: "page_faults" | "cycles") => Series[]} */
  const seriesOf = (figure) => distinct(whole.map(({ config }) => config.policy)).map((name, index) =>
    ({ name, ...styleOf(index), points: whole.filter(({ config }) => config.policy === name).map((result) => [result.config.frames, result[figure]]) }));
  const anomalies = anomalous.map(({ config }) => `${config.policy} at ${config.frames} frames`).join(", ");
  return [...left,
    lineChart({
      title: "Faults against frames", x: { title: "frames" }, y: { title: "page faults" }, series: withEqualsJoined(seriesOf("page_faults")),
      caption: anomalies ? `Belady's anomaly is ringed, where more frames give more faults: ${anomalies}.` : "There is no Belady's anomaly among these: more frames never give more faults.",
      callouts: anomalous.map((result) => ({ point: [result.config.frames, result.page_faults], words: anomalous.length < 4 ? "Belady's anomaly" : "" })),
    }),
    lineChart({ title: "Time against frames", caption: "The whole run, with its waits for the disk.", x: { title: "frames" }, y: { title: "cycles" }, series: seriesOf("cycles") })];
}

// Blanks part the items too, but not those within a range.
/** @type {(typed: string) => string} */
const asList = (typed) => typed.replace(/\s*(\.\.|[+:=])\s*/g, "$1").split(/[\s,]+/).filter(Boolean).join(",");

/** @type {(state: AppState, onChange: () => void) => View} */
function compareView(state, onChange) {
  const form = html("div", { class: "question" });
  const output = html("div", { id: "compared" });
  const charts = html("div");
  const runner = makeRunner(output);
  /** @type {RunResult[]} */
  let results = [];
  drawNowAndOnResize(() => charts.replaceChildren(...comparisonCharts(results)));
  /** @type {Typed | null} */
  let inForm = null;

  const refresh = () => {
    const { compare, exercise: { options, traceName } } = state;
    if (inForm !== compare) {
      form.replaceChildren(
        field("Policies", textBox({ name: "policies", size: 36 }, compare, "policy", onChange), "Any of the policies, with keys, as aging:bits=4."),
        field("Sizes, in frames", textBox({ name: "sizes", size: 16 }, compare, "frames", onChange), "A list; 1..9+2 steps, and 8..128 doubles."));
      inForm = compare;
    }
    const [policies, sizes] = form.querySelectorAll("input");
    policies.placeholder = distinct([options.policy || "lru", "fifo", "lru", "clock", "opt"]).join(",");
    sizes.placeholder = traceName || options.workload ? "8..128" : "1..7+1";
    // Every engine and clock gives the same counts and cycles.
    const over = { policy: asList(policies.value) || policies.placeholder, frames: asList(sizes.value) || sizes.placeholder, engine: "fast", ...(options.clock ? { clock: "gated" } : {}) };
    runExercise(state, runner, "sweep", over, (finished) => {
      results = finished.printed.trim().split("\n").map((line) => JSON.parse(line));
      if (distinct(results.map(({ config }) => `${config.policy} ${config.frames}`)).length < results.length)
        return [failure("A field of the machine holds a list, and this chart varies only policies and sizes. Give it one value, or run the command below with --report.")];
      charts.replaceChildren(...comparisonCharts(results));
      return [charts];
    });
  };
  return { node: html("div", {}, html("section", {}, form), runner.status, output), refresh, leave: runner.stop };
}
