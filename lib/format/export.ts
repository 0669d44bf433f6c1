// Reports in the notations of other systems.
import { QX } from "../arith/factor_rational.ts";
import {
  cubicText,
  LATEX,
  listText,
  type Notation,
  polynomialText,
  readRational,
  STARRED,
  weierstrassText,
} from "./notation.ts";
import type { PairingReport, SelmerReport } from "./report.ts";

/** The formats of --format. */
export const FORMATS = ["gp", "magma", "sage", "latex"] as const;

/** One of them. */
export type Format = typeof FORMATS[number];

type Report = SelmerReport & Partial<PairingReport>;

function polynomial(coefficients: readonly string[], notation: Notation): string {
  return polynomialText(QX.trim(coefficients.map(readRational)), "t", notation);
}

/** User text in a string literal that all three systems read alike. Other characters, line ends too, become "?". */
function quoted(text: string): string {
  return `"${text.replace(/\s+/g, " ").replace(/[^ -~]/g, "?").replace(/["\\]/g, "\\$&")}"`;
}

/** User text for LaTeX, with every special character named by its code. */
function latexText(text: string): string {
  return `\\texttt{${
    text.replace(/\s+/g, " ").replace(/[^ -~]/g, "?").replace(/[^\w ,.+=*/()[\]?-]|_/g, (c) =>
      `\\symbol{${c.charCodeAt(0)}}`)
  }}`;
}

/** How one computer algebra system writes things. */
interface Dialect {
  readonly preamble: readonly string[];
  assign(name: string, value: string): string;
  curve(ainvs: string): string;
  /** A list whose items may lie in different rings. */
  mixed(items: readonly string[]): string;
  matrix(rows: readonly (readonly number[])[]): string;
}

const DIALECTS: Record<Exclude<Format, "latex">, Dialect> = {
  gp: {
    preamble: ["[x, y, z, t] = ['x, 'y, 'z, 't];"],
    assign: (name, value) => `${name} = ${value};`,
    curve: (ainvs) => `ellinit(${ainvs})`,
    mixed: listText,
    matrix: (rows) =>
      `Mod(${
        rows.length < 2 ? `matrix(${rows.length}, ${rows.length})` : `[${rows.map((row) => row.join(", ")).join("; ")}]`
      }, 3)`,
  },
  magma: {
    preamble: ["Qt<t> := PolynomialRing(Rationals());", "Qxyz<x, y, z> := PolynomialRing(Rationals(), 3);"],
    assign: (name, value) => `${name} := ${value};`,
    curve: (ainvs) => `EllipticCurve(${ainvs})`,
    mixed: (items) => `[* ${items.join(", ")} *]`,
    matrix: (rows) => `Matrix(GF(3), ${rows.length}, ${rows.length}, [GF(3) | ${rows.flat().join(", ")}])`,
  },
  sage: {
    preamble: ['t = polygen(QQ, "t")', 'x, y, z = PolynomialRing(QQ, "x,y,z").gens()'],
    assign: (name, value) => `${name} = ${value}`,
    curve: (ainvs) => `EllipticCurve(${ainvs})`,
    mixed: listText,
    matrix: (rows) => `matrix(GF(3), ${rows.length}, ${rows.length}, ${listText(rows.flat())})`,
  },
};

function program(report: Report, input: string, { preamble, assign, curve, mixed, matrix }: Dialect): string[] {
  const cubics = (rows: readonly string[][]): string => listText(rows.map((cubic) => cubicText(cubic, STARRED)));
  const values = {
    given: quoted(input),
    E: curve(listText(report.ainvs)),
    fields: listText(report.fields.map((field) => polynomial(field.polynomial, STARRED))),
    classes: mixed(report.classes.map((parts) => mixed(parts.map((part) => polynomial(part, STARRED))))),
    cubics: cubics(report.cubics),
    ...report.matrix && {
      pairing: matrix(report.matrix),
      kernel_cubics: cubics(report.kernel_cubics!),
      points: mixed(report.points!.map(listText)),
    },
    rank_bound: `${report.rank_bound}`,
    assumes: listText(report.assumes.map(quoted)),
  };
  return [...preamble, ...Object.entries(values).map(([name, value]) => assign(name, value))];
}

function latex(report: Report, input: string): string[] {
  const display = (line: string): string => `\\[ ${line} \\]`;
  const n = report.selmer_dim;
  const fields = report.fields.map((field) => `\\mathbb{Q}[t]/(${polynomial(field.polynomial, LATEX)})`);
  const rows = report.matrix?.map((row) => row.join(" & ")).join(" \\\\ ");
  return [
    "% Needs the packages amsmath and amssymb.",
    `The input ${latexText(input)} gives the curve`,
    display(`E : ${weierstrassText(report.ainvs, LATEX)}`),
    `of conductor $${report.conductor}$, whose points of order $3$ have the \\'etale algebra`,
    display(`L = ${fields.join(" \\times ")}.`),
    `Its $3$-Selmer group has dimension $${n}$${n > 0 ? ", with a basis given by the cubics" : "."}`,
    ...report.cubics.map((cubic, i) => display(`C_{${i + 1}} : ${cubicText(cubic, LATEX)} = 0`)),
    ...rows ? ["On this basis the Cassels--Tate pairing is", display(`\\begin{pmatrix} ${rows} \\end{pmatrix}.`)] : [],
    `${report.assumes.length > 0 ? "Under GRH, we have" : "We have"} $\\operatorname{rank} E(\\mathbb{Q}) ${
      report.rank_decided || report.rank_bound === 0 ? "=" : "\\le"
    } ${report.rank_bound}$.`,
  ];
}

/** A report as text to paste into another system. `input` is the user's own text for the curve. */
export function exportText(report: Report, input: string, format: Format): string {
  return (format === "latex" ? latex(report, input) : program(report, input, DIALECTS[format])).join("\n");
}
