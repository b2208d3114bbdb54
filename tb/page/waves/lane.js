// Says in words what is happening in each cycle, from the signals that the dump has.
/* exported laneOf, firstTimeOf */

const LANE_COLOURS = { tlb: "#cfe4f7", walker: "#cdeedd", data: "#e9e0f5", os: "#fbe3c4", disk: "#e3e6ea", wrong: "#f8c9b0" };
/** @type {Record<string, [label: string, colour: string] | undefined>} */
const ACTIVITIES = {
  tlb_lookup: ["lookup", LANE_COLOURS.tlb], walk: ["walk", LANE_COLOURS.walker], data: ["data", LANE_COLOURS.data],
  gap: ["gap", LANE_COLOURS.disk], tracker_stall: ["tracker", LANE_COLOURS.data], trap: ["trap", LANE_COLOURS.wrong],
  os_fault: ["OS: fault", LANE_COLOURS.os], os_victim: ["OS: victim", LANE_COLOURS.os], os_tick: ["OS: tick", LANE_COLOURS.os],
  os_schedule: ["OS: schedule", LANE_COLOURS.os], os_refill: ["OS: refill", LANE_COLOURS.os], disk_wait: ["disk", LANE_COLOURS.disk],
};
const PTE_MODIFIED = 1n << 7n;
// What happening() says can change only when one of these does.
const LANE_SIGNALS = ["compare.differs", "os.activity", "mmu.tlb.state", "mmu.walker.state", "mmu.walker.level",
                      "mmu.walker.refill_valid_o", "mmu.tracker.state", "mmu.timer.tick_take_i"];

// `read` gives a signal's value, or nothing if the dump lacks the signal.
/** @type {(read: (path: string) => string | undefined) => Happening | undefined} */
function walkerHappening(read) {
  const [state, level, colour] = [read("mmu.walker.state") ?? "", read("mmu.walker.level"), LANE_COLOURS.walker];
  if (state.endsWith("read")) return { kind: `walk ${level}`, label: `walk at level ${level}`, colour };
  if (state.endsWith("mark")) {
    const writesM = (BigInt(read("mmu.walker.pte_req_data_o") ?? 0) & PTE_MODIFIED) !== 0n;
    const bits = [read("mmu.walker.pte_r") === "0" && "R", read("mmu.walker.pte_m") === "0" && writesM && "M"].filter(Boolean);
    return { kind: "mark", label: `set ${bits.join(" and ") || "R or M"}`, colour };
  }
  if (read("mmu.walker.refill_valid_o") !== "1") return undefined;
  return read("mmu.walker.refill_fault_o") === "1" ? { kind: "fault", label: "fault", colour: LANE_COLOURS.wrong } : { kind: "refill", label: "refill", colour: LANE_COLOURS.tlb };
}

/** @type {(read: (path: string) => string | undefined, hasSecondTlb: boolean) => Happening} */
function happening(read, hasSecondTlb) {
  const differs = read("compare.differs");
  if (differs) return differs === "1" ? { kind: "differs", label: "differs", colour: LANE_COLOURS.wrong } : { kind: "same", label: "the two agree", colour: LANE_COLOURS.walker };
  const walking = walkerHappening(read);
  if (walking) return walking;
  const activity = read("os.activity") ?? "";
  if (read("mmu.tracker.state") === "search") return { kind: "os_victim", label: "search", colour: LANE_COLOURS.data };
  if (read("mmu.timer.tick_take_i") === "1") return { kind: "tick", label: "tick", colour: LANE_COLOURS.data };
  if (activity === "walk" && read("mmu.tlb.state") === "request_walk") return { kind: "miss", label: "miss", colour: LANE_COLOURS.tlb };
  if (activity === "walk" && hasSecondTlb) return { kind: "l2_tlb", label: "second TLB", colour: LANE_COLOURS.tlb };
  const [label, colour] = ACTIVITIES[activity] ?? ["", "#fff"];
  return { kind: activity, label, colour };
}

// Before the cycle `countedFrom`, the bench is leading the hardware to an exercise's start.
/** @type {(dump: Dump, countedFrom: number) => Lane} */
function laneOf(dump, countedFrom) {
  const begins = timeOfCycle(dump, countedFrom) ?? dump.start;
  /** @type {Lane} */
  const lane = begins > dump.start ? { times: [dump.start], values: [{ kind: "start", label: "setting the start", colour: LANE_COLOURS.disk }] } : { times: [], values: [] };
  const hasSecondTlb = dump.signals.some((signal) => signal.scope === "mmu.l2_tlb");
  for (const time of Float64Array.from([begins].concat(...LANE_SIGNALS.map((path) => dump.byPath.get(path)?.times ?? []))).sort()) {
    if (time < begins || time === lane.times.at(-1)) continue;
    const now = happening((path) => {
      const signal = dump.byPath.get(path);
      return signal && valueText(signal, valueAt(signal, time));
    }, hasSecondTlb);
    // The walker's view of the PTE changes as its write ends.
    const before = lane.values.at(-1);
    if (now.label === before?.label || (now.kind === "mark" && before?.kind === "mark")) continue;
    lane.times.push(time);
    lane.values.push(now);
  }
  return lane;
}

// When such a thing first happens, between two times.
/** @type {(lane: Lane, kind: string, earliest: number, latest: number) => number | null} */
function firstTimeOf(lane, kind, earliest, latest) {
  for (let index = changeAt(lane, earliest); lane.times[index] <= latest; index++) {
    if (lane.values[index].kind === kind) return Math.max(earliest, lane.times[index]);
  }
  return null;
}
