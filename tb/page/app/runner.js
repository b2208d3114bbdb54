// Has a worker run pagewave, and shows how far it has got.
/* exported makeRunner */

const wasmBytes = new Response(unpack(data.wasm)).arrayBuffer();
const workerUrl = URL.createObjectURL(new Blob([data.worker], { type: "text/javascript" }));
const MILLISECONDS_BEFORE_PROGRESS = 250;

/** @type {Worker | null} */
let idleWorker = null;

/** @type {(wasm: ArrayBuffer) => Worker} */
function takeWorker(wasm) {
  const worker = idleWorker ?? new Worker(workerUrl);
  if (!idleWorker) worker.postMessage({ wasm });
  idleWorker = null;
  return worker;
}

// It runs one job at a time, and puts what `show` makes of it into `output`. While that is out of
// date it is dimmed, and a job that fails or is stopped leaves no old answer behind.
/** @type {(output: HTMLElement) => Runner} */
function makeRunner(output) {
  /** @type {Worker | null} */
  let busyWorker = null;
  let [latest, timer] = [0, 0];
  const bar = html("progress", { "aria-label": "progress" });
  const words = html("span");

  const stop = () => {
    latest++;
    busyWorker?.terminate();
    busyWorker = null;
    clearTimeout(timer);
    status.hidden = true;
    output.removeAttribute("aria-busy");
  };
  /** @type {(node: HTMLElement) => void} */
  const showInstead = (node) => {
    stop();
    output.replaceChildren(node);
  };
  const status = html("div", { class: "controls progress", hidden: "" }, bar, words, button("Stop", () =>
    showInstead(section("Stopped", html("p", {}, "There is no answer, since the run did not end."), button("Run again", () => again())))));
  let again = () => {};

  /** @type {(progress: Progress) => void} */
  const showProgress = ({ text, shareRead }) => {
    const [, done, all] = text?.match(/(\d+) of (\d+)/) ?? [];
    if (text) words.textContent = text.replace(/\d{4,}/g, (digits) => exact(Number(digits)));
    if (all) bar.value = Number(done) / Number(all);
    // A policy that reads the whole trace first has more to do at its end.
    else if (shareRead === 1) bar.removeAttribute("value");
    else if (shareRead !== undefined) bar.value = shareRead;
  };

  /** @type {(job: Job, show: (finished: Finished) => Child[]) => Promise<void>} */
  const run = async (job, show) => {
    stop();
    const number = latest;
    again = () => run(job, show);
    output.setAttribute("aria-busy", "true");
    words.textContent = "Running…";
    bar.removeAttribute("value");
    timer = setTimeout(() => (status.hidden = false), MILLISECONDS_BEFORE_PROGRESS);
    const wasm = await wasmBytes;
    if (number !== latest) return;
    const worker = (busyWorker = takeWorker(wasm));
    worker.onerror = (event) => showInstead(notice(`This browser cannot run the model (${event.message}). Try a newer one.`));
    /** @type {(event: MessageEvent<FromWorker>) => void} */
    worker.onmessage = ({ data: message }) => {
      if (number !== latest) return;
      if ("progress" in message) return showProgress(message.progress);
      idleWorker?.terminate();
      [idleWorker, busyWorker] = [worker, null];
      stop();
      output.replaceChildren(...show(message.finished));
    };
    worker.postMessage({ job });
  };
  return { status, run, stop, showInstead };
}
