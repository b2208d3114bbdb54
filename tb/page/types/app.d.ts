// What scripts/web_parts/make_page.py writes into the page, and the state of that page.

interface PageData {
  catalogue: Catalogue;
  exercises: Preset[];
  rules: Preset[];
  tour: Preset[];
  worker: string; // its source
  wasm: string; // packed, like the next
  licences: string;
}

// As catalogue_command.cpp prints it.
interface Catalogue {
  options: OptionText[];
  policies: { name: string; summary: string; keys: { name: string; fallback: string; help: string }[] }[];
  quizzes: { name: string; policies: string[] }[];
}

interface OptionText {
  name: string;
  placeholder: string; // empty for a flag
  fallback: string;
  help: string;
  group: string;
}

interface Preset {
  name: string;
  title: string;
  about: string;
  toml: string;
}

type Typed = Record<string, string | undefined>; // values as the user typed them

interface Exercise {
  options: Typed;
  start: Record<string, Typed[] | undefined>; // the rows of each grid
  traceName: string; // if it is not empty, that file takes the place of refs
}

type ViewName = "solve" | "compare" | "quiz";

// All that a link holds.
interface Linked {
  view: ViewName;
  exercise: Exercise;
  compare: Typed;
  quiz: Typed;
}

interface AppState extends Linked {
  trace: File | null;
  rules: string; // the preset that was last chosen
}

interface Grid {
  title: string;
  help: string;
  columns: string[];
  hasOneRow?: boolean;
}

interface ConfigText {
  text: string;
  origins: string[]; // for each line, where in the form it came from
}

interface Runner {
  status: HTMLElement; // the progress, and a way to stop
  run: (job: Job, show: (finished: Finished) => Child[]) => Promise<void>;
  stop: () => void;
  showInstead: (node: HTMLElement) => void;
}

interface View {
  node: HTMLElement;
  refresh: () => void;
  leave: () => void;
}

// As quiz_as_json() writes it.
interface Quiz {
  question: TextFigure[];
  header: string[];
  given_columns: number;
  answers: string[][];
  total: string;
  command: string;
}

type TomlValue = string | number | bigint | boolean | TomlValue[] | TomlTable;
interface TomlTable {
  [key: string]: TomlValue;
}
declare const smolToml: { parse: (text: string, options: { integersAsBigInt: true }) => TomlTable };
