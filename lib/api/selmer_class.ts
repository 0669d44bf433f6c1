import { InputError } from "../errors.ts";
import { F3 } from "../arith/finite_field.ts";
import { mod3 } from "../arith/small.ts";
import { element } from "../field/algebra.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { listText } from "../format/notation.ts";
import { type Exact, exactInteger, Printable } from "./base.ts";
import { PlaneCubic } from "./cubic.ts";
import type { EllipticCurve } from "./curve.ts";

/**
 * A class in the 3-Selmer group of a curve. Its coordinates depend on the seed, so store it as its cubic.
 *
 * ```ts
 * const [a] = new SelmerGroup(new EllipticCurve([1, 1, 0, -1154, -15345])).basis;
 * console.log(a.add(a)); // [-1, 0]
 * console.log(a.covering().isLocallySoluble()); // true
 * ```
 */
export class SelmerClass extends Printable {
  /** The curve that it belongs to. */
  readonly curve: EllipticCurve;
  /** @internal */
  readonly residues: Coordinates;

  /** @internal */
  constructor(curve: EllipticCurve, residues: Coordinates) {
    super();
    this.curve = curve;
    this.residues = residues;
  }

  /** Its coordinates on the basis, each -1, 0 or 1. */
  get coordinates(): number[] {
    return this.residues.map(mod3);
  }

  /** The sum with a class of the same Selmer group. */
  add(other: SelmerClass): SelmerClass {
    if (other.curve.descent !== this.curve.descent) {
      throw new InputError("the classes belong to different Selmer groups");
    }
    return new SelmerClass(this.curve, this.residues.map((c, i) => F3.add(c, other.residues[i])));
  }

  /** The multiple by an integer. */
  times(n: Exact): SelmerClass {
    const k = F3.from(exactInteger(n));
    return new SelmerClass(this.curve, this.residues.map((c) => F3.mul(c, k)));
  }

  /** The difference. */
  sub(other: SelmerClass): SelmerClass {
    return this.add(other.times(-1));
  }

  /** Whether it is the identity. */
  isZero(): boolean {
    return this.residues.every((c) => c === 0);
  }

  /** Whether the two are equal. */
  equals(other: SelmerClass): boolean {
    return this.sub(other).isZero();
  }

  /** A minimised and reduced cubic for it, over the field of the curve. Over Q it has the c4 and c6 of the minimal model. */
  covering(): PlaneCubic {
    const { descent, field, runtime } = this.curve;
    const { form } = descent.torsor(this.residues, runtime.context());
    return new PlaneCubic(form.map((c) => field.fromBase(element(c))), runtime);
  }

  /** Its coordinates. */
  override toString(): string {
    return listText(this.coordinates);
  }
}
