// Reports in the notations of other systems.
import { QX } from "../arith/factor_rational.ts";
import { primitiveMultiple, rational } from "../arith/rational.ts";
import { descentParagraphs } from "./claims.ts";
import { latexReport } from "./latex.ts";
import {
  formText,
  LATEX,
  listText,
  type Notation,
  polynomialText,
  readPolynomial,
  readRational,
  STARRED,
} from "./notation.ts";
import { heightTexts, rankParagraphs } from "./rank_claims.ts";
import type {
  CurveReport,
  IntegralReport,
  PairingReport,
  RankReport,
  SelmerReport,
  SolutionsReport,
  TwoPairingReport,
  TwoSelmerReport,
} from "./results.ts";
import { qualified, TYPESET } from "./style.ts";
import { quarticText, twoParagraphs } from "./two_claims.ts";

/** A system to paste a report into. */
export type Format = "gp" | "magma" | "sage" | "latex";

type Report = SelmerReport & Partial<PairingReport>;

function polynomial(coefficients: readonly string[], notation: Notation): string {
  return polynomialText(QX.trim(coefficients.map(readRational)), "t", notation);
}

/** User text in a string literal that all three systems read alike. Other characters, line ends too, become "?". */
function quoted(text: string): string {
  return `"${text.replace(/\s+/g, " ").replace(/[^ -~]/g, "?").replace(/["\\]/g, "\\$&")}"`;
}

/** The variable in the text of a field's polynomial or element. */
const IDENTIFIER = /\p{L}[\p{L}\d_']*/gu;

/** An exported program calls the generator of the field by this name, which clashes with none of its own. */
const GENERATOR = "a";

/** A report with the generator of its field renamed for export. */
function withPlainGenerator<R extends CurveReport>(report: R): R {
  if (!report.field) return report;
  const renamed = (value: unknown): unknown =>
    typeof value === "string" ? value.replace(IDENTIFIER, GENERATOR) : (value as unknown[]).map(renamed);
  const keys = [
    "field",
    "ainvs",
    "given_ainvs",
    "cubics",
    "kernel_cubics",
    "quartics",
    "kernel_quartics",
    "points",
    "given_points",
    "generators",
  ];
  const entries = Object.entries(report).map(([key, value]) => [key, keys.includes(key) ? renamed(value) : value]);
  return Object.fromEntries(entries);
}

/** How one computer algebra system writes things. */
interface Dialect {
  readonly preamble: readonly string[];
  assign(name: string, value: string): string;
  truth(value: boolean): string;
  /** The lines that make the field K of a polynomial, and give its generator the name of the variable. */
  field(polynomial: string, variable: string): string[];
  /** A curve, over K if there is a field. */
  curve(ainvs: readonly string[], hasField: boolean): string;

  /** A list whose items may lie in different rings. */
  mixed(items: readonly string[]): string;
  matrix(rows: readonly (readonly number[])[], p: number): string;
}

/** PARI/GP needs a monic integer polynomial. If that of the generator is none, it gets that of a multiple w. */
function fieldForPari(text: string, a: string): string[] {
  const f = primitiveMultiple(readPolynomial(text));
  const lead = f.at(-1)!;
  const monic = f.map((c, k) => rational(c * lead ** BigInt(f.length - 1 - k), lead));
  const w = lead === 1n ? a : "w";
  const modulus = polynomialText(monic, w, STARRED);
  return [
    `${w} = '${w};`,
    `K = nfinit(${modulus});`,
    `${a} = Mod(${w}, ${modulus})${lead === 1n ? "" : `/(${lead})`};`,
  ];
}

const DIALECTS: Record<Exclude<Format, "latex">, Dialect> = {
  gp: {
    preamble: ["[x, y, z, t] = ['x, 'y, 'z, 't];"],
    assign: (name, value) => `${name} = ${value};`,
    truth: (value) => value ? "1" : "0",
    field: fieldForPari,
    curve: (ainvs, hasField) => `ellinit(${listText(ainvs)}${hasField ? ", K" : ""})`,
    mixed: listText,
    matrix: (rows, p) =>
      `Mod(${
        rows.length < 2 ? `matrix(${rows.length}, ${rows.length})` : `[${rows.map((row) => row.join(", ")).join("; ")}]`
      }, ${p})`,
  },
  magma: {
    preamble: ["Qt<t> := PolynomialRing(Rationals());", "Qxyz<x, y, z> := PolynomialRing(Rationals(), 3);"],
    assign: (name, value) => `${name} := ${value};`,
    truth: String,
    field: (polynomial, a) => [
      `K<${a}> := NumberField(${polynomial.replace(IDENTIFIER, "t")});`,
      "Kxyz<x, y, z> := PolynomialRing(K, 3);",
    ],
    curve: (ainvs, hasField) => `EllipticCurve([${hasField ? "K | " : ""}${ainvs.join(", ")}])`,
    mixed: (items) => `[* ${items.join(", ")} *]`,
    matrix: (rows, p) => `Matrix(GF(${p}), ${rows.length}, ${rows.length}, [GF(${p}) | ${rows.flat().join(", ")}])`,
  },
  sage: {
    preamble: ['t = polygen(QQ, "t")', 'x, y, z = PolynomialRing(QQ, "x,y,z").gens()'],
    assign: (name, value) => `${name} = ${value}`,
    truth: (value) => value ? "True" : "False",
    field: (polynomial, a) => [
      `K = NumberField(${polynomial.replace(IDENTIFIER, "t")}, "${a}")`,
      `${a} = K.gen()`,
      'x, y, z = PolynomialRing(K, "x,y,z").gens()',
    ],
    curve: (ainvs, hasField) => `EllipticCurve(${hasField ? "K, " : ""}${listText(ainvs)})`,
    mixed: listText,
    matrix: (rows, p) => `matrix(GF(${p}), ${rows.length}, ${rows.length}, ${listText(rows.flat())})`,
  },
};

/** The values that every report assigns, first and last. */
function commonValues(
  report: CurveReport & SolutionsReport,
  input: string,
  dialect: Dialect,
): Record<string, string>[] {
  const claims = report.claims.map(({ statement, assumes }) => quoted(qualified({ words: statement, assumes })));
  const first = {
    given: quoted(input),
    E: dialect.curve(report.ainvs, report.field !== undefined),
    E_given: dialect.curve(report.given_ainvs, report.field !== undefined),
  };
  const last = {
    ...report.solutions && { solutions: dialect.mixed(report.solutions.map(listText)) },
    ...report.rank_bound !== null && { rank_bound: `${report.rank_bound}` },
    assumes: listText(report.assumes.map(quoted)),
    claims: listText(claims),
  };
  return [first, last];
}

/** The values of a 3-descent, and of its pairing if there is one. */
function descentValues(report: Report, { mixed, matrix }: Dialect): Record<string, string> {
  const cubics = (rows: readonly string[][]): string => listText(rows.map((cubic) => formText(cubic, STARRED)));
  return {
    fields: listText(report.fields.map((field) => polynomial(field.polynomial, STARRED))),
    classes: mixed(report.classes.map((parts) => mixed(parts.map((part) => polynomial(part, STARRED))))),
    cubics: cubics(report.cubics),
    ...report.matrix && {
      pairing: matrix(report.matrix, 3),
      kernel_cubics: cubics(report.kernel_cubics!),
      points: mixed(report.points!.map(listText)),
      given_points: mixed(report.given_points!.map(listText)),
    },
  };
}

function program(report: CurveReport, input: string, dialect: Dialect, own: Record<string, string>): string {
  const [first, last] = commonValues(report, input, dialect);
  const assignments = Object.entries({ ...first, ...own, ...last }).map(([name, value]) => dialect.assign(name, value));
  return [...dialect.preamble, ...report.field ? dialect.field(report.field, GENERATOR) : [], ...assignments].join(
    "\n",
  );
}

/** The report of a 3-descent or its pairing, to paste into another system. `input` is the user's text for the curve. */
export function exportDescent(given: Report, input: string, format: Format): string {
  const report = format === "latex" ? given : withPlainGenerator(given);
  if (format !== "latex") return program(report, input, DIALECTS[format], descentValues(report, DIALECTS[format]));
  const fields = report.fields.map((field) => `\\mathbb{Q}[t]/(${polynomial(field.polynomial, LATEX)})`);
  const algebra = {
    words: "The points of order $3$ have the \\'etale algebra",
    displayed: [`L = ${fields.join(" \\times ")}`],
  };
  const [opening, ...rest] = descentParagraphs(report, TYPESET);
  return latexReport(input, [[...opening, algebra], ...rest]);
}

/** The report of a rank, to paste into another system. */
export function exportRank(given: RankReport & Partial<IntegralReport>, input: string, format: Format): string {
  if (format === "latex") return latexReport(input, rankParagraphs(given, TYPESET));
  const report = withPlainGenerator(given);
  const dialect = DIALECTS[format];
  return program(report, input, dialect, {
    ...report.torsion && { torsion: listText(report.torsion) },
    // The empty determinant is the regulator only at rank 0.
    ...(report.generators.length > 0 || report.rank_bound === 0) && { regulator: heightTexts(report).regulator },
    saturated: dialect.truth(report.saturated),
    generators: dialect.mixed(report.generators.map(listText)),
    rank_lower_bound: `${report.rank_lower_bound}`,
    ...report.integral_points && {
      integral_points: dialect.mixed(report.integral_points.map(listText)),
      complete: dialect.truth(report.complete!),
    },
  });
}

/** The report of a 2-descent or its pairing, to paste into another system. The quartics are the g of y^2 = g(x). */
export function exportTwoDescent(
  given: TwoSelmerReport & Partial<TwoPairingReport>,
  input: string,
  format: Format,
): string {
  if (format === "latex") return latexReport(input, twoParagraphs(given, TYPESET));
  const report = withPlainGenerator(given);
  const dialect = DIALECTS[format];
  const quartics = (rows: readonly string[][]): string =>
    listText(rows.map((quartic) => quarticText(quartic, STARRED)));
  return program(report, input, dialect, {
    quartics: quartics(report.quartics),
    ...report.matrix && {
      pairing: dialect.matrix(report.matrix, 2),
      kernel_quartics: quartics(report.kernel_quartics!),
      points: dialect.mixed(report.points!.map(listText)),
      given_points: dialect.mixed(report.given_points!.map(listText)),
    },
  });
}
