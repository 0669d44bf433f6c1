import { InputError } from "../../lib/errors.ts";
import { cannotWrite } from "../../dsl/input/files.ts";
import type { Entry } from "./table.ts";
import { writeAll } from "../io/terminal.ts";

const NEWLINE = 10;

/** The text with which the record of an entry begins. */
function recordStart({ input, line }: Entry): string {
  return JSON.stringify({ input, line }).slice(0, -1);
}

/**
 * A file of JSON lines that only ever grows. Its complete lines must be the records of the first entries, so a run
 * goes on after them. The one thing ever removed is the start of the next record, left by a run that was killed.
 */
export class ResultFile {
  /** The number of entries that have their record. */
  readonly done: number = 0;
  readonly #file: Deno.FsFile;

  constructor(readonly path: string, entries: readonly Entry[]) {
    let bytes: Uint8Array;
    try {
      this.#file = Deno.openSync(path, { create: true, append: true, read: true });
      // A run whose launcher was killed can still be writing. Its lines are as good as ours, so wait for them.
      if (!this.#file.tryLockSync(true)) {
        writeAll(Deno.stderr, `waiting for another run to finish with ${path}\n`);
        this.#file.lockSync(true);
      }
      bytes = this.#file.statSync().isFile ? Deno.readFileSync(path) : new Uint8Array();
    } catch (error) {
      throw cannotWrite(path, error);
    }
    const decoder = new TextDecoder();
    const refuse = (): never => {
      throw new InputError(
        `line ${
          this.done + 1
        } of ${path} is not a result for this table and shard, so the file is left as it is: choose another --out`,
      );
    };
    let start = 0;
    for (let end: number; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1, this.done++) {
      if (!isRecordOf(decoder.decode(bytes.subarray(start, end)), entries[this.done])) refuse();
    }
    if (start === bytes.length) return;
    const rest = bytes.subarray(start);
    const expected = this.done < entries.length ? new TextEncoder().encode(recordStart(entries[this.done])) : refuse();
    if (!expected.every((byte, i) => i >= rest.length || rest[i] === byte)) refuse();
    if (!isRecordOf(decoder.decode(rest), entries[this.done])) this.#file.truncateSync(start);
    else {
      this.write("");
      this.done++;
    }
  }

  /** Adds a line. */
  write(record: string): void {
    try {
      writeAll(this.#file, `${record}\n`);
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }
}

function isRecordOf(text: string, entry: Entry | undefined): boolean {
  try {
    const { input, line } = JSON.parse(text);
    return entry !== undefined && input === entry.input && line === entry.line;
  } catch {
    return false;
  }
}
