// Reads the objects that stand for a class, under the match of their field with the torsion algebra.
import { check, InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { completionName } from "../field/base_field.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Identification } from "../curve/identification.ts";
import { type H1Class, h1Class } from "../descent/h1.ts";
import type { Torsor } from "../descent/torsor.ts";
import { classOfCubic } from "../pairing/cubics.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { inWords } from "../format/notation.ts";
import { Objection } from "./base.ts";
import { PlaneCubic } from "./cubic.ts";
import { type EllipticCurve, Point } from "./curve.ts";
import { FieldElement, NumberField } from "./field.ts";
import { SelmerClass } from "./selmer_class.ts";
import { ambiguity, isBaseOf, matchesOf, torsionAlgebra } from "./torsion_algebra.ts";

/** What may stand for a class: a Selmer class, a cubic, a rational point, or an element of the torsion algebra. */
export type ClassLike = SelmerClass | PlaneCubic | Point | FieldElement;

/** An element is no class in H^1 under some match, which tells against that match. */
export class NotAClass extends Objection {}

/** A class in H^1, or a smooth cubic with the right Jacobian, fails a local condition. */
export class NotInSelmer extends Objection {}

/** A key for the cache of results about an element of L. */
export function elementKey(alpha: EtaleElement): string {
  return alpha.map(({ num, den }) => `${num}/${den}`).join();
}

/** Reads classes of one curve under one match. */
export class ClassReader {
  readonly ctx: Context;

  constructor(readonly E: EllipticCurve, readonly field: NumberField, readonly match: Identification) {
    this.ctx = E.context();
  }

  /** The field in which elements of L are given back: the user's, or else the curve's own. */
  get resultField(): NumberField {
    return isBaseOf(this.E, this.field) ? torsionAlgebra(this.E, this.match.torsion.p) : this.field;
  }

  /** An element of L in that field. */
  fromL(alpha: EtaleElement): FieldElement {
    return this.resultField.wrap(this.match.fromL(alpha));
  }

  /** An element of that field in L. */
  toL(a: FieldElement): EtaleElement {
    return this.match.toL(this.resultField.coerce(a));
  }

  /** An invertible element of that field in L. */
  unitOfL(a: FieldElement): EtaleElement {
    const alpha = this.toL(a);
    if (alpha.every((part, j) => !this.match.torsion.fields[j].isZero(part))) return alpha;
    throw new Objection(a, this.E.source, () => "a class must be an invertible element");
  }

  /** A cubic whose Jacobian must be the curve. */
  torsor(cubic: PlaneCubic): Torsor {
    return this.E.descent.torsorOf(cubic.integralOver(this.E.field), this.ctx);
  }

  /** A class of another descent on the same curve has another basis, so it goes by way of its cubic. */
  #own(given: ClassLike): ClassLike {
    if (!(given instanceof SelmerClass || given instanceof Point)) return given;
    if (!given.curve.sharesPointsWith(this.E)) {
      throw new Objection(given, this.E.source, (name, curve) => `${name} belongs to another curve than ${curve}`);
    }
    return given instanceof SelmerClass && given.curve.descent !== this.E.descent ? given.covering() : given;
  }

  /** The error for an element that fails Lemma 1.1. */
  notAClass(given: ClassLike): NotAClass {
    const group = `H^1(${this.E.field === NumberField.Q ? "Q" : "K"}, E[${this.match.torsion.p}])`;
    const phrase = (name: string, curve: string): string =>
      `${name} is not a class in ${group} for ${curve}: it fails the norm conditions of Lemma 1.1`;
    return new NotAClass(given, this.E.source, phrase);
  }

  /** The class in H^1(Q, E[3]). */
  h1(given: ClassLike): H1Class {
    const { ctx, E: { descent } } = this;
    const own = this.#own(given);
    if (own instanceof SelmerClass) return descent.selmer(ctx).representative(own.residues, ctx);
    const found = h1Class(descent.torsion, this.#imageInL(own), ctx);
    if (!found) throw this.notAClass(given);
    return found;
  }

  #imageInL(given: PlaneCubic | Point | FieldElement): EtaleElement {
    if (given instanceof FieldElement) return this.unitOfL(given);
    if (given instanceof Point) return this.E.descent.torsion.pointClass(given.onBase);
    return this.torsor(given).alpha(this.ctx);
  }

  /** The class in H^1(Q, E[3]), which must meet the local conditions. This needs no class group. */
  selmerH1(given: ClassLike): H1Class {
    const eta = this.h1(given);
    const primes = this.E.descent.localConditions.failingPrimes(eta.alpha, this.ctx);
    if (primes.length === 0) return eta;
    const phrase = (name: string, curve: string): string =>
      `${name} is not in the 3-Selmer group of ${curve}: it fails the local condition at ${inWords(primes)}`;
    throw new NotInSelmer(given, this.E.source, phrase);
  }

  #coordinatesOfCubic(given: PlaneCubic): Coordinates {
    const { descent, runtime, source } = this.E;
    const cubic = given.integralOver(this.E.field);
    const found = runtime.remember(descent, `class ${cubic}`, () => classOfCubic(descent, cubic, this.ctx));
    if ("coordinates" in found) return found.coordinates;
    const fields = inWords(found.insoluble.map((p) => completionName(descent.torsion.base, p)), "or");
    throw new NotInSelmer(
      given,
      source,
      (name) => `${name} is not in the 3-Selmer group: it has no point over ${fields}`,
    );
  }

  /** The coordinates in the Selmer group. */
  coordinates(given: ClassLike): Coordinates {
    const { ctx, E: { descent, runtime } } = this;
    const own = this.#own(given);
    if (own instanceof SelmerClass) return own.residues;
    if (own instanceof Point) return descent.points(ctx).add(own.onBase, ctx);
    if (own instanceof PlaneCubic) return this.#coordinatesOfCubic(own);
    const alpha = this.unitOfL(own);
    const found = runtime.remember(
      descent,
      `member ${elementKey(alpha)}`,
      () => descent.selmer(ctx).coordinates(alpha, ctx),
    );
    if (!found) this.selmerH1(own);
    check(found, "a class that meets the local conditions is in the span of the basis");
    return found;
  }
}

/** The outcome of a computation under one match. Its text is undefined if that tells against the match. */
type Outcome<T> = { match: Identification; text?: string } & ({ value: T } | { error: InputError });

/** The field whose match with the curve an operand depends on. */
export function fieldOf(operand: ClassLike | NumberField): NumberField {
  if (operand instanceof NumberField) return operand;
  return operand instanceof FieldElement || operand instanceof PlaneCubic ? operand.field : NumberField.Q;
}

/**
 * The answer under the match of the operands' field with a curve. Matches under which the operands are not even classes
 * are passed over. If the others disagree, the user has to give the torsion point.
 */
export function underMatch<T>(
  E: EllipticCurve,
  operands: readonly (ClassLike | NumberField)[],
  compute: (reader: ClassReader) => T,
  p = 3,
): T {
  const field = NumberField.common(operands.map(fieldOf));
  const matches = matchesOf(E, field, p);
  if (matches.length === 1) return compute(new ClassReader(E, field, matches[0]));
  const outcomes = matches.map((match): Outcome<T> => {
    try {
      const value = compute(new ClassReader(E, field, match));
      return { match, value, text: String(value) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { match, error, text: error instanceof NotAClass ? undefined : error.message };
    }
  });
  const plausible = outcomes.filter(({ text }) => text !== undefined);
  const [first = outcomes[0]] = plausible;
  if (plausible.some(({ text }) => text !== first.text)) {
    const ways = `the field can be matched with the torsion algebra of the curve in ${plausible.length} ways`;
    throw ambiguity(E, field, first.match, `${ways}, and the answer depends on the choice`);
  }
  if ("error" in first) throw first.error;
  return first.value;
}
