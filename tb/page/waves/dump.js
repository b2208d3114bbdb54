// Reads the VCD that vcd_writer.cpp writes, and answers questions about it.
/* exported readDump, changeAt, valueAt, valueText, cycleAt, timeOfCycle */

const UNITS_PER_CYCLE = 10;
// The reset ends a tenth into cycle 0, and the clock falls at a half.
const SETTLED = 0.25;

// It pauses often, so that the page answers while a long dump is read.
/** @type {(waves: WavesData) => Promise<Dump>} */
async function readDump(waves) {
  /** @type {Dump} */
  const dump = { signals: [], byPath: new Map(), start: Infinity, end: 0 };
  /** @type {Map<string, Changes>} */
  const byCode = new Map();
  /** @type {string[]} */
  const scopes = [];

  /** @type {(words: string[]) => void} */
  const declare = ([keyword, , third, code, name]) => {
    if (keyword === "$scope") scopes.push(third);
    if (keyword === "$upscope") scopes.pop();
    if (keyword !== "$var") return;
    const changes = byCode.get(code) ?? { times: [], values: [] };
    byCode.set(code, changes);
    const signal = { ...changes, ...waves.signals[dump.signals.length], scope: scopes.slice(1).join("."), name, width: Number(third) };
    dump.signals.push(signal);
    dump.byPath.set(`${signal.scope}.${name}`, signal);
  };
  /** @type {(line: string) => void} */
  const readLine = (line) => {
    if (line[0] === "$") return declare(line.split(" "));
    if (line[0] === "#") {
      dump.end = Number(line.slice(1)) / UNITS_PER_CYCLE;
      dump.start = Math.min(dump.start, dump.end);
      return;
    }
    const blank = line.indexOf(" ");
    const changes = present(byCode.get(line.slice(blank < 0 ? 1 : blank + 1)));
    changes.times.push(dump.end);
    changes.values.push(blank < 0 ? line[0] : line.slice(1, blank));
  };

  const reader = unpack(waves.vcd).pipeThrough(new TextDecoderStream()).getReader();
  let [unfinished, paused] = ["", performance.now()];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (unfinished + piece.value).split("\n");
    unfinished = present(lines.pop());
    lines.forEach(readLine);
    if (performance.now() - paused < 30) continue;
    await new Promise((resume) => setTimeout(resume));
    paused = performance.now();
  }
  dump.end = Math.max(Math.floor(dump.end), dump.start + 1);
  return dump;
}

// How many of the first `count` pass a test that only the early ones do.
/** @type {(count: number, isEarly: (index: number) => boolean) => number} */
function countEarly(count, isEarly) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isEarly(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The last change at or before that time, or else the first.
/** @type {(changes: {times: number[]}, time: number) => number} */
const changeAt = ({ times }, time) => Math.max(0, countEarly(times.length, (index) => times[index] <= time) - 1);

// In the cycle that starts at that time.
/** @type {<Value>(changes: {times: number[], values: Value[]}, time: number) => Value} */
const valueAt = (changes, time) => changes.values[changeAt(changes, time + SETTLED)];

/** @type {(signal: Signal, value: string, radix?: Radix | "") => string} */
function valueText(signal, value, radix = "") {
  if (signal.radix === "name" || value === "z") return value;
  if (signal.names.length > 0) return signal.names[parseInt(value, 2)] ?? String(parseInt(value, 2));
  const wanted = signal.width === 1 ? "binary" : radix || signal.radix;
  if (wanted === "binary") return signal.width <= 32 ? value.padStart(signal.width, "0") : value;
  return wanted === "hex" ? `0x${BigInt(`0b${value}`).toString(16)}` : BigInt(`0b${value}`).toString();
}

/** @type {(dump: Dump) => Signal} */
const cycleCounter = (dump) => present(dump.byPath.get("clock.cycle"));

// Under --waves-wait 0 the counter stands still in a wait, and time goes on.
/** @type {(dump: Dump, time: number) => number} */
function cycleAt(dump, time) {
  const counter = cycleCounter(dump);
  const change = changeAt(counter, time);
  return parseInt(counter.values[change], 2) + Math.floor(time - counter.times[change]);
}

// A cycle that was left out of a wait is at that wait's end. One outside the dump has no time.
/** @type {(dump: Dump, cycle: number) => number | null} */
function timeOfCycle(dump, cycle) {
  const { times, values } = cycleCounter(dump);
  const change = countEarly(values.length, (index) => parseInt(values[index], 2) <= cycle) - 1;
  if (change < 0) return null;
  const time = times[change] + cycle - parseInt(values[change], 2);
  if (change + 1 < times.length) return Math.min(time, times[change + 1] - 1);
  return time <= dump.end ? Math.min(time, dump.end - 1) : null;
}
