// The 4-coverings and the 9-coverings.

import type { Exact } from "../../lib/api/base.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { FourCovering } from "../../lib/api/four_covering.ts";
import type { NineCovering } from "../../lib/api/nine_covering.ts";
import { Scalar } from "./scalar.ts";
import { expected, Item, type Value } from "./value.ts";

/** A covering of a quartic or of a cubic. */
export class CoveringValue extends Item {
  readonly kind: string;

  /** `solutionOf` takes a point that a search finds to one of the equation as it was written, if it is one. */
  constructor(
    override readonly typed: FourCovering | NineCovering,
    readonly solutionOf: (point: readonly FieldElement[]) => readonly FieldElement[] | undefined = (point) => point,
  ) {
    super();
    this.kind = typed instanceof FourCovering ? "a 4-covering" : "a 9-covering";
  }

  show(): string {
    return `<${this.typed}>`;
  }

  /** A list of one point, or of none. */
  search(height: Exact): Value[] {
    const { typed } = this;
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
