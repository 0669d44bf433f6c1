// Standard output, standard error and the progress line.

const encoder = new TextEncoder();

/** Work shorter than this many milliseconds shows no progress. */
const QUIET = 400;

/** Writes all of a text to a file or a stream. */
export function writeAll(target: { writeSync(bytes: Uint8Array): number }, text: string): void {
  for (let bytes = encoder.encode(text); bytes.length > 0;) bytes = bytes.subarray(target.writeSync(bytes));
}

/** Writes a line of results. If the reader has gone, as `head` does, the program ends quietly. */
export function printLine(text: string): void {
  try {
    writeAll(Deno.stdout, `${text}\n`);
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(0);
    throw error;
  }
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
  writeAll(Deno.stderr, `${message.replace(/.*/, (line) => paint(line, "red", Deno.stderr))}\n`);
}

/**
 * One line on standard error that names the stage of long work. Off a terminal it is shown only if `always`, every few
 * seconds.
 */
export class ProgressLine {
  readonly #live = Deno.stderr.isTerminal();
  #started = Date.now();
  #due = 0;
  #shown = false;

  constructor(readonly always = false) {}

  /** Starts the clock again. */
  restart(): void {
    this.#started = Date.now();
  }

  readonly update = (stage: string, fraction?: number): void => {
    const now = Date.now();
    if (now < this.#started + QUIET || now < this.#due || !(this.#live || this.always)) return;
    this.#due = now + (this.#live ? 100 : 2000);
    const line = `[${((now - this.#started) / 1000).toFixed(0)} s] ${stage}${
      fraction === undefined ? "" : `: ${Math.floor(100 * fraction)}%`
    }`;
    this.#shown = this.#live;
    writeAll(Deno.stderr, this.#live ? `\r\x1b[K${paint(line.slice(0, 78), "dim", Deno.stderr)}` : `${line}\n`);
  };

  /** Removes the line, before something else is written. */
  clear(): void {
    if (this.#shown) writeAll(Deno.stderr, "\r\x1b[K");
    this.#shown = false;
  }
}
