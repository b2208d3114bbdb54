#!/usr/bin/env node
// The page's WebAssembly as a command, with the host's files. It lies beside the module.
const fs = require("node:fs");
const path = require("node:path");

/** @type {StartPagewave} */
const startPagewave = require(path.join(__dirname, "pagewave.js"));

// Emscripten has these of its own.
const NOT_MOUNTED = ["dev", "proc"];

// The module ends the process itself, so nothing may be left waiting to be written.
/** @type {(descriptor: number) => (byte: number) => void} */
function writerTo(descriptor) {
  /** @type {number[]} */
  const bytes = [];
  process.on("exit", () => fs.writeFileSync(descriptor, Uint8Array.from(bytes)));
  return (byte) => bytes.push(byte);
}

async function runCommand() {
  const compiled = await WebAssembly.compile(fs.readFileSync(path.join(__dirname, "pagewave.wasm")));
  const { FS, callMain } = await startPagewave({
    instantiateWasm: (imports, receive) => (WebAssembly.instantiate(compiled, imports).then(receive), {}),
    stdout: writerTo(1),
    stderr: writerTo(2),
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
