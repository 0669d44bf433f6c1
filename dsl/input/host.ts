// All that the language and the table of labels need from the machine. Deno and Node provide it, and so does the page.

/** The files and the settings of a machine. */
export interface Host {
  /** Throws an error with the `code` of Node if it fails. */
  readFile(path: string): Uint8Array;
  readStandardInput(): Uint8Array;
  /** Fails like `readFile`. The flag is Node's: "wx" for a file that must be new, "a" to append, "w" to replace. */
  writeFile(path: string, text: string, flag: string): void;
  /** A file of the folder data/ that comes with ctp. */
  readShipped(name: string): Uint8Array;
  /** The path with its links resolved. */
  realPath(path: string): string;
  /** A path that a script gives, as seen from the folder of that script. */
  besideScript(script: string, path: string): string;
  variable(name: string): string | undefined;
  gunzip(bytes: Uint8Array): Uint8Array;
}

/** The parts of Node's modules that are used. Deno has them too. */
interface NodeModules {
  "node:fs": {
    readFileSync(path: string | URL): Uint8Array;
    readSync(descriptor: number, bytes: Uint8Array): number;
    realpathSync(path: string): string;
    writeFileSync(path: string, text: string, options: { flag: string }): void;
  };
  "node:path": { dirname(path: string): string; isAbsolute(path: string): boolean; join(...parts: string[]): string };
  "node:zlib": { gunzipSync(bytes: Uint8Array): Uint8Array };
}

interface Globals {
  process: {
    env: Record<string, string | undefined>;
    getBuiltinModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
  };
  Deno?: {
    readFileSync(path: string | URL): Uint8Array;
    stdin: { readSync(bytes: Uint8Array): number | null };
  };
}

const globals = globalThis as unknown as Globals;

/** Deno's own call is taken where there is one, because Node's modules take it a while to load. */
function readFile(path: string | URL): Uint8Array {
  return (globals.Deno ?? globals.process.getBuiltinModule("node:fs")).readFileSync(path);
}

/** Reads a piece of standard input, and returns its length. That is 0 at the end. */
function readPiece(bytes: Uint8Array): number {
  const { Deno, process } = globals;
  return Deno ? Deno.stdin.readSync(bytes) ?? 0 : process.getBuiltinModule("node:fs").readSync(0, bytes);
}

function readStandardInput(): Uint8Array {
  let bytes = new Uint8Array(1 << 16);
  let length = 0;
  for (let count = readPiece(bytes); count > 0; count = readPiece(bytes.subarray(length))) {
    length += count;
    if (length < bytes.length) continue;
    const larger = new Uint8Array(2 * length);
    larger.set(bytes);
    bytes = larger;
  }
  return bytes.subarray(0, length);
}

/** The sources and the bundle both lie two folders below the top of the package. */
const DATA = "../../data/";

const COMPUTER: Host = {
  readFile,
  readStandardInput,
  writeFile: (path, text, flag) => globals.process.getBuiltinModule("node:fs").writeFileSync(path, text, { flag }),
  readShipped: (name) => readFile(new URL(DATA + name, import.meta.url)),
  realPath: (path) => globals.process.getBuiltinModule("node:fs").realpathSync(path),
  besideScript(script, path) {
    const { dirname, isAbsolute, join } = globals.process.getBuiltinModule("node:path");
    return isAbsolute(path) ? path : join(dirname(script), path);
  },
  variable: (name) => globals.process.env[name],
  gunzip: (bytes) => globals.process.getBuiltinModule("node:zlib").gunzipSync(bytes),
};

/** The host in use. */
export let host: Host = COMPUTER;

/** Puts another host in place of the computer. */
export function useHost(other: Host): void {
  host = other;
}
