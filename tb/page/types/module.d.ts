// The part of Emscripten's interface that runs pagewave, in a worker or under Node.

interface FileStream {
  node: { size: number };
  tty: { ops: { put_char: (tty: unknown, byte: number | null) => void } };
}

type ReadStream = (stream: FileStream, buffer: unknown, offset: number, length: number, position: number) => number;

interface Files {
  filesystems: { NODEFS: object; WORKERFS: { stream_ops: { read: ReadStream } } };
  mkdirTree: (path: string) => void;
  mount: (kind: object, options: object, path: string) => void;
  chdir: (path: string) => void;
  symlink: (target: string, path: string) => void;
  writeFile: (path: string, text: string) => void;
  readFile: (path: string, options: { encoding: "utf8" }) => string;
  getStream: (descriptor: number) => FileStream;
}

type StartPagewave = (options: {
  instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => object;
  onExit?: (status: number) => void;
  print?: (line: string) => void;
  stdout?: (byte: number) => void;
  stderr?: (byte: number) => void;
}) => Promise<{ FS: Files; callMain: (words: string[]) => void }>;

// One command, and the files that it reads and writes.
interface Job {
  words: string[];
  files: Record<string, string>;
  trace: File | null;
  output: string | null;
}

interface Progress {
  text?: string;
  shareRead?: number; // of the trace
}

interface Finished {
  status: number;
  printed: string;
  complaints: string;
  output: string;
}

type ToWorker = { wasm: ArrayBuffer } | { job: Job };
type FromWorker = { progress: Progress } | { finished: Finished };
