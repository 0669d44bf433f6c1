// The algebra L of the torsion points as a field of the user's, and the matching of any other field with it.
import { InputError } from "../errors.ts";
import { exactRoot } from "../arith/integer.ts";
import { isPrime } from "../arith/primality.ts";
import { rationalText } from "../arith/rational.ts";
import type { Element } from "../field/algebra.ts";
import {
  baseGenerator,
  type Identification,
  identifications,
  identifyByPoint,
  presentation,
} from "../curve/identification.ts";
import { Torsion } from "../curve/torsion.ts";
import { type Exact, exactPrime, Objection } from "./base.ts";
import { type EllipticCurve, Point } from "./curve.ts";
import { NumberField } from "./field.ts";

/** The algebra of E[p] - {0}, for an odd prime p. */
function torsionOf(E: EllipticCurve, p: number): Torsion {
  if (p === 3) return E.descent.torsion;
  if (p === 2) throw new InputError("2 is not an odd prime");
  return E.runtime.remember(E.runtime, `torsion ${p} ${E.curve.ainvs}`, () => new Torsion(E.curve, p, E.context()));
}

/** Whether a field is Q or that of a curve. As the field of a class, it stands for the curve's own torsion algebra. */
export function isBaseOf(E: EllipticCurve, field: NumberField): boolean {
  return field === NumberField.Q || field === E.field;
}

/** The generator of the field of a curve, in a field that must contain it. */
function baseGeneratorIn(E: EllipticCurve, field: NumberField): Element {
  return field.coerce(E.field.generator);
}

/** The odd prime p for which a field has the degree p^2 - 1 of a torsion algebra over Q; otherwise 3. */
export function torsionPrime(E: EllipticCurve, field: NumberField): number {
  const p = E.field === NumberField.Q ? exactRoot(BigInt(field.degree + 1), 2) ?? 0n : 3n;
  return p > 2n && isPrime(p) ? Number(p) : 3;
}

/** Where the matches of a field with a curve are kept; setTorsionPoint overwrites them. */
function matchStore(E: EllipticCurve, field: NumberField): { matches?: Identification[] } {
  return E.runtime.remember(field, `matches ${E.field} ${E.model.key}`, () => ({}));
}

/**
 * The etale algebra L of the points of odd prime order p, as Q[t]/(f).
 *
 * ```ts
 * console.log(torsionAlgebra(new EllipticCurve([1, 1, 0, -1154, -15345]))); // Q[t]/(t^8 - 6t^4 + 235t^2 - 3)
 * ```
 */
export function torsionAlgebra(E: EllipticCurve, p: Exact = 3): NumberField {
  const torsion = torsionOf(E, Number(exactPrime(p)));
  return E.runtime.remember(torsion, "field", () => {
    const { polynomial, identification } = presentation(torsion);
    const field = new NumberField(polynomial.map(rationalText), "t", E.runtime);
    field.containing(E.field, identification.fromL(baseGenerator(torsion)));
    matchStore(E, field).matches = [identification];
    E.runtime.torsionAlgebras.set(field, { curve: E.source, p: torsion.p });
    return field;
  });
}

/** The ways to match a field with the curve's torsion algebra, up to T -> -T. Q stands for the algebra itself. */
export function matchesOf(E: EllipticCurve, field: NumberField, p: number): Identification[] {
  if (isBaseOf(E, field)) return matchesOf(E, torsionAlgebra(E, p), p);
  const torsion = torsionOf(E, p);
  const containsBase = E.field === NumberField.Q || field.subfield?.field === E.field;
  if (containsBase && field.degree === (p * p - 1) * E.field.degree) {
    const store = matchStore(E, field);
    store.matches ??= identifications(torsion, field.algebra, field.polynomial, baseGeneratorIn(E, field), E.context());
    if (store.matches.length > 0) return store.matches;
  }
  throw new Objection(
    undefined,
    E.source,
    (_, curve) =>
      `the field ${field} is not the ${p}-torsion algebra of ${curve}, which is ${torsionAlgebra(E, p)}: ` +
      `use torsion_algebra(${curve}), or name the right curve as the first argument`,
  );
}

/** The error for a field with several matches, of which `match` is one. */
export function ambiguity(E: EllipticCurve, field: NumberField, match: Identification, opening: string): Objection {
  const [x, y] = new Point(E, field, match.point).coordinates;
  const phrase = (_: string, curve: string): string =>
    `${opening}: give the torsion point, for instance by set_torsion_point(${curve}, ${x}, ${y})`;
  return new Objection(undefined, E.source, phrase);
}

/**
 * The point T over a field by which it is matched with the torsion algebra. Of T and -T, the match takes the one at
 * which 2y + a1 x + a3 has a positive leading coefficient.
 *
 * ```ts
 * console.log(torsionPoint(new EllipticCurve([0, 0, 1, -1, 0])).times(3)); // 0
 * ```
 */
export function torsionPoint(E: EllipticCurve, field: NumberField = torsionAlgebra(E)): Point {
  if (isBaseOf(E, field)) return torsionPoint(E);
  const matches = matchesOf(E, field, torsionPrime(E, field));
  if (matches.length > 1) throw ambiguity(E, field, matches[0], `there are ${matches.length} choices up to sign`);
  return new Point(E, field, matches[0].point);
}

/**
 * Matches the field of a point's coordinates with the torsion algebra of its curve, so that this point is T.
 *
 * ```ts
 * const E = new EllipticCurve([0, 0, 1, -1, 0]);
 * const T = torsionPoint(E);
 * setTorsionPoint(T.neg());
 * console.log(torsionPoint(E).add(T)); // 0
 * ```
 */
export function setTorsionPoint(T: Point): void {
  const { curve, field } = T;
  const { zero } = field.algebra;
  const torsion = torsionOf(curve, torsionPrime(curve, field));
  matchStore(curve, field).matches = [
    identifyByPoint(torsion, field.algebra, T.short ?? [zero, zero], baseGeneratorIn(curve, field)),
  ];
}
