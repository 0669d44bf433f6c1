// Proves again the bound from a descent by 3-isogeny, with the pairings on its two Selmer groups.
import { factorRational } from "../arith/factor_rational.ts";
import { F3 } from "../arith/finite_field.ts";
import { exactRoot } from "../arith/integer.ts";
import { QQ } from "../arith/rational.ts";
import { equal, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { positionOf } from "../cubic/form.ts";
import type { Cubic } from "../cubic/invariants.ts";
import { jacobianScale } from "../cubic/jacobian_maps.ts";
import { insolublePrimes } from "../cubic/local_point.ts";
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import type { Element } from "../field/algebra.ts";
import { asIntegersOfQ, BaseField } from "../field/base_field.ts";
import { readRational } from "../format/notation.ts";
import { cross, rank } from "../linear/matrix.ts";
import {
  atInfinity,
  hasIsogenyPairing,
  InfiniteFlex,
  type PairedClass,
  pairingOn,
} from "../pairing/isogeny_pairing.ts";
import type { IsogenyClassWitness } from "./rank_certificate.ts";
import { demand } from "./shape.ts";

function isLocallySoluble(cubic: Cubic, ctx: Context): boolean {
  return insolublePrimes(BaseField.Q, asIntegersOfQ(cubic), ctx).length === 0;
}

/** An element that is proved to be in the Selmer group of a side. */
function provedElement(descent: IsogenyDescent, side: number, given: readonly string[], ctx: Context): Element {
  const map = descent.maps[side];
  const { field, point: [, y] } = map;
  const alpha = field.evaluate(given.map(readRational), y);
  demand(alpha.den === 1n && !field.isZero(alpha), "a class is not a non-zero integer");
  demand(field.degree === 1 || exactRoot(field.norm(alpha).num, 3), "the norm of a class is not a cube");
  demand(isLocallySoluble(map.cubic(alpha), ctx), "a class is not in the Selmer group of the isogeny");
  return alpha;
}

/**
 * Proves that a cubic has a class in that group. If it is B(x, y) + H(x, y) z + c z^3, with H a multiple of the Hessian
 * of B, then the roots of B are flexes, and they differ by a point of order 3 over the root of the discriminant of B.
 */
function requireInSelmerGroup(descent: IsogenyDescent, side: number, cubic: Cubic, ctx: Context): void {
  const { model, field } = descent.maps[1 - side];
  jacobianScale(cubic, model.rational);
  const [d, c, b, a] = atInfinity(cubic);
  const hessian = [b * b - 3n * a * c, b * c - 9n * a * d, c * c - 3n * b * d];
  const withZ = [0, 1, 2].map((j) => cubic[positionOf(j, 1)]);
  const others = [...cross(ZZ, hessian, withZ), cubic[positionOf(0, 2)], cubic[positionOf(1, 2)]];
  demand(others.every((entry) => entry === 0n), "a cubic does not have three flexes on z = 0");
  const discriminant = (4n * hessian[0] * hessian[2] - hessian[1] ** 2n) / 3n;
  demand(exactRoot(discriminant * field.discriminant, 2), "a cubic belongs to another isogeny");
  const isIrreducible = a !== 0n && factorRational(atInfinity(cubic).map(QQ.from), ctx).length === 1;
  demand(isIrreducible, "a cubic has a rational flex");
  demand(isLocallySoluble(cubic, ctx), "a cubic is not everywhere locally soluble");
}

function provedClass(descent: IsogenyDescent, side: number, given: IsogenyClassWitness, ctx: Context): PairedClass {
  const alpha = provedElement(descent, side, given.alpha, ctx);
  const cubic = given.cubic.map(BigInt);
  requireInSelmerGroup(descent, side, cubic, ctx);
  const flex = new InfiniteFlex(cubic, descent.isogeny.domain.descentPrimes(ctx), ctx);
  const xi = flex.field.evaluate(given.xi.map(readRational), flex.root);
  demand(equal(QQ, flex.field.norm(xi), flex.k), "xi does not solve the norm equation of its cubic");
  return { alpha, flex, xi };
}

/** The rank of the pairing on some classes of a side. Throws an InputError unless they are what they are said to be. */
export function provedIsogenyRank(
  descent: IsogenyDescent,
  side: number,
  given: readonly IsogenyClassWitness[],
  ctx: Context,
): number {
  if (given.length === 0) return 0;
  demand(hasIsogenyPairing(descent), "it has classes for an isogeny whose kernels are not Z/3 and mu_3");
  return rank(F3, pairingOn(descent, given.map((each) => provedClass(descent, side, each, ctx)), ctx));
}
