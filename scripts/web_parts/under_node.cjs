#!/usr/bin/env node
// The page's WebAssembly as a command, with the host's files. It lies beside the module.
const fs = require("node:fs");
const path = require("node:path");

/** @type {StartPagewave} */
const startPagewave = require(path.join(__dirname, "pagewave.js"));

// Emscripten has these of its own.
const NOT_MOUNTED = ["dev", "proc"];

/** @type {(stream: NodeJS.WriteStream) => (byte: number) => void} */
function writerTo(stream) {
  /** @type {number[]} */
  const line = [];
  return (byte) => {
    line.push(byte & 0xff);
    if (byte === 10) stream.write(Buffer.from(line.splice(0)));
  };
}

async function runCommand() {
  const compiled = await WebAssembly.compile(fs.readFileSync(path.join(__dirname, "pagewave.wasm")));
  const { FS, callMain } = await startPagewave({
    instantiateWasm: (imports, receive) => (WebAssembly.instantiate(compiled, imports).then(receive), {}),
    stdout: writerTo(process.stdout),
    stderr: writerTo(process.stderr),
    quit: (status) => (process.exitCode = status),
  });
  for (const entry of fs.readdirSync("/", { withFileTypes: true })) {
    if (!entry.isDirectory() || NOT_MOUNTED.includes(entry.name)) continue;
    FS.mkdirTree(`/${entry.name}`);
    FS.mount(FS.filesystems.NODEFS, { root: `/${entry.name}` }, `/${entry.name}`);
  }
  FS.chdir(process.cwd());
  callMain(process.argv.slice(2));
}

runCommand();
