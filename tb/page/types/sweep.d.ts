// What sweep_page() in report.cpp writes, and the views that settings.js takes of it.

interface PageData {
  activities: string[]; // what a cycle can be spent on
  commands: string[];
  points: Point[];
  tlbOptions: string[];
  library: string;
  notice: string;
}

type Setting = string | number | boolean | null;

// The options that tell one point from another.
interface Settings {
  trace: string;
  policy: string;
  frames: number;
  [option: string]: Setting;
}

// One run. A figure is null if it was not asked for, or cannot be known.
interface Point {
  settings: Settings;
  faults: number;
  references: number;
  tlbHits: number;
  lruCurve: [frames: number, faults: number][] | null;
  opt: number | null; // its faults
  cycles: number[]; // for each activity
  clockMhz: number;
  misses: Record<string, number>; // in each further TLB and each cache
  busy: number; // the CPU's utilisation, from 0 to 1
  killed: number; // processes
  anomaly: boolean | null; // Belady's
  oracle: boolean;
  userRtl: string | null;
  bits: number | null;
  area: number | null; // in the library's units
  realArea: number | null; // in mm²
  node: number | null; // in nm
  fpga?: Fpga;
}

// The "fpga" object of docs/cost.md.
interface Fpga {
  device: string;
  luts: number | null;
  flip_flops: number | null;
  block_rams: number | null;
  mhz: number | null;
  shortage: string | null;
  capacity: { logic_cells: number; block_rams: number };
}

interface Slice {
  shown: Point[];
  caption: string;
}

interface SweptAxis {
  option?: string; // none for a key of a policy or a workload
  name: string;
  title: string;
  slice: () => Slice;
  valueOf: (point: Point) => number;
  seriesOf: (point: Point) => string;
}
