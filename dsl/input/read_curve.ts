// Curves, cubics and points as people paste them.
import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { QQ, type Rational } from "../../lib/arith/rational.ts";
import { Curve } from "../../lib/curve/curve.ts";
import type { Question } from "../../lib/points/question.ts";
import { abbreviate, Located } from "../errors.ts";
import { Evaluator, PLANE } from "../evaluate.ts";
import { ForeignBaseRing, requireRationals } from "./base_ring.ts";
import { labelledCurve } from "./labels.ts";
import { questionOf } from "./question.ts";
import { parseEquation } from "../parse.ts";
import { Session, SILENT } from "../session.ts";
import { looksLikeLabel } from "../syntax.ts";
import { toRational } from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";

/** The functions that make a curve in Sage, Magma and PARI/GP. */
const MAKERS = "(?:mwrank_EllipticCurve|EllipticCurve|ellinit|elliptic_curve)";

/** Rewrites that take prompts, LaTeX, closing punctuation and a name off a curve. */
const OUTER_WRAPPINGS: readonly [RegExp, string][] = [
  [/^(?:sage:|gp ?>|[?>])\s*/, ""],
  [/^\$+|\$+$|^\\[([]|\\[)\]]$|\\left|\\right|\\,/g, ""],
  [/[\s;.,]+$/, ""],
  [new RegExp(`^\\w+\\s*:?=\\s*(?=${MAKERS}|\\[)|^[A-Z]\\w*\\s*:(?!=)`), ""],
];

/** Rewrites for what is inside any call. */
const INNER_WRAPPINGS: readonly [RegExp, string][] = [
  [/^["'\u201c\u2018](.*)["'\u201d\u2019]$/s, "$1"],
  [/^\{(.*)\}$/s, "[$1]"],
  [/\^\{(\d+)\}/g, "^$1"],
  [/\\frac\{([^{}]*)\}\{([^{}]*)\}/g, "(($1)/($2))"],
  [/==/, "="],
];

function rewrite(text: string, rules: readonly [RegExp, string][]): string {
  return rules.reduce((sofar, [pattern, replacement]) => sofar.replace(pattern, replacement).trim(), text.trim());
}

/** The model inside a call or a description. Any base ring that they name must be Q. */
function withoutBaseRing(text: string): string {
  const described = text.match(/^Elliptic Curve defined by(.*?)(?:\bover\b(.*))?$/is);
  if (described) {
    requireRationals(described[2] ?? "Q");
    return described[1];
  }
  const inner = text.match(new RegExp(`^${MAKERS}\\s*\\((.*)\\)$`, "s"))?.[1].trim();
  if (inner === undefined) return text;
  const ringFirst = inner.match(/^(\p{L}[^[]*?)\s*,\s*([["'].*)$/su);
  if (ringFirst) requireRationals(ringFirst[1]);
  // PARI/GP takes the ring last, and writes 1 for Q.
  const ringLast = inner.match(/^(\[.*\])\s*,\s*(.*)$/s);
  if (ringLast && ringLast[2] !== "1") throw new ForeignBaseRing(`the ring ${ringLast[2]}`);
  return ringFirst?.[2] ?? ringLast?.[1] ?? inner;
}

/** An equation as a copy from a PDF has it: with italic or capital letters, and exponents that are not raised. */
function mendedEquation(text: string): string {
  const plain = text.replace(/\p{L}/gu, (letter) => letter.normalize("NFKC").replace(/[XYZ]/, (c) => c.toLowerCase()));
  const hasSubscripts = /\p{L}[01](?!\d)/u.test(plain);
  return hasSubscripts ? plain : plain.replace(/(\p{L})([23])(?!\d)/gu, "$1^$2");
}

/** Coefficients with nothing but spaces between them, as mwrank takes them. */
const SPACED_COEFFICIENTS = /^\[?\s*(?:[-+\u2212]?\d+(?:\/\d+)?\s+){4}[-+\u2212]?\d+(?:\/\d+)?\s*\]?$/;

/** The text of a curve in the notation of the language. */
function normalised(given: string): string {
  const text = rewrite(withoutBaseRing(rewrite(given, OUTER_WRAPPINGS)), INNER_WRAPPINGS);
  if (text === "") throw new InputError("no curve was given");
  if (/\bMod\s*\(/.test(text)) throw new ForeignBaseRing("a ring of residues");
  if (SPACED_COEFFICIENTS.test(text)) return `[${text.replace(/[[\]]/g, "").trim().split(/\s+/)}]`;
  const mended = text.includes("=") ? mendedEquation(text) : text;
  const listed = /^[^[(]*,/.test(mended) ? `[${mended}]` : mended;
  const bracketed = listed.match(/[[,]\s*(\(\d+\))\s*[,\]]/)?.[1];
  if (bracketed) {
    throw new InputError(
      `the coefficient ${bracketed} may be a spreadsheet's negative number: write it without brackets`,
    );
  }
  return listed;
}

/** Evaluates a text on its own, with no built-ins. Any objection becomes one line. */
function evaluateText(text: string, what: string, ctx: Context): { value: Value; session: Session } {
  const session = new Session(ctx.options, SILENT);
  session.ctx = ctx;
  const source = { name: what, text };
  try {
    const evaluator = new Evaluator(session, source, session.globals).with(PLANE);
    return { value: evaluator.curveOrCubic(parseEquation(source)), session };
  } catch (thrown) {
    if (!(thrown instanceof Located)) throw thrown;
    const { error, span } = thrown;
    if (!(error instanceof ForeignBaseRing)) {
      error.message = `cannot read "${abbreviate(text)}" as ${what}: ${error.message} (at character ${span.start + 1})`;
    }
    throw error;
  }
}

/** A curve or a cubic equation, from text. */
export function readQuestion(given: string, ctx: Context): Question {
  const text = normalised(given);
  if (looksLikeLabel(text)) return { curve: new Curve(labelledCurve(text).map(QQ.from), ctx) };
  const { value, session } = evaluateText(text, "a curve", ctx);
  return questionOf(value, session);
}

/** Points [x, y] or [x, y, z] from text such as "[0,0]", "[[0,0],[1,0]]", "[0:0:1]" or "(0 : 0 : 1), (1 : 0 : 1)". */
export function readPoints(text: string, ctx: Context): Rational[][] {
  const { value, session } = evaluateText(`[${text}]`, "points", ctx);
  const pointsIn = (item: Value): Rational[][] => {
    const items = itemsOf(item, session);
    if (items.every(isList)) return items.flatMap(pointsIn);
    if (items.length !== 2 && items.length !== 3) throw new InputError("a point is [x, y] or [x : y : z]");
    return [items.map((c) => toRational(c))];
  };
  return pointsIn(value);
}
