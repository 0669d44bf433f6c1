// The 4-coverings, the 9-coverings, and their fibre products.

import type { Exact } from "../../lib/api/base.ts";
import { FibreProduct } from "../../lib/api/fibre_product.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { FourCovering } from "../../lib/api/four_covering.ts";
import type { NineCovering } from "../../lib/api/nine_covering.ts";
import { pointValue } from "./curve.ts";
import { Scalar } from "./scalar.ts";
import { expected, Item, type Value } from "./value.ts";

/** A covering of a quartic, of a cubic, or of both. */
export class CoveringValue extends Item {
  readonly kind: string;

  /** `solutionOf` takes a point that a search finds to one of the equation as it was written, if it is one. */
  constructor(
    override readonly typed: FourCovering | NineCovering | FibreProduct,
    readonly solutionOf: (point: readonly FieldElement[]) => readonly FieldElement[] | undefined = (point) => point,
  ) {
    super();
    if (typed instanceof FibreProduct) this.kind = "a fibre product";
    else this.kind = typed instanceof FourCovering ? "a 4-covering" : "a 9-covering";
  }

  show(): string {
    return `<${this.typed}>`;
  }

  /** A list of one point, or of none. */
  search(height: Exact): Value[] {
    const { typed } = this;
    if (typed instanceof FibreProduct) return [typed.search(height)].filter((P) => P !== null).map(pointValue);
    const point = typed instanceof FourCovering ? typed.search(height) : typed.fieldSearch(height);
    const solution = point && this.solutionOf(point);
    return solution ? [solution.map((c) => new Scalar(c))] : [];
  }
}

/** The covering that a value must be. */
export function toCovering(value: Value): CoveringValue {
  if (!(value instanceof CoveringValue)) throw expected("a covering, such as coverings(C)[1]", value);
  return value;
}
