// The two sides of a fibre product over Q: a quartic or some of its 2-coverings, and a cubic or some of its 3-coverings.
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { EtaleOrder } from "../covering/etale_order.ts";
import { basisOfPower } from "../covering/fibre_product.ts";
import { FlexOrder } from "../covering/flex_order.ts";
import type { FourDescent, TwoCovering } from "../covering/four_descent.ts";
import { CubicBranches, fourBranches, quarticBranches, type RealBranch } from "../covering/real_branch.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";
import type { Torus } from "../curve/torus.ts";
import type { Torsor } from "../descent/torsor.ts";
import { commonDenominator } from "../field/algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { flexFields, tangentAtFlex } from "../pairing/flex_algebra.ts";
import { coveringLattice } from "./covering_lattice.ts";
import { fourLattice } from "./four_search.ts";

/** One curve of a side. Its z has z^2 = u(X, Z), or z^3 = u(X, Y, Z). */
export interface SideCurve {
  /** The coefficients of u, in the integers of the algebra. */
  readonly u: readonly Vector[];
  /** A basis of the lattice that holds a power of z. */
  basis(exponent: number, ctx: Context): Matrix<bigint>;
  /** For each of its covering maps, its circles. */
  branches(torus: Torus, ctx: Context): RealBranch[][];
}

/** Some coverings of one degree, above one quartic or one cubic. */
export interface Side<Algebra extends EtaleOrder = EtaleOrder> {
  readonly degree: number;
  readonly algebra: Algebra;
  readonly curves: readonly SideCurve[];
}

/** A quartic itself. Its two covering maps are isomorphic. */
export function quarticSide(algebra: RootAlgebra): Side<RootAlgebra> {
  const forms = algebra.fields.map((field, j) => commonDenominator([field.one, field.neg(algebra.theta[j])]).num);
  const u = algebra.join(forms);
  const branches = (torus: Torus, ctx: Context): RealBranch[][] => [quarticBranches(torus, algebra, forms, ctx)];
  return { degree: 2, algebra, curves: [{ u, basis: () => u, branches }] };
}

/** Some 2-coverings of a quartic. */
export function fourSide(descent: FourDescent, coverings: readonly TwoCovering[]): Side<RootAlgebra> {
  const { algebra } = descent;
  const curves = coverings.map((covering): SideCurve => ({
    u: algebra.join(covering.forms),
    basis: (exponent, ctx) => basisOfPower(algebra, fourLattice(descent, covering, ctx), exponent, ctx),
    branches: (torus, ctx) => fourBranches(torus, algebra, covering.forms, ctx),
  }));
  return { degree: 4, algebra, curves };
}

/** A cubic itself. */
export function cubicSide(torsor: Torsor, ctx: Context): Side {
  const algebra = new FlexOrder(flexFields(torsor, ctx));
  const u = algebra.join(algebra.parts.map((part) => tangentAtFlex(torsor, part).map(({ num }) => num)));
  const branches = (torus: Torus, ctx: Context): RealBranch[][] => [
    new CubicBranches(torus, algebra, torsor, ctx).ofCubic(u, ctx),
  ];
  return { degree: 3, algebra, curves: [{ u, basis: () => u, branches }] };
}

/** Some 3-coverings of a cubic. */
export function nineSide(descent: SecondDescent, coverings: readonly Covering[]): Side {
  const { flexes, torsor } = descent;
  const shared = new WeakMap<Torus, CubicBranches>();
  const onTorus = (torus: Torus, ctx: Context): CubicBranches =>
    cached(shared, torus, () => new CubicBranches(torus, flexes, torsor, ctx));
  const curves = coverings.map((covering): SideCurve => ({
    u: covering.equations.tangent,
    basis: (exponent, ctx) => basisOfPower(flexes, coveringLattice(descent, covering, ctx), exponent, ctx),
    branches: (torus, ctx) => [onTorus(torus, ctx).ofCovering(covering.equations, ctx)],
  }));
  return { degree: 9, algebra: flexes, curves };
}
