// Curves, cubics and points as people paste them.
import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { rationalText } from "../../lib/arith/rational.ts";
import type { Element } from "../../lib/field/algebra.ts";
import { asRational, BaseField } from "../../lib/field/base_field.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { type CurveData, curveData } from "../../lib/api/curve.ts";
import { NumberField } from "../../lib/api/field.ts";
import { abbreviate, Located } from "../errors.ts";
import { Evaluator, PLANE } from "../evaluate.ts";
import { ForeignBaseRing, namesRationals, requireRationals } from "./base_ring.ts";
import { labelledCurve } from "./labels.ts";
import { type FieldText, fieldText, letterIn, partField } from "./pasted_field.ts";
import { questionOf } from "./question.ts";
import { parseEquation } from "../parse.ts";
import { Session, SILENT } from "../session.ts";
import { type Expression, looksLikeLabel } from "../syntax.ts";
import { Poly } from "../values/polynomial.ts";
import { RATIONALS, scalar, toElement } from "../values/scalar.ts";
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

/** The model inside a call or a description. Any base ring that they still name must be Q. */
function withoutBaseRing(text: string): string {
  const described = text.match(/^Elliptic Curve defined by(.*)$/is);
  if (described) return described[1];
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
function normalised(given: string, field: NumberField): string {
  const text = rewrite(withoutBaseRing(rewrite(given, OUTER_WRAPPINGS)), INNER_WRAPPINGS);
  if (text === "") throw new InputError("no curve was given");
  if (/\bMod\s*\(/.test(text)) throw new ForeignBaseRing("a ring of residues");
  if (SPACED_COEFFICIENTS.test(text)) return `[${text.replace(/[[\]]/g, "").trim().split(/\s+/)}]`;
  const mended = text.includes("=") ? mendedEquation(text) : text;
  const listed = /^[^[(]*,/.test(mended) ? `[${mended}]` : mended;
  const bracketed = field !== RATIONALS ? undefined : listed.match(/[[,]\s*(\(\d+\))\s*[,\]]/)?.[1];
  if (bracketed) {
    throw new InputError(
      `the coefficient ${bracketed} may be a spreadsheet's negative number: write it without brackets`,
    );
  }
  return listed;
}

/** Evaluates a text on its own, with no built-ins. Any objection becomes one line. */
function evaluateText(
  text: string,
  what: string,
  field: NumberField,
  ctx: Context,
  evaluate = (evaluator: Evaluator, node: Expression): Value => evaluator.curveOrCubic(node),
): { value: Value; session: Session } {
  const session = new Session(ctx.options, SILENT);
  session.ctx = ctx;
  const source = { name: what, text };
  try {
    const evaluator = new Evaluator(session, source, session.globals).with(PLANE);
    if (field !== RATIONALS) session.globals.variables.set(field.variable, scalar(field.generator));
    return { value: evaluate(evaluator, parseEquation(source)), session };
  } catch (thrown) {
    if (!(thrown instanceof Located)) throw thrown;
    const { error, span } = thrown;
    if (!(error instanceof ForeignBaseRing)) {
      error.message = `cannot read "${abbreviate(text)}" as ${what}: ${error.message} (at character ${span.start + 1})`;
    }
    throw error;
  }
}

/** The number field of a text. */
function readField({ polynomial, generator = letterIn(polynomial) }: FieldText, ctx: Context): NumberField {
  const text = polynomial.replace(/\$\.1|\p{L}[\p{L}\d_]*/gu, "x");
  const isOneLetter = new Set(polynomial.match(/\p{L}[\p{L}\d_]*/gu)).size <= 1;
  const { value } = evaluateText(text, "the polynomial of a field", RATIONALS, ctx, (here, node) => here.value(node));
  if (!isOneLetter || !(value instanceof Poly)) {
    throw new InputError(
      `a field needs a polynomial in one letter, such as a^2 - 2, and "${abbreviate(polynomial)}" is none`,
    );
  }
  if (XYZ.includes(generator)) {
    throw new InputError(`the generator of a field cannot be ${generator}, which the curve needs`);
  }
  const coefficients = value.coefficients().map(asRational);
  BaseField.require(coefficients, ctx);
  return new NumberField(coefficients.map(rationalText), generator, ctx.options);
}

/** What else is known about the field of a curve that is being read. */
export interface FieldHint {
  /** The text of the field, if it is given apart from the curve. */
  readonly field?: string;
  /** Gives the object that is to stand for a field. */
  shared?(field: NumberField): NumberField;
}

/** A curve or a cubic equation, from text. */
export function readQuestion(given: string, ctx: Context, hint: FieldHint = {}): CurveData {
  const parts = partField(given.trim());
  const apart = hint.field === undefined || namesRationals(hint.field) ? undefined : fieldText(hint.field);
  const [own, other] = [parts.field, apart].flatMap((text) => text ? [readField(text, ctx)] : []);
  if (other && `${own}` !== `${other}`) {
    throw new InputError(`the curve is over ${own}, but the field is given as ${other}`);
  }
  const field = own ? hint.shared?.(own) ?? own : RATIONALS;

  const text = normalised(parts.curve, field);
  if (looksLikeLabel(text)) return curveData(labelledCurve(text), field, ctx);
  const { value, session } = evaluateText(text, "a curve", field, ctx);
  return questionOf(value, session, own && field);
}

/** Points [x, y] or [x, y, z] from text such as "[0,0]", "[[0,0],[1,0]]", "[0:0:1]" or "(0 : 0 : 1), (1 : 0 : 1)". */
export function readPoints(text: string, field: NumberField, ctx: Context): Element[][] {
  const { value, session } = evaluateText(`[${text}]`, "points", field, ctx);
  const pointsIn = (item: Value): Element[][] => {
    const items = itemsOf(item, session);
    if (items.every(isList)) return items.flatMap(pointsIn);
    if (items.length !== 2 && items.length !== 3) throw new InputError("a point is [x, y] or [x : y : z]");
    return [items.map((c) => field.toBase(toElement(c)))];
  };
  return pointsIn(value);
}
