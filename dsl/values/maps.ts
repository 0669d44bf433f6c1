// Maps between curves: isogenies and 9-coverings.
import type { Isogeny } from "../../lib/api/isogeny.ts";
import { CurveValue } from "./curve.ts";
import { Poly } from "./polynomial.ts";
import { integer } from "./scalar.ts";
import { expected, Item, type Value } from "./value.ts";

/** An isogeny of prime degree. */
export class IsogenyValue extends Item {
  readonly kind = "an isogeny";

  constructor(override readonly typed: Isogeny) {
    super();
  }

  show(): string {
    return `<${this.typed}>`;
  }

  override members(): ReadonlyMap<string, Value> {
    const { typed } = this;
    return new Map<string, Value>([
      ["degree", integer(typed.degree)],
      ["domain", new CurveValue(typed.domain)],
      ["codomain", new CurveValue(typed.codomain)],
      ["forms", typed.fieldForms().map(Poly.ofCoefficients)],
    ]);
  }
}

/** The isogeny that a value must be. */
export function toIsogeny(value: Value): Isogeny {
  if (!(value instanceof IsogenyValue)) throw expected("an isogeny, such as isogenies(E)[1]", value);
  return value.typed;
}
