import { InputError } from "../errors.ts";
import { F3 } from "../arith/finite_field.ts";
import { identity } from "../linear/matrix.ts";
import { type Exact, exactInteger, type Objection, Printable } from "./base.ts";
import { type ClassLike, type ClassReader, NotAClass, NotInSelmer, underMatch } from "./class_reader.ts";
import type { EllipticCurve } from "./curve.ts";
import { SelmerClass } from "./selmer_class.ts";

/**
 * The 3-Selmer group of a curve.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * const S = new SelmerGroup(E);
 * console.log(S); // the 3-Selmer group of y^2 + y = x^3 + x^2 - 2x, of dimension 2 under GRH
 * console.log(S.classOf(E.point(0, 0).times(3)).isZero()); // true
 * ```
 */
export class SelmerGroup extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;
  /** A basis over F_3. */
  readonly basis: readonly SelmerClass[];
  /** ["GRH"] if the completeness of the basis rests on it, and otherwise []. */
  readonly assumes: readonly string[];

  /** Does the 3-descent, unless it has been done for this curve. */
  constructor(curve: EllipticCurve) {
    super();
    const { dimension, assumesGRH } = curve.descent.selmer(curve.context());
    this.curve = curve;
    this.basis = identity(F3, dimension).map((e) => new SelmerClass(curve, e));
    this.assumes = assumesGRH ? ["GRH"] : [];
  }

  /** The dimension over F_3. */
  get dimension(): number {
    return this.basis.length;
  }

  /** The class with the given coordinates on the basis. */
  element(coordinates: readonly Exact[]): SelmerClass {
    const n = this.dimension;
    if (coordinates.length !== n) {
      throw new InputError(`the Selmer group has dimension ${n}, so a class has ${n} coordinates`);
    }
    return new SelmerClass(this.curve, coordinates.map((c) => F3.from(exactInteger(c))));
  }

  /** The class of a cubic, a point or an element of the torsion algebra. The descent remembers a point. */
  classOf(given: ClassLike): SelmerClass {
    return underMatch(this.curve, [given], (reader) => new SelmerClass(this.curve, reader.coordinates(given)));
  }

  /** Whether a cubic or an element of the torsion algebra is in the group. */
  contains(given: ClassLike): boolean {
    const passes = (refusal: typeof Objection, test: () => unknown): boolean => {
      try {
        return test() !== false;
      } catch (error) {
        if (error instanceof refusal) return false;
        throw error;
      }
    };
    const isMember = (reader: ClassReader): boolean => passes(NotInSelmer, () => reader.coordinates(given));
    return passes(NotAClass, () => underMatch(this.curve, [given], isMember));
  }

  /** Its curve and its dimension. */
  override toString(): string {
    return `the 3-Selmer group of ${this.curve}, of dimension ${this.dimension}${
      this.assumes.map((name) => ` under ${name}`)
    }`;
  }
}
