// Curves, cubics and points as people paste them.
import type { CurveData } from "../../lib/api/curve.ts";
import { NumberField } from "../../lib/api/field.ts";
import type { Context } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import type { Element } from "../../lib/field/algebra.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { isCode, readCode, wrappedText } from "../paste/read.ts";
import { curveFrom, PastedCurve } from "../paste/values.ts";
import { looksLikeLabel } from "../syntax.ts";
import { Poly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { integer, RATIONALS, Scalar, scalar, toElement } from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";
import { ForeignBaseRing } from "./base_ring.ts";
import { labelledCurve, refuseFieldLabel } from "./labels.ts";
import type { AbsoluteField } from "./named_fields.ts";
import { evaluateText, freshFields, withRootCalls } from "./plain_text.ts";
import { questionOf } from "./question.ts";
import { type GivenField, readField } from "./read_field.ts";

/** Rewrites that take prompts, quotation marks, LaTeX, closing punctuation and a name off a curve that is not code. */
const WRAPPINGS: readonly [RegExp, string][] = [
  [/^(?:sage:|gp ?>|[?>])\s*/, ""],
  [/^\$+|\$+$|^\\[([]|\\[)\]]$|\\left|\\right|\\,/g, ""],
  [/[\s;.,]+$/, ""],
  [/^\w+\s*:?=\s*(?=\[)|^[A-Z]\w*\s*:(?!=)/, ""],
  [/^Elliptic Curve defined by/i, ""],
  [/^["'\u201c\u2018](.*)["'\u201d\u2019]$/s, "$1"],
  [/^\{(.*)\}$/s, "[$1]"],
  [/\^\{(\d+)\}/g, "^$1"],
  [/\\frac\{([^{}]*)\}\{([^{}]*)\}/g, "(($1)/($2))"],
  [/==/g, "="],
];

/** An equation as a copy from a PDF has it: with italic or capital letters, and exponents that are not raised. */
function mendedEquation(text: string, names: readonly string[]): string {
  const plain = text.replace(/\p{L}/gu, (letter) => letter.normalize("NFKC").replace(/[XYZ]/, (c) => c.toLowerCase()));
  const hasSubscripts = /\p{L}[01](?!\d)/u.test(plain) || names.some((name) => /\d$/.test(name));
  return hasSubscripts ? plain : plain.replace(/(\p{L})([23])(?!\d)/gu, "$1^$2");
}

/** Coefficients with nothing but spaces between them, as mwrank takes them. */
const SPACED_COEFFICIENTS = /^\[?\s*(?:[-+\u2212]?\d+(?:\/\d+)?\s+){4}[-+\u2212]?\d+(?:\/\d+)?\s*\]?$/;

/** The text of a curve in the notation of the language. */
function normalised(given: string, { field, fields }: GivenField): string {
  const text = WRAPPINGS.reduce((sofar, [pattern, by]) => sofar.replace(pattern, by).trim(), withRootCalls(given));
  if (text === "") throw new InputError("no curve was given");
  if (SPACED_COEFFICIENTS.test(text)) return `[${text.replace(/[[\]]/g, "").trim().split(/\s+/)}]`;
  const mended = text.includes("=") ? mendedEquation(text, [...fields.names.keys()]) : text;
  const listed = /^[^[(]*,/.test(mended) && !mended.includes("=") ? `[${mended}]` : mended;
  const bracketed = field !== RATIONALS ? undefined : listed.match(/[[,]\s*(\(\d+\))\s*[,\]]/)?.[1];
  if (bracketed) {
    throw new InputError(
      `the coefficient ${bracketed} may be a spreadsheet's negative number: write it without brackets`,
    );
  }
  return listed;
}

/** A list of coefficients or an equation, with the field that it is over. */
interface GivenCurve extends GivenField {
  readonly model: Value;
}

/** The numbers in a list of coefficients, or the field of an equation. */
function fieldsIn(model: Value): NumberField[] {
  if (isList(model)) return model.flatMap(fieldsIn);
  const owner = model instanceof Quotient ? model.numerator : model;
  return owner instanceof Scalar || owner instanceof Poly ? [owner.field] : [];
}

/** A curve in ctp's own notation. Square roots in it make a field, unless it is over a given one. */
function plainCurve(given: string, over: GivenField): GivenCurve {
  const { field, fields } = over;
  const text = normalised(given, over);
  refuseFieldLabel(text);
  if (looksLikeLabel(text)) return { ...over, model: labelledCurve(text).map(integer) };
  const named = [...fields.names].filter(([name]) => !XYZ.includes(name)).map(([name, c]) =>
    [name, scalar(c)] as const
  );
  const generator = field === RATIONALS ? [] : [[field.variable, scalar(field.generator)] as const];
  const model = evaluateText(text, "a curve", fields, [...named, ...generator]);
  const own = NumberField.common([field, ...fieldsIn(model)]);
  if (field !== RATIONALS && own !== field) throw new InputError(`the coefficients are not in the field ${field}`);
  return { model, field: own, fields };
}

/** The last curve that some code makes. A list or an equation that stands alone at its end is one too. */
function curveOfCode(text: string, over: GivenField, ctx: Context): GivenCurve {
  return readCode(text, () => freshFields(ctx), (results, fields) => {
    const last = results.at(-1)!;
    const curve = results.map(({ value }) => value).findLast((value) => value instanceof PastedCurve);
    if (!curve && last.isNamed && !isList(last.value)) throw new InputError("the code makes no curve");
    const { model, field = NumberField.common([...fieldsIn(model), curve ? RATIONALS : fields.latest]) } = curve ??
      curveFrom(last.value);
    const own = field === RATIONALS ? over : { field, fields };
    return { ...own, model: isList(model) ? model.map((c) => scalar(own.fields.coerce(c, own.field))) : model };
  });
}

/** A curve in any notation. One call that makes a curve may hold it in ctp's own. */
function anyCurve(text: string, over: GivenField, ctx: Context): GivenCurve {
  if (!isCode(text)) return plainCurve(text, over);
  try {
    return curveOfCode(text, over, ctx);
  } catch (first) {
    const inner = first instanceof InputError ? wrappedText(text) : undefined;
    if (inner === undefined || first instanceof ForeignBaseRing) throw first;
    try {
      return plainCurve(inner, over);
    } catch (second) {
      throw second instanceof InputError ? first : second;
    }
  }
}

/** A list of coefficients or an equation, with its numbers moved to another field. */
function moved(model: Value, absolute: AbsoluteField): Value {
  const { field, move } = absolute;
  if (isList(model)) return model.map((item) => moved(item, absolute));
  if (model instanceof Scalar) return scalar(move(model.typed));
  if (!(model instanceof Poly)) return model;
  return Poly.of(field, model.terms.map(([c, monomial]) => [move(model.field.wrap(c)).value, monomial]));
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
  const [, text = given.trim(), over] = given.trim().match(/^((?:(?!#|\/\/|\\\\|\/\*)[^])*?)\s+over\s+(.*)$/s) ?? [];
  const named = [over, hint.field].flatMap((field) => field === undefined ? [] : [readField(field, ctx)]);
  const proper = named.filter(({ field }) => field !== RATIONALS);
  const { model, field, fields } = anyCurve(text, proper[0] ?? readField("Q", ctx), ctx);
  const other = proper.find((candidate) => `${candidate.field}` !== `${field}`);
  if (other) throw new InputError(`the curve is over ${field}, but the field is given as ${other.field}`);
  if (field === RATIONALS) return questionOf(model, fields.session);
  const absolute = fields.absolute(field, (found) => hint.shared?.(found) ?? found);
  const data = questionOf(moved(model, absolute), fields.session, absolute.field);
  const names = fields.meanings(field, absolute);
  return { ...data, question: { ...data.question, names } };
}

/** Points [x, y] or [x, y, z] from text such as "[0,0]", "[[0,0],[1,0]]", "[0:0:1]" or "(0 : 0 : 1), (1 : 0 : 1)". */
export function readPoints(text: string, field: NumberField, ctx: Context): Element[][] {
  const fields = freshFields(ctx);
  fields.latest = field;
  const generator = field === RATIONALS ? [] : [[field.variable, scalar(field.generator)] as const];
  const value = evaluateText(`[${withRootCalls(text)}]`, "points", fields, generator);
  const pointsIn = (item: Value): Element[][] => {
    const items = itemsOf(item, fields.session);
    if (items.every(isList)) return items.flatMap(pointsIn);
    if (items.length !== 2 && items.length !== 3) throw new InputError("a point is [x, y] or [x : y : z]");
    return [items.map((c) => field.toBase(toElement(c)))];
  };
  return pointsIn(value);
}
