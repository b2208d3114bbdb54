// What run_page() in report.cpp writes.

interface PageData {
  trace: string;
  policy: string;
  frames: number;
  references: number;
  cycles: number[]; // for each activity
  summary: string;
  timeline: Timeline;
  stepper: Stepper | null; // null if there are too many frames to show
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

interface Stepper {
  steps: Step[];
  cutShort: boolean;
}

interface Step {
  index: string; // empty for a tick
  reference: string; // "7", "7w" or "tick"
  outcome: string;
  victim: string;
  frame: number | null; // that the reference reached
  frames: [name: string, page: string, bits: string, state: string][];
  tlb: string[]; // "page > frame", or empty
}

interface TextFigure {
  title: string;
  header: string[];
  rows: string[][];
  legend: string;
}
