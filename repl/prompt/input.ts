// Standard input as it arrives. It is read all the time, so that Ctrl-C is heard while the REPL is busy.

/** The character that a letter sends with Ctrl. */
export function ctrl(letter: string): string {
  return String.fromCharCode(letter.charCodeAt(0) & 31);
}

/** One key: an escape sequence, or a character. */
// deno-lint-ignore no-control-regex
const KEY = /^(?:\x1b\[[\d;]*[@-~]|\x1bO.|\x1b[^[O]|[^\x1b])/su;

/** The text that has been typed, pasted or piped, and not yet taken. */
export class Input {
  /** Line ends are "\n". */
  waiting = "";
  #hasEnded = false;
  #wake = (): void => {};

  /** On a terminal, `onSignalKey` hears Ctrl-C and Ctrl-Z at once. It returns true if the key needs nothing more. */
  constructor(readonly onSignalKey?: (key: string) => boolean) {
    this.#read().catch(() => {}).finally(() => {
      this.#hasEnded = true;
      this.#wake();
    });
  }

  async #read(): Promise<void> {
    const decoder = new TextDecoder();
    const buffer = new Uint8Array(1 << 16);
    let endedInReturn = false;
    for (let count = await Deno.stdin.read(buffer); count !== null; count = await Deno.stdin.read(buffer)) {
      const text = decoder.decode(buffer.subarray(0, count), { stream: true });
      this.#add(text.slice(endedInReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n"));
      endedInReturn = text.endsWith("\r");
      this.#wake();
    }
  }

  #add(text: string): void {
    if (!this.onSignalKey) {
      this.waiting += text;
      return;
    }
    for (const character of text) {
      if (character === ctrl("c")) this.waiting = "";
      const isSignal = character === ctrl("c") || character === ctrl("z");
      if (!isSignal || !this.onSignalKey(character)) this.waiting += character;
    }
  }

  /** The next piece that a pattern matches, once it has arrived. At the end of the input, whatever is left. */
  async #take(pattern: RegExp): Promise<string | undefined> {
    while (!pattern.test(this.waiting) && !this.#hasEnded) await new Promise<void>((resolve) => this.#wake = resolve);
    const piece = this.waiting.match(pattern)?.[0] ?? this.waiting;
    this.waiting = this.waiting.slice(piece.length);
    return piece === "" ? undefined : piece;
  }

  /** The next key, or undefined at the end. */
  key(): Promise<string | undefined> {
    return this.#take(KEY);
  }

  /** The next line without its end, or undefined at the end of the input. */
  async line(): Promise<string | undefined> {
    return (await this.#take(/^[^\n]*\n/))?.replace(/\n$/, "");
  }
}
