// An exercise as the forms hold it, and as the config file and the command that say the same.
/* exported GRIDS, tomlValue, OFFERED_OPTIONS, optionNamed, CONFIG_NAME, REPORT_NAME, isFilled,
   configText, commandLine, explainFailure */

const CONFIG_NAME = "exercise.toml";
const REPORT_NAME = "exercise.html";

// The others name files, or need tools that a browser lacks.
const OFFERED_OPTIONS = data.catalogue.options.filter(({ name }) => !["config", "waves", "rtl-dir", "lockstep"].includes(name));
/** @type {(name: string) => OptionText | undefined} */
const optionNamed = (name) => OFFERED_OPTIONS.find((option) => option.name === name);

/** @type {(name: string) => Grid} */
const cacheGrid = (name) => ({
  title: `${name} cache`, columns: ["set", "tag", "address", "dirty", "valid"],
  help: "Its lines, from the least recently used. Give a set and a tag, or a physical address.",
});
// The parts of [start]. That of "values" holds its keys that are not tables.
/** @type {Record<string, Grid>} */
const GRIDS = {
  pages: { title: "Page table", columns: ["page", "frame", "valid", "r", "m", "rights", "loaded", "used", "history", "process"],
           help: "The pages in memory. Only page and frame are needed. Rights are letters of rwx, loaded and used are times, and history is a register, as 0b0110." },
  tlb: { title: "TLB", columns: ["page", "set", "tag", "frame", "valid", "process"], help: "From the least recently used. Give a page, or a set and a tag." },
  l1i: cacheGrid("L1I"), l1: cacheGrid("L1"), l2: cacheGrid("L2"), l3: cacheGrid("L3"),
  values: { title: "Other facts", columns: ["free", "hand", "time", "root"], hasOneRow: true,
            help: "The free frames in order, the frame under the clock's hand, the time of the first reference, and the address of a root table in the dump." },
  memory: { title: "Dump of memory", columns: ["at", "bytes"], help: "An address in hex, or \"page 3\"; then hex, in which a group of digits is one little-endian word." },
  pte: { title: "Layout of a PTE in the dump", columns: ["valid", "frame", "read", "write", "execute", "r", "m"], hasOneRow: true, help: "The bit of each field, and for the frame its bits, as 7:0." },
};

/** @type {(row: Typed) => [string, string][]} */
const filledEntries = (row) => Object.entries(row).flatMap(([name, typed]) => (typed?.trim() ? [[name, typed.trim()]] : []));
/** @type {(row: Typed) => boolean} */
const isFilled = (row) => filledEntries(row).length > 0;

/** @type {(text: string) => string} */
const tomlString = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");
/** @type {(typed: string) => string} */
const tomlValue = (typed) => (/^(0x[\da-f]+|0b[01]+|0|[1-9]\d*|true|false)$/i.test(typed) ? typed.replace(/^0[XB]|^true$|^false$/i, (start) => start.toLowerCase()) : tomlString(typed));
// 03 is the same in every radix, but 010 is not.
/** @type {(row: Typed) => string} */
const tomlRow = (row) => `{ ${filledEntries(row).map(([name, typed]) => `${name} = ${tomlValue(name === "history" ? typed : typed.replace(/^0+(?=\d$)/, ""))}`).join(", ")} }`;

/** @type {(exercise: Exercise) => [string, string][]} */
const givenOptions = ({ options, traceName }) => filledEntries(options).filter(([name]) => name !== "refs" || !traceName);

// Each line, with the place in the form that it comes from.
/** @type {(name: string, rows: Typed[]) => [line: string, origin: string][]} */
function gridLines(name, rows) {
  const { title } = GRIDS[name];
  if (!rows.some(isFilled)) return [];
  if (name === "pte") return [[`pte = ${tomlRow(rows[0])}`, title]];
  if (name === "values") {
    return filledEntries(rows[0]).map(([key, typed]) =>
      [`${key} = ${key === "free" ? `[${typed.split(/[\s,]+/).filter(Boolean).map(tomlValue).join(", ")}]` : tomlValue(typed)}`, title]);
  }
  /** @type {(line: (row: Typed) => string) => [string, string][]} */
  const lines = (line) => rows.flatMap((row, index) => (isFilled(row) ? [[line(row), `${title}, row ${index + 1}`]] : []));
  if (name === "memory") return [['memory = """', title], ...lines((row) => tomlString(`${row.at ?? ""}: ${row.bytes ?? ""}`.trim()).slice(1, -1)), ['"""', title]];
  return [[`${name} = [`, title], ...lines((row) => `  ${tomlRow(row)},`), ["]", title]];
}

// A dash would make the name an option, or standard input.
/** @type {(name: string) => string} */
const asOperand = (name) => (name.startsWith("-") ? `./${name}` : name);

/** @type {(exercise: Exercise) => ConfigText} */
function configText(exercise) {
  const start = Object.keys(GRIDS).flatMap((name) => gridLines(name, exercise.start[name] ?? []));
  const lines = [
    ["format-version = 1", ""],
    ...(exercise.traceName ? [[`traces = [${tomlString(asOperand(exercise.traceName))}]`, ""]] : []),
    ...givenOptions(exercise).map(([name, typed]) => [`${name} = ${/^(0|[1-9]\d{0,17})$/.test(typed) ? typed : tomlString(typed)}`, ""]),
    ...(start.length > 0 ? [["", ""], ["[start]", ""], ...start] : []),
  ];
  return { text: lines.map(([line]) => `${line}\n`).join(""), origins: lines.map(([, origin]) => origin) };
}

/** @type {(word: string) => string} */
const shellWord = (word) => (/^[\w.,:=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

// `over` are options that replace the exercise's own. A start has no options, so it needs the file.
/** @type {(command: string, exercise: Exercise, over: Record<string, string>) => string} */
function commandLine(command, exercise, over) {
  const needsFile = Object.values(exercise.start).some((rows) => rows?.some(isFilled));
  /** @type {(name: string) => boolean} */
  const applies = (name) => !(name in over) && !(command === "sweep" && (name.startsWith("waves") || name === "memory"));
  const options = [...(needsFile ? [["config", CONFIG_NAME]] : givenOptions(exercise).filter(([name]) => applies(name))), ...Object.entries(over)];
  const words = options.flatMap(([name, value]) => {
    if (optionNamed(name)?.placeholder === "") return [value === "1" ? `--${name}` : `--${name}=${value}`];
    return value.startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, value];
  });
  return ["pagewave", command, ...(exercise.traceName && !needsFile ? [asOperand(exercise.traceName)] : []), ...words].map(shellWord).join(" ");
}

// The program speaks of a file and of options, where the user sees a form.
/** @type {(complaints: string, config: ConfigText) => string} */
function explainFailure(complaints, { origins }) {
  const text = complaints.trim().replace(/^pagewave: /gm, "").replace(", with no quotes.", ". Write hex as 0x2D, and binary as 0b0110.")
    .replace(/(?:exercise\.toml|\[start\]|the config file): line (\d+): /g, (_, line) => (origins[line - 1] ? `${origins[line - 1]}: ` : ""))
    .replace("use 'pagewave sweep'", "use Compare");
  return /--(?!refs|frames|policy|format)[a-z]/.test(text) ? `${text}\nIn this page, each --option is a field under "The machine".` : text;
}
