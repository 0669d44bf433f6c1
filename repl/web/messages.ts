// What the page and its workers say to each other.

/** The reports that the page offers. */
export type PageTask = "pairing" | "pairing2" | "selmer" | "rank" | "integral";

/** A curve as it was typed, with its field and the time limit in seconds if they were given. */
export interface PageCurve {
  readonly input: string;
  readonly field?: string;
  readonly timeout?: number;
}

/** The systems for which a report is written out. */
export type System = "sage" | "gp" | "magma";

/** What the page asks for. */
export type PageQuestion =
  | { readonly kind: "report"; readonly curve: PageCurve; readonly task: PageTask }
  | { readonly kind: "certificate"; readonly curve: PageCurve }
  | { readonly kind: "run"; readonly text: string };

/** A question, with a flag that the page sets to interrupt it, where memory can be shared. */
export type PageRequest = PageQuestion & { readonly interrupt?: Int32Array };

/** A run of words, or a formula in LaTeX. */
export interface Piece {
  readonly isFormula: boolean;
  readonly text: string;
}

/** A sentence, with the lines or the matrix that are set off below it. */
export interface Block {
  readonly words: readonly Piece[];
  readonly displayed: readonly (readonly Piece[])[];
  readonly matrix?: readonly (readonly number[])[];
}

/** A report, ready to be shown. */
export interface PageReport {
  readonly paragraphs: readonly (readonly Block[])[];

  readonly exports: Readonly<Record<System, string>>;
  readonly hasCertificate: boolean;
}

/** What a worker says while it works. */
export interface Notice {
  readonly kind: "progress" | "print" | "warn";
  readonly text: string;
  readonly fraction?: number;
}

/** The report on a rank as it would be if the work were stopped now. */
export interface Interim {
  readonly kind: "interim";
  readonly report: PageReport;
}

/** Its last word on a question. A script that is "unfinished" needs more lines, and has not been run. */
export type Answer =
  | { readonly kind: "report"; readonly report: PageReport }
  | { readonly kind: "certificate" | "error"; readonly text: string }
  | { readonly kind: "done" | "unfinished" | "stopped" };
