// Most built-ins of the descent work on a curve that is named first, or else is clear from their arguments.
import { InputError } from "../../lib/errors.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import type { Identification } from "../../lib/curve/identification.ts";
import type { H1Class } from "../../lib/descent/h1.ts";
import { jacobianCurve } from "../../lib/pairing/cubics.ts";
import type { Coordinates, ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { CurveValue, Point } from "../values/curve.ts";
import { toCubic } from "../values/curve_input.ts";
import type { Arguments } from "../values/function.ts";
import { descentOf, torsionField, torsionPrime, underMatch } from "../values/matching.ts";
import { Poly } from "../values/polynomial.ts";
import { RATIONALS, UserField } from "../values/scalar.ts";
import { ClassValue, fieldOf, SelmerValue, toCoordinates, toH1Class } from "../values/selmer.ts";
import { isList, type Value } from "../values/value.ts";

/** The arguments after any leading curve, read as classes of that curve under one match of their field. */
export class OnCurve {
  constructor(
    readonly args: Arguments,
    readonly curve: Curve,
    readonly field: UserField,
    readonly match: Identification,
  ) {}

  get descent(): ThreeDescent {
    return descentOf(this.curve, this.args.session);
  }

  /** The field in which elements of L are given back: the user's, or else the curve's own. */
  get resultField(): UserField {
    return this.field === RATIONALS ? torsionField(this.curve, this.match.torsion.p, this.args.session) : this.field;
  }

  /** Argument i, or the given item of it, in the Selmer group. */
  coordinates(i: number, item?: Value): Coordinates {
    return this.args.get(
      i,
      (value, session) => toCoordinates(item ?? value, this.#name(i, item), this.curve, this.match, session),
    );
  }

  /** Argument i, or the given item of it, in H^1(Q, E[3]). */
  h1(i: number, item?: Value): H1Class {
    return this.args.get(
      i,
      (value, session) => toH1Class(item ?? value, this.#name(i, item), this.curve, this.match, session),
    );
  }

  #name(i: number, item?: Value): string {
    const list = this.args.values[i];
    return item !== undefined && isList(list) ? `item ${list.indexOf(item) + 1} of the list` : this.args.text(i);
  }
}

/** The curve of a class or a point; else the Jacobian of a cubic; else the curve of the latest declaration. */
function impliedCurve(args: Arguments, values: readonly Value[]): Curve {
  const latest = args.session.curve;
  const own = values.find((value) =>
    value instanceof ClassValue || value instanceof Point || value instanceof SelmerValue
  );
  if (own) return own.curve;
  const cubic = values.find((value) => value instanceof Poly && value.field === RATIONALS);
  const curve = cubic ? jacobianCurve(toCubic(cubic), args.ctx) : latest;
  if (!curve) {
    throw new InputError("there is no curve yet: declare one with `curve E = ...`, or name it as the first argument");
  }
  return latest?.isIsomorphicTo(curve) ? latest : curve;
}

/** The body of a built-in that takes classes, perhaps after a curve. */
export function onCurve(compute: (on: OnCurve) => Value, p = 3): (args: Arguments) => Value {
  return (all) => {
    const [first] = all.values;
    const args = first instanceof CurveValue ? all.rest() : all;
    const values = args.values.flatMap((value) => isList(value) ? value : [value]);
    const curve = first instanceof CurveValue ? first.curve : impliedCurve(args, values);
    const field = UserField.common(values.map((value) => value instanceof UserField ? value : fieldOf(value)));
    return underMatch(curve, field, args.session, (match) => compute(new OnCurve(args, curve, field, match)), p);
  };
}

/** Like onCurve, for elements of the torsion algebra of any odd prime. */
export function onAnyTorsion(compute: (on: OnCurve) => Value): (args: Arguments) => Value {
  return (args) => onCurve(compute, torsionPrime(UserField.common(args.values.map(fieldOf))))(args);
}
