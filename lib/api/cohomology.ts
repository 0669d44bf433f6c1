import { InputError } from "../errors.ts";
import { centredSmall } from "../arith/small.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { areIndependent, hasClass } from "../descent/cubes.ts";
import { corestriction, Obstruction } from "../pairing/obstruction.ts";
import { CentralSimpleAlgebra } from "./algebra.ts";
import { type Exact, Printable } from "./base.ts";
import { type ClassLike, type ClassReader, elementKey, fieldOf, underMatch } from "./class_reader.ts";
import type { PlaneCubic } from "./cubic.ts";
import type { EllipticCurve, Point } from "./curve.ts";
import { FieldElement, NumberField, Prime } from "./field.ts";
import { torsionAlgebra, torsionPrime } from "./torsion_algebra.ts";

/**
 * H^1(Q, E[p]), with the local pairings on it. Nothing here needs a class group. The prime p is 3, except that an
 * element of a torsion algebra of degree p^2 - 1 tells another. Values in Z/p are the residues nearest to zero.
 *
 * ```ts
 * const E = new EllipticCurve([1, -1, 1, -19163564, -34134737802]);
 * const L = new NumberField([-3, 0, 0, 0, 6, 0, -5, 0, 1], "u");
 * const beta = L.element([-5, -3, 3, 10, 0, -6, 0, 1]).div(2);
 * const H1 = new Cohomology(E);
 * console.log(H1.failingPrimes(beta), H1.phi(beta, 11)); // [ 3n, 11n, 173n ] -1
 * ```
 */
export class Cohomology extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;

  /** The cohomology of the torsion of a curve. */
  constructor(curve: EllipticCurve) {
    super();
    this.curve = curve;
  }

  /** An element of the torsion algebra, or of your own field for it, that represents a class. */
  element(a: ClassLike, field: NumberField = NumberField.Q): FieldElement {
    return underMatch(this.curve, [a, field], (reader) => reader.fromL(reader.h1(a).alpha));
  }

  /** The image of a rational point in the p-torsion algebra modulo p-th powers. */
  pointClass(point: Point, p: Exact = 3): FieldElement {
    const field = torsionAlgebra(this.curve, p);
    const image = (reader: ClassReader): FieldElement => reader.fromL(reader.match.torsion.pointClass(point.onBase));
    if (!point.curve.sharesPointsWith(this.curve)) throw new InputError("the point lies on another curve");
    return underMatch(this.curve, [field], image, torsionPrime(this.curve, field));
  }

  /** Whether a smooth cubic has a given class. */
  isClassOf(cubic: PlaneCubic, a: ClassLike): boolean {
    return underMatch(this.curve, [a], (reader) => hasClass(reader.torsor(cubic), reader.h1(a).alpha, reader.ctx));
  }

  /** Whether classes are independent over F_3. */
  areIndependent(classes: readonly ClassLike[]): boolean {
    return underMatch(this.curve, classes, (reader) => {
      const elements = classes.map((a) => reader.h1(a).alpha);
      return areIndependent(this.curve.descent.torsion, elements, reader.ctx);
    });
  }

  /** The primes at which a class is not in the image of E(Q_p). */
  failingPrimes(a: ClassLike): bigint[] {
    const { localConditions } = this.curve.descent;
    return underMatch(this.curve, [a], (reader) => localConditions.failingPrimes(reader.h1(a).alpha, reader.ctx));
  }

  /** The local Tate pairing [a, b]_v = phi(ab) - phi(a) - phi(b), for p = 3. */
  localPair(a: ClassLike, b: ClassLike, v: Prime | Exact): number {
    const { localForms } = this.curve.descent;
    const prime = Prime.of(v, this.curve.field).ideal;
    return underMatch(this.curve, [a, b], (reader) => localForms.pair(reader.h1(a), reader.h1(b), prime, reader.ctx));
  }

  #onAnyTorsion<T>(a: ClassLike, compute: (reader: ClassReader) => T): T {
    return underMatch(this.curve, [a], compute, torsionPrime(this.curve, fieldOf(a)));
  }

  #obstruction(a: ClassLike, reader: ClassReader): Obstruction {
    const { torsion } = reader.match;
    const alpha = a instanceof FieldElement ? reader.unitOfL(a) : reader.h1(a).alpha;
    const compute = (): Obstruction | undefined => Obstruction.of(torsion, alpha, reader.ctx);
    const found = this.curve.runtime.remember(torsion, `obstruction ${elementKey(alpha)}`, compute);
    if (!found) throw reader.notAClass(a);
    return found;
  }

  /** The quadratic form phi_v of a class at a prime v, by Theorem 2.1. */
  phi(a: ClassLike, v: Prime | Exact): number {
    const prime = Prime.of(v, this.curve.field).ideal;
    return this.#onAnyTorsion(a, (reader) => {
      const { p } = reader.match.torsion;
      if (p === 3) return this.curve.descent.localForms.phi(reader.h1(a), prime, reader.ctx);
      return centredSmall(this.#obstruction(a, reader).phi(prime.p, reader.ctx), p);
    });
  }

  /** Primes outside which phi of a class is zero. */
  obstructionPrimes(a: ClassLike): bigint[] {
    return this.#onAnyTorsion(a, (reader) => this.#obstruction(a, reader).primes(reader.ctx));
  }

  /** The algebra A_rho of a class. Its local invariants are the values of phi. */
  obstructionAlgebra(a: ClassLike): CentralSimpleAlgebra {
    const constants = this.#onAnyTorsion(
      a,
      (reader) =>
        this.#obstruction(a, reader).table(reader.ctx).map((rows) => mapMatrix(rows, FieldElement.ofRational)),
    );
    const table = constants.map((rows) => mapMatrix(rows, (c) => c.value));
    return CentralSimpleAlgebra.ofTable(NumberField.Q, table, this.curve.runtime, this.obstructionPrimes(a));
  }

  /** A class made from any element w of the torsion algebra: the corestriction of the sums of w along lines. */
  corestriction(w: FieldElement): FieldElement {
    return this.#onAnyTorsion(
      w,
      (reader) => reader.fromL(corestriction(reader.match.torsion, reader.toL(w), reader.ctx)),
    );
  }

  /** Its curve, in words. */
  override toString(): string {
    return `H^1(Q, E[p]) for E: ${this.curve}`;
  }
}
