// Plane cubics as classes: their Jacobian, Selmer class, equivalence and sum.
import { check, InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { QQ } from "../arith/rational.ts";
import { divide } from "../arith/ring.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import { MinimalModel } from "../curve/minimal_model.ts";
import { type BaseCubic, type Cubic, smoothInvariants } from "../cubic/invariants.ts";
import { isEtalePower } from "../descent/cubes.ts";
import { multiplyEtale } from "../descent/h1.ts";
import type { Coordinates, ThreeDescent } from "./three_descent.ts";

/** The Jacobian of a smooth cubic, on its minimal model. */
export function jacobianCurve(cubic: Cubic, ctx: Context): MinimalModel {
  const { c4, c6 } = smoothInvariants(cubic);
  const { ainvs } = MinimalModel.ofInvariants(QQ.from(c4), QQ.from(c6), ctx);
  return new MinimalModel(ainvs.map(QQ.from), ctx);
}

/** The Selmer class of a cubic, or else the primes at which it has no local point. */
export function classOfCubic(
  descent: ThreeDescent,
  cubic: BaseCubic,
  ctx: Context,
): { coordinates: Coordinates } | { insoluble: bigint[] } {
  const torsor = descent.torsorOf(cubic, ctx);
  const insoluble = torsor.insolublePrimes(ctx);
  if (insoluble.length > 0) return { insoluble };
  const coordinates = descent.selmer(ctx).coordinates(torsor.alpha(ctx), ctx);
  check(coordinates, "the class of a locally soluble cubic is in the Selmer group");
  return { coordinates };
}

/** Whether two cubics are projectively equivalent over Q: just when their classes are equal or inverse. */
export function areEquivalent(descent: ThreeDescent, first: Cubic, second: Cubic, ctx: Context): boolean {
  const { torsion, curve } = descent;
  if (!jacobianCurve(second, ctx).isIsomorphicTo(curve)) return false;
  const [a, b] = [first, second].map((cubic) => descent.torsorOf(asIntegersOfQ(cubic), ctx).alpha(ctx));
  return [multiplyEtale(torsion, a, b), a.map((c, j) => divide(torsion.fields[j], c, b[j]))].some((c) =>
    isEtalePower(torsion, c, ctx)
  );
}

/** A cubic for the sum of the classes of two everywhere locally soluble cubics. */
export function addCubics(descent: ThreeDescent, first: Cubic, second: Cubic, ctx: Context): Cubic {
  const [a, b] = [first, second].map((cubic) => {
    const found = classOfCubic(descent, asIntegersOfQ(cubic), ctx);
    if ("coordinates" in found) return found.coordinates;
    throw new InputError(
      `a cubic has no point over Q_${found.insoluble[0]}, and then the sum need not be a plane cubic`,
    );
  });
  return descent.torsor(a.map((c, i) => F3.add(c, b[i])), ctx).cubic;
}
