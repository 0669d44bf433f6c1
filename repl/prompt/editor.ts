// The line editor: the keys of Emacs and of readline, a history of whole inputs, a search in it, and completion.
import { printLine, printText } from "../io/terminal.ts";
import { ctrl, type Input } from "./input.ts";
import { Screen } from "./screen.ts";

/** What `edit` gives for an input that Ctrl-C has dropped. */
export const DROPPED = Symbol("dropped");

/** The words that could complete a text, each in full, and the part of them that has been typed. */
export type Completer = (before: string) => { typed: string; words: readonly string[] };

/** The keys that send escape sequences, as the control keys that do the same. */
const ALIASES: Readonly<Record<string, string>> = {
  "[A": ctrl("p"),
  "[B": ctrl("n"),
  "[C": ctrl("f"),
  "[D": ctrl("b"),
  "[H": ctrl("a"),
  "[F": ctrl("e"),
  "[1~": ctrl("a"),
  "[4~": ctrl("e"),
  "[1;5C": "\x1bf",
  "[1;5D": "\x1bb",
};

const DELETE = "\x1b[3~";
const BACKSPACES = ["\x7f", ctrl("h")];

function isTyped(key: string): boolean {
  return key >= " " && key !== "\x7f";
}

function commonPrefix(words: readonly string[]): string {
  return words.reduce((prefix, word) => {
    while (!word.startsWith(prefix)) prefix = prefix.slice(0, -1);
    return prefix;
  });
}

/** Edits one input after another. */
export class Editor {
  readonly #screen = new Screen();
  /** The text on each side of the cursor. */
  #before = "";
  #after = "";
  /** The position in the history of the input that is shown; its length for the new one, which is kept aside. */
  #position = 0;
  #draft = "";
  #prompt?: string;

  constructor(readonly input: Input, readonly history: readonly string[], readonly complete: Completer) {}

  get #text(): string {
    return this.#before + this.#after;
  }

  #moveTo(cursor: number): void {
    const text = this.#text;
    this.#before = text.slice(0, cursor);
    this.#after = text.slice(cursor);
  }

  #draw(prompt = this.#prompt!): void {
    this.#screen.draw(prompt, this.#text, this.#before.length);
  }

  /** Draws the input again, after the screen has been used for something else. */
  redraw(): void {
    this.#screen.forget();
    if (this.#prompt !== undefined) this.#draw();
  }

  /** Leaves the input on the screen, and moves below it. */
  #leave(): void {
    this.#screen.draw(this.#prompt!, this.#text, this.#text.length);
    this.#screen.finish();
  }

  #recall(position: number): void {
    if (position < 0 || position > this.history.length) return;
    if (this.#position === this.history.length) this.#draft = this.#text;
    this.#position = position;
    this.#before = this.history[position] ?? this.#draft;
    this.#after = "";
  }

  /** Up or Down: through the history, except within an input of several lines whose end the cursor has left. */
  #moveVertically(step: number): void {
    const lines = this.#text.split("\n");
    const above = this.#before.split("\n");
    const target = above.length - 1 + step;
    const isBrowsing = this.#after === "" && this.#text === this.history[this.#position];
    if (isBrowsing || target < 0 || target >= lines.length) return this.#recall(this.#position + step);
    const start = lines.slice(0, target).reduce((offset, line) => offset + line.length + 1, 0);
    this.#moveTo(start + Math.min(above.at(-1)!.length, lines[target].length));
  }

  /** Ctrl-R: shows the latest input that contains what is typed. Returns the key that ended the search. */
  async #search(): Promise<string | undefined> {
    const start = this.#position;
    let query = "";
    let isFound = true;
    while (true) {
      this.#draw(`(${isFound ? "" : "failed "}search '${query}') `);
      const key = await this.input.key();
      if (key === ctrl("g")) this.#recall(start);
      if (key === undefined || !(isTyped(key) || BACKSPACES.includes(key) || key === ctrl("r"))) return key;
      if (isTyped(key)) query += key;
      if (BACKSPACES.includes(key)) query = query.slice(0, -1);
      const latest = key === ctrl("r") ? this.#position - 1 : this.history.length;
      const found = this.history.findLastIndex((input, i) => i <= latest && input.includes(query));
      isFound = found >= 0;
      if (isFound) this.#recall(found);
    }
  }

  /** Tab: completes as far as all the words agree, and lists them if that is no further. */
  #completeWord(): void {
    const { typed, words } = this.complete(this.#before);
    const isPasted = this.input.waiting !== "";
    if (/(^|\n)\s*$/.test(this.#before) || (isPasted && words.length !== 1)) this.#before += "\t";
    else if (words.length > 0 && commonPrefix(words) !== typed) this.#before += commonPrefix(words).slice(typed.length);
    else if (words.length > 1) {
      this.#leave();
      printLine(words.join("  "));
    }
  }

  /** The length of what a pattern matches just before the cursor, or just after it. */
  #behind(pattern: RegExp): number {
    return this.#before.match(pattern)?.[0].length ?? 0;
  }

  #ahead(pattern: RegExp): number {
    return this.#after.match(pattern)?.[0].length ?? 0;
  }

  #press(key: string): void {
    const cursor = this.#before.length;
    const eraseBehind = (pattern: RegExp): void => {
      this.#before = this.#before.replace(pattern, "");
    };
    const eraseAhead = (pattern: RegExp): void => {
      this.#after = this.#after.replace(pattern, "");
    };
    const actions: Record<string, () => void> = {
      [ctrl("a")]: () => this.#moveTo(cursor - this.#behind(/[^\n]*$/)),
      [ctrl("e")]: () => this.#moveTo(cursor + this.#ahead(/^[^\n]*/)),
      [ctrl("b")]: () => this.#moveTo(cursor - this.#behind(/.$/su)),
      [ctrl("f")]: () => this.#moveTo(cursor + this.#ahead(/^./su)),
      "\x1bb": () => this.#moveTo(cursor - this.#behind(/\w*\W*$/)),
      "\x1bf": () => this.#moveTo(cursor + this.#ahead(/^\W*\w*/)),
      [ctrl("p")]: () => this.#moveVertically(-1),
      [ctrl("n")]: () => this.#moveVertically(1),
      [BACKSPACES[0]]: () => eraseBehind(/.$/su),
      [BACKSPACES[1]]: () => eraseBehind(/.$/su),
      [ctrl("w")]: () => eraseBehind(/\S*\s*$/),
      [ctrl("u")]: () => eraseBehind(/[^\n]*$/),
      [ctrl("d")]: () => eraseAhead(/^./su),
      [DELETE]: () => eraseAhead(/^./su),
      [ctrl("k")]: () => eraseAhead(/^[^\n]*/),
      [ctrl("l")]: () => {
        printText("\x1b[H\x1b[2J");
        this.#screen.forget();
      },
      "\t": () => this.#completeWord(),
    };
    const alias = key.startsWith("\x1b") ? ALIASES[key.slice(1).replace(/^O/, "[")] : undefined;
    actions[alias ?? key]?.();
  }

  /** The next input; DROPPED after Ctrl-C, and undefined after Ctrl-D or at the end of the input. */
  async edit(prompt: string): Promise<string | typeof DROPPED | undefined> {
    this.#prompt = prompt;
    this.#before = "";
    this.#after = "";
    this.#position = this.history.length;
    while (true) {
      // Pasted text is drawn once, when it has all been taken.
      if (this.input.waiting === "") this.#draw();
      let key = await this.input.key();
      if (key === ctrl("r")) key = await this.#search();
      const isEnd = key === undefined || (key === ctrl("d") && this.#text === "");
      if (isEnd || key === "\n" || key === ctrl("c")) {
        this.#leave();
        this.#prompt = undefined;
        if (isEnd) return undefined;
        return key === "\n" ? this.#text : DROPPED;
      }
      if (isTyped(key!)) this.#before += key;
      else this.#press(key!);
    }
  }
}
