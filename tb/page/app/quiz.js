// The Quiz view: a question from `pagewave quiz`, which it marks against the key.
/* exported quizView */

// Case and blanks do not count, nor do "R=" and "M=". An empty cell means the key's dash.
/** @type {(cell: string) => string[]} */
const wordsOfCell = (cell) => cell.toLowerCase().replace(/[rm]\s*=\s*/g, " ").split(/[\s,]+/).filter((word) => word && word !== "-");

/** @type {(typed: string, key: string) => boolean} */
function isSameWord(typed, key) {
  if (key.startsWith("0x")) return /^(0x)?[\da-f]+$/.test(typed) && BigInt(`0x${typed.replace("0x", "")}`) === BigInt(key);
  if (/^\d$/.test(key)) return typed.replace("0x", "") === key;
  if (key === "miss" || key === "fault") return ["miss", "m", ...(key === "fault" ? ["fault", "f"] : [])].includes(typed);
  return typed === key || (key === "hit" && typed === "h");
}

/** @type {(typed: string, key: string) => boolean} */
function isRightAnswer(typed, key) {
  const [given, wanted] = [wordsOfCell(typed), wordsOfCell(key)];
  return given.length === wanted.length && given.every((word, index) => isSameWord(word, wanted[index]));
}

// The shape of a column's answers, which gives none of them away.
/** @type {(cells: string[]) => string} */
function shapeOfColumn(cells) {
  const longest = cells.reduce((best, cell) => (cell.length > best.length ? cell : best));
  if (longest.includes("=")) return longest.replace(/\d/g, "?");
  return cells.some((cell) => cell.startsWith("0x")) ? "hex" : "";
}

/** @type {(quiz: Quiz) => HTMLElement[]} */
function quizSheet({ question, header, given_columns: given, answers, total, command }) {
  /** @type {{box: HTMLInputElement, key: string, place: string}[]} */
  const blanks = [];
  /** @type {(key: string, place: string, column: string[]) => HTMLElement} */
  const blank = (key, place, column) => {
    const box = textBox({ "aria-label": place, placeholder: shapeOfColumn(column), size: Math.max(6, ...column.map((cell) => cell.length)) }, {}, "", () => box.removeAttribute("aria-invalid"));
    blanks.push({ box, key, place });
    return box;
  };
  const columns = header.map((_, column) => answers.map((row) => row[column]));
  const body = html("tbody", {}, ...answers.map((row, index) => html("tr", {}, html("th", { scope: "row" }, String(index + 1)),
    ...row.map((cell, column) => html("td", {}, column < given ? cell : blank(cell, `row ${index + 1}, ${header[column]}`, columns[column]))))));
  const totalBlank = labelled("How many?", blank(total.match(/\d+/)?.[0] ?? "", "the total", [""]));
  const verdict = html("p", { id: "verdict", role: "status" });

  const markAnswers = () => {
    const wrong = blanks.findIndex(({ box, key }) => !isRightAnswer(box.value, key));
    blanks.forEach(({ box }, index) => box.setAttribute("aria-invalid", String(index === wrong)));
    if (wrong < 0) return verdict.replaceChildren(`✓ All right. ${total}`);
    const { box, place } = blanks[wrong];
    verdict.textContent = `✗ The first wrong cell is ${place}${box.value.trim() ? "" : ", which is empty"}.${wrong > 0 ? ` The ${wrong} before it are right.` : ""}`;
    box.focus();
  };
  blanks.forEach(({ box }) => obeyKeys(box, { Enter: markAnswers }));
  return [
    section("Question", html("div", { class: "wording" }, ...question.map(textFigure))),
    section("Your answer", html("p", {}, "Leave a cell empty where there is nothing. h, m and f will do for hit, miss and fault, and hex needs no 0x. Enter marks it."),
      html("div", { class: "scroll sheet" }, html("table", {}, html("thead", {}, html("tr", {}, html("th", {}, "row"), ...header.map((name) => html("th", { scope: "col" }, name)))), body)),
      html("div", { class: "controls marking" }, totalBlank, button("Mark", markAnswers, { class: "primary" }), verdict),
      folded("Show the key", () => [table(header, answers), html("p", {}, `${total} This command runs the exercise:`), html("pre", { class: "command" }, command)])),
  ];
}

/** @type {(state: AppState, onChange: () => void) => View} */
function quizView(state, onChange) {
  const form = html("div", { class: "question" });
  const output = html("div", { id: "quizzed" });
  const { status, run, stop } = makeRunner(output);
  let onShow = "";

  /** @type {(quiz: Typed, focused?: string) => void} */
  const buildForm = (quiz, focused) => {
    const policies = data.catalogue.quizzes.find(({ name }) => name === quiz.kind)?.policies ?? [];
    /** @type {(key: string, names: string[], changes: Typed) => HTMLElement} */
    const choice = (key, names, changes) => menu(`quiz ${key}`, names.map((name) => [name, name]), quiz[key] || names[0], (value) => change({ ...changes, [key]: value }, `quiz ${key}`));
    /** @type {(changes: Typed, name: string) => void} */
    const change = (changes, name) => {
      buildForm(Object.assign(quiz, changes), name);
      onChange();
    };
    form.replaceChildren(field("Kind", choice("kind", data.catalogue.quizzes.map(({ name }) => name), { policy: "" }), ""),
      ...(policies.length > 1 ? [field("Policy", choice("policy", policies, {}), "")] : []),
      field("Number", textBox({ name: "quiz seed", inputmode: "numeric", size: 6 }, quiz, "seed", onChange), ""),
      button("Another question", () => change({ seed: String((Number(quiz.seed) || 0) + 1) }, "another"), { name: "another" }));
    if (focused) form.querySelector(/** @type {"input"} */ (`[name="${focused}"]`))?.focus();
  };
  /** @type {Typed | null} */
  let inForm = null;

  const refresh = () => {
    const { quiz } = state;
    quiz.kind ??= "replacement";
    quiz.seed ??= "1";
    if (inForm !== quiz) buildForm((inForm = quiz));
    const words = ["quiz", "--json", `--seed=${quiz.seed}`, ...(quiz.policy ? [`--policy=${quiz.policy}`] : []), "--", quiz.kind];
    // A look at another view must not wipe the answers.
    if (words.join(" ") === onShow) return stop();
    onShow = "";
    run({ words, files: {}, trace: null, output: null }, ({ status: exitStatus, printed, complaints }) => {
      onShow = words.join(" ");
      return exitStatus === 0 ? quizSheet(JSON.parse(printed)) : [failure(complaints.replace("pagewave: ", ""))];
    });
  };
  return { node: html("div", {}, html("section", {}, form), status, output), refresh, leave: stop };
}
