// Runs commands away from the page, each in a new instance of the module, since SystemC elaborates
// only once. Emscripten's own script comes before this one.
/* global startPagewave */

/** @type {Promise<WebAssembly.Module>} */
let compiled;

/** @type {(message: FromWorker) => void} */
const tell = (message) => postMessage(message);

// ProgressLine starts each of its lines with these, and standard error counts as a terminal.
const ERASE_LINE = "\r\x1b[K";

/** @type {(files: Files) => () => string} */
function listenToErrors(files) {
  /** @type {number[]} */
  const bytes = [];
  const text = () => new TextDecoder().decode(Uint8Array.from(bytes));
  const { tty } = files.getStream(2);
  tty.ops = {
    ...tty.ops,
    put_char(_, byte) {
      if (byte !== 13) return void (byte !== null && bytes.push(byte));
      // A line of progress is whole only when the next begins.
      const start = bytes.lastIndexOf(13);
      if (start >= 0) {
        const line = new TextDecoder().decode(Uint8Array.from(bytes.slice(start))).slice(ERASE_LINE.length);
        if (!line.includes("\n")) bytes.length = start;
        if (line && !line.includes("\n")) tell({ progress: { text: line } });
      }
      bytes.push(byte);
    },
  };
  return () => text().replaceAll(ERASE_LINE, "");
}

// The file is read from the user's disk as it is needed.
/** @type {(files: Files, trace: File) => void} */
function mountTrace(files, trace) {
  const { WORKERFS } = files.filesystems;
  const { read } = WORKERFS.stream_ops;
  WORKERFS.stream_ops.read = (stream, buffer, offset, length, position) => {
    tell({ progress: { shareRead: Math.min(1, (position + length) / stream.node.size) } });
    return read(stream, buffer, offset, length, position);
  };
  files.mkdirTree("/dropped");
  files.mount(WORKERFS, { blobs: [{ name: "trace", data: trace }] }, "/dropped");
  files.symlink("/dropped/trace", trace.name);
}

/** @type {(job: Job) => Promise<Finished>} */
async function runJob({ words, files, trace, output }) {
  const module = await compiled;
  let [status, printed] = [1, ""];
  const { FS, callMain } = await new Promise((resolve, reject) => {
    startPagewave({
      instantiateWasm: (imports, receive) => (WebAssembly.instantiate(module, imports).then(receive, reject), {}),
      print: (line) => (printed += `${line}\n`),
      onExit: (code) => (status = code),
    }).then(resolve, reject);
  });
  FS.mkdirTree("/exercise");
  FS.chdir("/exercise");
  for (const [name, text] of Object.entries(files)) FS.writeFile(name, text);
  if (trace) mountTrace(FS, trace);
  const complaints = listenToErrors(FS);
  callMain(words);
  return { status, printed, complaints: complaints(), output: status === 0 && output ? FS.readFile(output, { encoding: "utf8" }) : "" };
}

/** @type {(event: MessageEvent<ToWorker>) => void} */
self.onmessage = ({ data: message }) => {
  if ("wasm" in message) compiled = WebAssembly.compile(message.wasm);
  else runJob(message.job).then((finished) => tell({ finished }), (error) => tell({ finished: { status: 1, printed: "", output: "",
    complaints: `The browser could not finish this run (${error?.message ?? error}). It may be too large for a page; the pagewave program has no such limit.` } }));
};
