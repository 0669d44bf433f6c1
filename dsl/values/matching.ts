// Matching a user's field with the torsion algebra of a curve.
import { InputError } from "../../lib/errors.ts";
import { exactRoot } from "../../lib/arith/integer.ts";
import { isPrime } from "../../lib/arith/primality.ts";
import type { EtaleElement } from "../../lib/field/split_algebra.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import { type Identification, identifications, presentation } from "../../lib/curve/identification.ts";
import { Torsion } from "../../lib/curve/torsion.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { polynomialText } from "../../lib/format/notation.ts";
import { Located } from "../errors.ts";
import type { Session } from "../session.ts";
import { curveReference, Point } from "./curve.ts";
import { RATIONALS, type Scalar, UserField } from "./scalar.ts";
import { show, type Value } from "./value.ts";

/** An element is no class in H^1 under some match, which tells against that match. */
export class NotAClass extends InputError {}

/** The descent on a curve. Isomorphic curves share one. */
export function descentOf(curve: Curve, session: Session): ThreeDescent {
  return session.remember(session, `descent ${curve.ainvs}`, () => new ThreeDescent(curve, session.ctx));
}

/** The algebra of E[p] - {0}. */
export function torsionOf(curve: Curve, p: number, session: Session): Torsion {
  if (p === 3) return descentOf(curve, session).torsion;
  if (p === 2) throw new InputError("2 is not an odd prime");
  return session.remember(session, `torsion ${p} ${curve.ainvs}`, () => new Torsion(curve, p, session.ctx));
}

/** The odd prime p for which a field has the degree p^2 - 1 of a torsion algebra; 3 if there is none. */
export function torsionPrime(field: UserField): number {
  const p = exactRoot(BigInt(field.algebra.degree + 1), 2) ?? 0n;
  return p > 2n && isPrime(p) ? Number(p) : 3;
}

/** Where the matches of a field with a curve are kept; set_torsion_point overwrites them. */
export function matchStore(curve: Curve, field: UserField, session: Session): { matches?: Identification[] } {
  return session.remember(field, `matches ${curve.ainvs}`, () => ({}));
}

/** The torsion algebra as a field of the language, in the variable t. */
export function torsionField(curve: Curve, p: number, session: Session): UserField {
  const torsion = torsionOf(curve, p, session);
  return session.remember(torsion, "field", () => {
    const { polynomial, identification } = presentation(torsion);
    const field = new UserField("t", polynomial, identification.algebra);
    matchStore(curve, field, session).matches = [identification];
    return field;
  });
}

/** The ways to match a field with the curve's torsion algebra, up to T -> -T. Q stands for the algebra itself. */
export function matchesOf(curve: Curve, field: UserField, session: Session, p = torsionPrime(field)): Identification[] {
  if (field === RATIONALS) return matchesOf(curve, torsionField(curve, p, session), session);
  const torsion = torsionOf(curve, p, session);
  const store = matchStore(curve, field, session);
  const matches = field.algebra.degree !== p * p - 1
    ? []
    : store.matches ??= identifications(torsion, field.algebra, field.polynomial, session.ctx);
  if (matches.length > 0) return matches;
  const name = curveReference(curve, session);
  const f = polynomialText(presentation(torsion).polynomial, "t");
  throw new InputError(
    `the field ${field.show()} is not the ${p}-torsion algebra of ${name}, which is Q[t]/(${f}): ` +
      `use torsion_algebra(${name}), or name the right curve as the first argument`,
  );
}

/** An element of a user's field in L. */
export function intoL(match: Identification, { field, value }: Scalar): EtaleElement {
  const alpha = match.toL(
    field === RATIONALS ? match.algebra.fromRational({ num: value.num[0], den: value.den }) : value,
  );
  if (alpha.some((a, j) => match.torsion.fields[j].isZero(a))) {
    throw new InputError("a class must be an invertible element");
  }
  return alpha;
}

/**
 * The answer under the match of a field with a curve. Matches under which the given elements are not even classes are
 * passed over. If the others disagree, the user has to give the torsion point.
 */
export function underMatch<T extends Value>(
  curve: Curve,
  field: UserField,
  session: Session,
  compute: (match: Identification) => T,
  p?: number,
): T {
  const matches = matchesOf(curve, field, session, p);
  if (matches.length === 1) return compute(matches[0]);
  const outcomes = matches.map((match) => {
    try {
      const value = compute(match);
      return { match, value, text: show(value, session) };
    } catch (thrown) {
      const error = thrown instanceof Located ? thrown.error : thrown;
      if (!(error instanceof InputError)) throw thrown;
      return { match, thrown, text: error instanceof NotAClass ? undefined : error.message };
    }
  });
  const plausible = outcomes.filter(({ text }) => text !== undefined);
  const [first = outcomes[0]] = plausible;
  if (plausible.every(({ text }) => text === first.text)) {
    if ("thrown" in first) throw first.thrown;
    return first.value!;
  }
  const [x, y] = new Point(curve, field, first.match.point).items().map((c) => c.show());
  throw new InputError(
    `the field can be matched with the torsion algebra of the curve in ${plausible.length} ways, and the answer depends on the choice: ` +
      `give the torsion point, for instance by set_torsion_point(${curveReference(curve, session)}, ${x}, ${y})`,
  );
}
