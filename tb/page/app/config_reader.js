// Fills the forms from a config file. What they cannot hold is refused, and never dropped.
/* exported exerciseOfConfig */

/** @type {(value: TomlValue) => value is TomlTable} */
const isTomlTable = (value) => typeof value === "object" && !Array.isArray(value);

// A number keeps the radix in which the file wrote it, which the parser does not tell.
/** @type {(key: string, value: TomlValue, source: string) => string} */
function typedForm(key, value, source) {
  if (Array.isArray(value)) return value.map((each) => typedForm(key, each, source)).join(",");
  if (isTomlTable(value)) throw new Error(`${key} cannot be a table. Give it a value.`);
  if (typeof value === "boolean") return value ? "1" : "0";
  const spellings = typeof value === "bigint" ? [...source.matchAll(/([\w-]+)\s*=\s*\[?\s*(0x[\da-f]+|0b[01]+)\b/gi)] : [];
  return spellings.find(([, name, digits]) => name === key && BigInt(digits) === value)?.[2] ?? String(value);
}

/** @type {(start: TomlTable, source: string) => Exercise["start"]} */
function gridsOfStart(start, source) {
  /** @type {(grid: string, table: TomlTable) => Typed} */
  const rowOf = (grid, table) => Object.fromEntries(Object.entries(table).map(([key, value]) => {
    if (!GRIDS[grid].columns.includes(key.toLowerCase())) throw new Error(`[start] has a key ${key}, which the grids lack. Check its spelling.`);
    if (key === "rights" && value === "") return [key, "-"]; // an empty cell would grant them all
    if (typeof value === "string" && !(value.trim() && tomlValue(value).startsWith('"'))) throw new Error(`[start] has ${key} = "${value}". Give a number with no quotes.`);
    return [key.toLowerCase(), typedForm(key, value, source)];
  }));
  /** @type {Exercise["start"]} */
  const grids = { values: [rowOf("values", Object.fromEntries(Object.entries(start).filter(([key]) => key === "values" || !Object.hasOwn(GRIDS, key))))] };
  for (const [name, value] of Object.entries(start).filter(([key]) => Object.hasOwn(GRIDS, key))) {
    const items = Array.isArray(value) ? value : [value];
    const bareKey = name.startsWith("l") ? "address" : "page";
    grids[name] = name === "memory"
      ? items.flatMap((item) => typedForm(name, item, source).split("\n")).map((line) => line.split("#")[0].trim()).filter(Boolean)
        .map((line) => ({ at: line.split(":")[0], bytes: line.split(":").slice(1).join(":").trim() }))
      : items.map((item) => rowOf(name, isTomlTable(item) ? item : { [bareKey]: item }));
  }
  return grids;
}

/** @type {(source: string) => Exercise} */
function exerciseOfConfig(source) {
  /** @type {Exercise} */
  const exercise = { options: {}, start: {}, traceName: "" };
  /** @type {(table: TomlTable, tableName: string) => void} */
  const take = (table, tableName) => {
    for (const [key, value] of Object.entries(table)) {
      const bare = key.toLowerCase().replaceAll("_", "-").replace(/^workloads$/, "workload").replace(/^trace$/, "traces");
      const name = optionNamed(`${tableName}-${bare}`) ? `${tableName}-${bare}` : bare;
      if (isTomlTable(value)) {
        if (key === "start" && !tableName) exercise.start = gridsOfStart(value, source);
        else take(value, bare);
        continue;
      }
      const typed = typedForm(key, value, source);
      if (["traces", "workload"].includes(name) && Array.isArray(value) && value.length > 1) throw new Error(`it has several ${key}, and the page runs one. Use the pagewave program.`);
      if (name === "format-version" && typed !== "1") throw new Error("it needs a newer pagewave.");
      if (name in exercise.options) throw new Error(`${name} is given twice; keep one.`);
      if (name === "traces") exercise.traceName = present(typed.split("/").at(-1));
      else if (optionNamed(name)) exercise.options[name] = typed;
      // The page always draws the waveform.
      else if (name !== "format-version" && name !== "waves") throw new Error(`the page has no option ${key}. Check its spelling, or use the pagewave program.`);
    }
  };
  take(smolToml.parse(source, { integersAsBigInt: true }), "");
  return exercise;
}
