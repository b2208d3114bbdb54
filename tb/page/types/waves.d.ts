// What PageDump::finish writes, and what the viewer makes of it.

type Radix = "binary" | "hex" | "decimal" | "name";

interface WavesData {
  vcd: string; // packed
  signals: { radix: Radix; names: string[] }[]; // in the order of the VCD's declarations
  shown: number[];
  chosen: boolean; // the user named those; otherwise they are all that change
  atEnd: boolean; // what matters is in the last cycles
  caption: string;
  cutShort: boolean;
}

// A time is in drawn cycles, in which a long wait is short. A cycle is the machine's own count.
interface Changes {
  times: number[];
  values: string[]; // bits, "z", or a state's name
}

interface Signal extends Changes {
  scope: string; // such as "mmu.tlb"
  name: string;
  width: number;
  radix: Radix;
  names: string[];
}

interface Dump {
  signals: Signal[];
  byPath: Map<string, Signal>;
  start: number;
  end: number;
}

// One thing that happens, in the lane above the signals. It lasts until the next one's time.
interface Happening {
  kind: string;
  label: string;
  colour: string;
}

interface Lane {
  times: number[];
  values: Happening[];
}

// What is on show.
interface WaveScene {
  dump: Dump;
  lane: Lane;
  signals: Signal[];
  radix: Radix | ""; // empty for each signal's own
  from: number;
  span: number;
  cursor: number;
}

interface WaveViewer {
  section: HTMLElement;
  // Once the dump has been read.
  ready: Promise<{ dump: Dump; lane: Lane; moveCursor: (time: number | null) => void }>;
}
