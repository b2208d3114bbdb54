// One run: its answer, its steps and its waveform, of which each follows the others.
/* exported runSections */

// When each stage begins in the waveform, or null if it is outside. The bench knows by which cycle
// a stage had begun, and the lane has the cycle itself.
/** @type {(moments: Moment[], dump: Dump, lane: Lane) => (number | null)[]} */
function timesOfMoments(moments, dump, lane) {
  let earliest = dump.start;
  return moments.map(({ stage }) => {
    const latest = timeOfCycle(dump, stage.cycle);
    const isPastEnd = latest === null && stage.cycle > cycleAt(dump, dump.start);
    const found = stage.lane && (latest !== null || (isPastEnd && earliest < dump.end)) ? firstTimeOf(lane, stage.lane, earliest, latest ?? dump.end) : null;
    const time = found ?? latest;
    earliest = time ?? (isPastEnd ? dump.end : earliest);
    return time;
  });
}

/** @type {(run: RunData) => HTMLElement[]} */
function runSections({ report, stepper: stepperData, waves, notices = [] }) {
  /** @type {(number | null)[]} */
  let times = [];
  /** @type {(time: number | null) => void} */
  let moveCursor = () => {};
  const stepper = stepperData?.steps.length ? stepperOf(stepperData, (moment) => moveCursor(times[moment])) : null;

  /** @type {(cursor: number) => void} */
  const followCursor = (cursor) => {
    const begun = Math.max(-1, ...times.filter((time) => time !== null && time <= cursor).map(Number));
    if (!stepper || begun < 0) return;
    stepper.follow(times[stepper.current()] === begun ? stepper.current() : times.lastIndexOf(begun));
    if (stepperData?.cutShort && begun === times.at(-1) && cursor > begun) stepper.sayOfPlace("The cursor is past the last step that this page holds.");
  };
  const viewer = waves && waveViewer(waves, notices, stepperData?.countedFrom ?? 0, followCursor);
  viewer?.ready.then((ready) => {
    if (!stepper) return;
    times = timesOfMoments(stepper.moments, ready.dump, ready.lane);
    moveCursor = ready.moveCursor;
    // A waveform may begin in the middle of an access.
    if (stepper.current() === 0) stepper.follow(times.findIndex((time) => time !== null));
    if (times[stepper.current()] !== null) moveCursor(times[stepper.current()]);
  });

  /** @type {(key: string) => void} */
  const goTo = (key) => {
    const step = stepperData?.steps[stepKeys(stepperData.steps).indexOf(key)];
    if (!stepper || !step) return;
    stepper.section.scrollIntoView({ block: "nearest" });
    stepper.show(stepper.moments.findIndex((moment) => moment.step === step));
  };
  return [...(report ? [answerSection(report, goTo)] : []), ...(stepper ? [stepper.section] : []),
          viewer?.section ?? section("Waveform", html("p", {}, notices.join(" ")))];
}
