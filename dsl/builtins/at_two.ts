// How the built-ins of the descent tell that they are asked about the 2-Selmer group.
import { type TwoSelmerClass, TwoSelmerGroup } from "../../lib/api/two_selmer.ts";
import { InputError } from "../../lib/errors.ts";
import { PointValue, toCurve } from "../values/curve.ts";
import type { Arguments } from "../values/function.ts";
import { asQuartic } from "../values/quartic.ts";
import { toInteger } from "../values/scalar.ts";
import { ClassValue, toTwoClassLike } from "../values/selmer.ts";
import { isList, type Value } from "../values/value.ts";
import { namesCurve } from "./on_curve.ts";

/** Whether a value is the prime 2 of a descent, rather than 3. */
export function isPrimeTwo(value: Value): boolean {
  const p = toInteger(value);
  if (p !== 2n && p !== 3n) throw new InputError(`there are Selmer groups for 2 and 3, not for ${p}`);
  return p === 2n;
}

/**
 * The 2-Selmer classes that the arguments stand for, if one of them is such a class or a quartic. Their curve is named
 * first; or else is that of a class or a point, or the Jacobian of a quartic.
 */
export function twoClasses(args: Arguments): TwoSelmerClass[] | undefined {
  const values = (namesCurve(args) ? args.rest() : args).values.flatMap((value) => isList(value) ? value : [value]);
  const telling = values.find((value) => (value instanceof ClassValue && value.prime === 2) || asQuartic(value));
  if (!telling) return undefined;
  const own = values.find((value) => value instanceof ClassValue || value instanceof PointValue);
  const curve = namesCurve(args) ? args.get(0, toCurve) : own?.typed.curve ?? toCurve(telling, args.session);
  const group = new TwoSelmerGroup(curve);
  return values.map((value) => group.classOf(toTwoClassLike(value)));
}

/** The body of a built-in that takes so many classes: `atTwo` for 2-Selmer classes, and `atThree` otherwise. */
export function byPrime(
  count: number,
  atTwo: (classes: readonly TwoSelmerClass[]) => Value,
  atThree: (args: Arguments) => Value,
): (args: Arguments) => Value {
  return (args) => {
    const classes = twoClasses(args);
    if (classes && classes.length !== count) {
      throw new InputError(`expected ${count} of the 2-Selmer classes, not ${classes.length}`);
    }
    return classes ? atTwo(classes) : atThree(args);
  };
}
