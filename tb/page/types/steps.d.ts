// What run_page() in report.cpp writes. A check that fails writes only the waves.

interface RunData {
  waves: WavesData | null;
  stepper?: StepperData | null;
  report?: RunReport;
  notices?: string[];
  trace?: string;
  commands?: string[];
  activities?: string[]; // what a cycle can be spent on
}

// Those keys of docs/results.md that the pages read.
interface RunResult {
  config: { policy: string; frames: number; tlb_entries: number; physical?: boolean };
  traces: { name: string; read_as: string; remarks?: string[] }[];
  references: number;
  page_faults: number;
  refused_references: number;
  writebacks: number;
  tlb_hits: number;
  cycles: number;
  killed_processes: number;
  caches?: Record<string, { accesses: number; misses: number }>;
  belady_anomaly?: boolean;
}

interface RunReport {
  result: RunResult;
  hasPaging: boolean;
  isAboutTranslation: boolean;
  cycles: number[]; // for each activity
  summary: string;
  timeline: Timeline;
  history: FrameHistory | null; // null if there are too many frames to show
  translation: TextFigure[]; // the references, and then the state at the end
}

interface Timeline {
  referencesPerColumn: number;
  pagesPerRow: number;
  rows: PageRow[];
  pagesInColumn: number[];
  workingSetSizes: number[]; // in windows of 1, 2, 4, ... references
}

interface PageRow {
  first: string;
  last: string;
  cells: string; // a letter a column: "." is used, and "x" faulted
}

interface TextFigure {
  title: string;
  header: string[];
  rows: string[][];
  legend: string;
}

interface NamedStep {
  index: string; // empty for a tick
  reference: string; // "7", "7w" or "tick"
  outcome: string;
}

interface FrameHistory {
  frames: string[];
  steps: (NamedStep & { victim: string; frame: number | null; pages: string[]; states: string[] })[];
  cutShort: boolean;
}

// StageRecorder::as_json. access_story.h explains a stage.
interface StepperData {
  steps: Step[];
  rows: string[][]; // which a Panel names by number
  countedFrom: number; // the cycle at which a given start has been set
  cutShort: boolean;
}

interface Step extends NamedStep {
  fields: Record<string, AddressField[] | undefined>; // by part
  stages: Stage[];
}

interface AddressField {
  name: string;
  bits: string;
  value: string;
}

interface Panel {
  header: number;
  rows: number[];
  note: string;
}

type Panels = Record<string, Panel | undefined>;

interface Stage {
  part: string;
  sentence: string;
  cycle: number;
  lane: string;
  verdict: string;
  field: string;
  changes: Panels;
  searched: number[];
  found: number | null;
}

// A stage in its place among all the steps.
interface Moment {
  step: Step;
  stage: Stage;
  panels: Panels; // of every part
  earlier: Panels; // one stage before
}

interface Stepper {
  section: HTMLElement;
  moments: Moment[];
  show: (moment: number) => void; // as if the user had chosen it
  follow: (moment: number) => void; // and tell nobody
  current: () => number;
  sayOfPlace: (words: string) => void; // until the next stage is shown
}
