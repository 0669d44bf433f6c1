// Standard output, standard error and the progress line.
import { describeError, exitCode, Located } from "../../dsl/errors.ts";
import { cannotWrite } from "../../dsl/input/files.ts";
import type { Output } from "../../dsl/session.ts";
import { InputError } from "../../lib/errors.ts";
import { StageClock } from "./time_left.ts";

const encoder = new TextEncoder();

/** Work shorter than this many milliseconds shows no progress. */
const QUIET = 400;

/** Writes all of a text to a file or a stream. */
export function writeAll(target: { writeSync(bytes: Uint8Array): number }, text: string): void {
  for (let bytes = encoder.encode(text); bytes.length > 0;) bytes = bytes.subarray(target.writeSync(bytes));
}

/** Standard output cannot be written. */
export class OutputFailed extends InputError {
  /** Whether the reader has simply gone, as `head` does. */
  readonly isQuiet: boolean;

  constructor(cause: unknown) {
    super(cannotWrite("standard output", cause).message);
    this.isQuiet = cause instanceof Deno.errors.BrokenPipe;
  }
}

/** Writes results. */
export function printText(text: string): void {
  try {
    writeAll(Deno.stdout, text);
  } catch (error) {
    throw new OutputFailed(error);
  }
}

/** Writes a line of results. */
export function printLine(text: string): void {
  printText(`${text}\n`);
}

/** Writes to standard error. If even that fails, there is nowhere left to say so. */
export function printNote(text: string): void {
  try {
    writeAll(Deno.stderr, text);
  } catch {
    return;
  }
}

/** The failure of standard output behind an error, if that is what it is. */
export function outputFailure(thrown: unknown): OutputFailed | undefined {
  const error = thrown instanceof Located ? thrown.error : thrown;
  return error instanceof OutputFailed ? error : undefined;
}

/** Reports an error that ends the program, and gives the exit code. */
export function reportFatal(thrown: unknown): number {
  const failure = outputFailure(thrown);
  if (failure?.isQuiet) return 0;
  printError(describeError(failure ?? thrown));
  return exitCode(thrown);
}

const COLOURS = { red: 31, cyan: 36, dim: 2 } as const;

/** Text in a colour, if the stream is a terminal and NO_COLOR is not set. */
export function paint(text: string, colour: keyof typeof COLOURS, stream: { isTerminal(): boolean }): string {
  return stream.isTerminal() && !Deno.noColor && Deno.env.get("TERM") !== "dumb"
    ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m`
    : text;
}

/** Writes an error message, with its first line in red. */
export function printError(message: string): void {
  printNote(`${message.replace(/.*/, (line) => paint(line, "red", Deno.stderr))}\n`);
}

/**
 * One line on standard error that names the stage of long work. Off a terminal it is shown only if `always`, every few
 * seconds.
 */
export class ProgressLine {
  readonly #live = Deno.stderr.isTerminal();
  readonly #clock = new StageClock();
  #started = Date.now();
  #due = 0;
  #shown = false;

  constructor(readonly always = false) {}

  /** Starts the clock again. */
  restart(): void {
    this.#started = Date.now();
  }

  readonly update = (stage: string, fraction?: number): void => {
    if (!this.#live && !this.always) return;
    const now = Date.now();
    this.#clock.note(now / 1000, stage, fraction);
    if (now < this.#started + QUIET || now < this.#due) return;
    this.#due = now + (this.#live ? 100 : 2000);
    const line = `[${((now - this.#started) / 1000).toFixed(0)} s] ${this.#clock.text(fraction)}`;
    this.#shown = this.#live;
    printNote(this.#live ? `\r\x1b[K${paint(line.slice(0, 78), "dim", Deno.stderr)}` : `${line}\n`);
  };

  /** Removes the line, before something else is written. */
  clear(): void {
    if (this.#shown) printNote("\r\x1b[K");
    this.#shown = false;
  }

  /** The output of a script, which clears the line first. */
  readonly output: Output = {
    print: (text) => {
      this.clear();
      printLine(text);
    },
    warn: (text) => {
      this.clear();
      printNote(`${text}\n`);
    },
  };
}
