// Curves, cubics and points as people paste them.
import type { ContextOptions } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import { QQ, type Rational } from "../../lib/arith/rational.ts";
import { divide } from "../../lib/arith/ring.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import type { Cubic } from "../../lib/cubic/invariants.ts";
import { abbreviate, Located } from "../errors.ts";
import { Evaluator } from "../evaluate.ts";
import { looksLikeLabel } from "./labels.ts";
import { PLANE } from "../interpreter.ts";
import { parseEquation } from "../parse.ts";
import { Session } from "../session.ts";
import { isPlaneCubic, toCubic, toCurve } from "../values/curve_input.ts";
import { toRational } from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";

/** Rewrites that take the wrappings of Sage, Magma, PARI/GP, the LMFDB and LaTeX off a curve. */
const UNWRAPPING: readonly [RegExp, string][] = [
  [/^(?:sage:|gp ?>|[?>])\s*/, ""],
  [/^\$+|\$+$|^\\[([]|\\[)\]]$|\\left|\\right|\\,/g, ""],
  [/[\s;.,]+$/, ""],
  [/^\w+\s*:?=\s*(?=EllipticCurve|ellinit|elliptic_curve|\[)|^[A-Z]\w*\s*:(?!=)/, ""],
  [/^(?:EllipticCurve|ellinit|elliptic_curve)\s*\((?:\s*QQ\s*,)?(.*)\)$/s, "$1"],
  [/^Elliptic Curve defined by(.*)over Rational Field$/s, "$1"],
  [/^\[[^|]*\|/, "["],
  [/^["'\u201c\u2018](.*)["'\u201d\u2019]$/s, "$1"],
  [/^\{(.*)\}$/s, "[$1]"],
  [/\^\{(\d+)\}/g, "^$1"],
  [/==/, "="],
];

/** Evaluates a text that may use x, y and z. Any objection becomes one line. */
function evaluateText<T>(
  text: string,
  what: string,
  options: ContextOptions,
  convert: (value: Value, session: Session) => T,
): T {
  const session = new Session(options, () => {});
  const source = { name: what, text };
  let value: Value;
  try {
    value = looksLikeLabel(text)
      ? text
      : new Evaluator(session, source, session.globals).with(PLANE).value(parseEquation(source));
  } catch (error) {
    if (!(error instanceof Located)) throw error;
    error.error.message = `cannot read "${abbreviate(text)}" as ${what}: ${error.message} (at character ${
      error.span.start + 1
    })`;
    throw error.error;
  }
  return convert(value, session);
}

/** A curve, or a plane cubic, from text. */
export function readCurve(given: string, options: ContextOptions): { curve: Curve } | { cubic: Cubic } {
  let text = UNWRAPPING.reduce(
    (sofar, [pattern, replacement]) => sofar.replace(pattern, replacement).trim(),
    given.trim(),
  );
  if (text === "") throw new InputError("no curve was given");
  // A copy from a PDF loses the raising of exponents, and may have italic letters.
  if (text.includes("=")) {
    text = text.replace(/\p{L}/gu, (letter) => letter.normalize("NFKC").toLowerCase()).replace(
      /([xyz])([23])(?!\d)/g,
      "$1^$2",
    );
  }
  if (/^[^[(]*,/.test(text)) text = `[${text}]`;
  const bracketed = text.match(/[[,]\s*(\(\d+\))\s*[,\]]/)?.[1];
  if (bracketed) {
    throw new InputError(
      `the coefficient ${bracketed} may be a spreadsheet's negative number: write it without brackets`,
    );
  }
  return evaluateText(
    text,
    "a curve",
    options,
    (value, session) => isPlaneCubic(value) ? { cubic: toCubic(value) } : { curve: toCurve(value, session) },
  );
}

/** Points from text such as "[0,0]", "[[0,0],[1,0]]" or "(0 : 0 : 1), (1 : 0 : 1)". The origin is left out. */
export function readPoints(text: string, options: ContextOptions): Rational[][] {
  return evaluateText(`[${text}]`, "points", options, (value, session) => {
    const points = (item: Value): Rational[][] => {
      const items = itemsOf(item, session);
      if (items.every(isList)) return items.flatMap(points);
      const [x, y, z = QQ.one, extra] = items.map((c) => toRational(c));
      if (!y || extra) throw new InputError("a point is [x, y] or (x : y : z)");
      return QQ.isZero(z) ? [] : [[divide(QQ, x, z), divide(QQ, y, z)]];
    };
    return points(value);
  });
}
