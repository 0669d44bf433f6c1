// Most built-ins of the descent work on a curve that is named first, or else is clear from their arguments.
import { InputError } from "../../lib/errors.ts";
import type { EllipticCurve } from "../../lib/api/curve.ts";
import { LocalSum } from "../../lib/api/pairing.ts";
import { CurveValue, PointValue, toCubic, toCurve } from "../values/curve.ts";
import type { Arguments } from "../values/function.ts";
import { Poly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { RATIONALS } from "../values/scalar.ts";
import { ClassValue, SelmerValue } from "../values/selmer.ts";
import { isList, type Value } from "../values/value.ts";

/** Whether the first of some arguments is a curve in front of the classes. */
export function namesCurve({ values: [first] }: Arguments): boolean {
  return first instanceof CurveValue || typeof first === "string";
}

/** The curve of a class or a point; else the Jacobian of a cubic; else the latest curve of the script. */
function impliedCurve({ session, values: given }: Arguments): EllipticCurve {
  const values = given.flatMap((value) => isList(value) ? value : [value]);
  const own = values.find((value) =>
    value instanceof ClassValue || value instanceof PointValue || value instanceof SelmerValue
  );
  if (own) return own.typed.curve;
  const latestValue = session.declaredCurve ?? session.assignedCurve;
  const latest = latestValue ? toCurve(latestValue, session) : undefined;
  // A cubic over Q is also one over the field of the latest curve.
  if (latest && latest.field !== RATIONALS) return latest;
  const cubic = values.find((value) =>
    (value instanceof Poly && value.field === RATIONALS) || value instanceof Quotient
  );
  const curve = cubic ? toCubic(cubic, session).jacobian().minimalModel() : latest;
  if (!curve) {
    throw new InputError("there is no curve yet: declare one with `curve E = ...`, or name it as the first argument");
  }
  return latest?.isIsomorphicTo(curve) ? latest : curve;
}

/** The body of a built-in that takes classes, perhaps after a curve. */
export function onCurve(compute: (E: EllipticCurve, args: Arguments) => Value): (args: Arguments) => Value {
  return (args) => namesCurve(args) ? compute(args.get(0, toCurve), args.rest()) : compute(impliedCurve(args), args);
}

/** The sum for the cubic and the form f that are the first two arguments. */
export function localSum(E: EllipticCurve, args: Arguments): LocalSum {
  return new LocalSum(E, args.get(0, toCubic), args.get(1, toCubic));
}
