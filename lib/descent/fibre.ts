// The rational points of a cubic above a point of its Jacobian.
import { rationalRoots } from "../arith/factor_rational.ts";
import { bitLength, maxAbs, reconstruct } from "../arith/integer.ts";
import { PadicRing } from "../arith/padic.ts";
import { primitiveMultiple, QQ } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { newtonStep } from "../cubic/expansion.ts";
import { evaluateForm, FormRing } from "../cubic/form.ts";
import { integerHessian, thetaCovariant } from "../cubic/invariants.ts";
import { JacobianMaps } from "../cubic/jacobian_maps.ts";
import { pointsMod } from "../cubic/points_mod.ts";
import { goodPrimes } from "../curve/counting.ts";
import { isSamePoint, type RationalPoint } from "../curve/rational_points.ts";
import { check } from "../errors.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Torsor } from "./torsor.ts";

/** The fibre is found modulo a prime from here on, where listing the points of the cubic is cheap. */
const FIRST_PRIME = 11;

/** The first attempt to recognise a point has this many bits. */
const FIRST_BITS = 128;

/** A rational flex, if the cubic has one. It does just when its class is trivial. */
export function rationalFlex(torsor: Torsor, ctx: Context): Vector | undefined {
  const flexes = torsor.flexes(ctx);
  const [root] = rationalRoots(flexes.polynomial.flat(), ctx);
  return root && primitiveMultiple(flexes.at(QQ, ([c]) => QQ.from(c), root));
}

/** A rational point of the cubic that the covering map sends to Q. The point Q must have the class of the cubic. */
export function pointAbove(torsor: Torsor, Q: RationalPoint, ctx: Context): Vector {
  const { cubic, scale, torsion: { curve } } = torsor;
  // Points of order 1 or 2 are multiples of 3, so the class is trivial, and the map is -3 with a flex as the origin.
  if (!Q || QQ.isZero(Q[1])) return new JacobianMaps(cubic, scale, rationalFlex(torsor, ctx)!).fromJacobian(Q);

  // The fibres above Q and -Q are cut out by x = Theta / (-36 H^2). Modulo l they are disjoint and reduced.
  const forms = new FormRing(ZZ);
  const H = integerHessian(cubic);
  const [x, y] = Q;
  const theta = forms.scale(thetaCovariant(ZZ, cubic, H), x.den);
  const sextic = forms.add(theta, forms.scale(forms.mul(H, H), 36n * scale * scale * x.num));
  const l = goodPrimes(curve, FIRST_PRIME).map(BigInt).find((l) => scale * y.num * y.den % l !== 0n)!;
  let candidates = pointsMod(cubic, l).filter((point) => evaluateForm(ZZ, sextic, point) % l === 0n)
    .map((point) => ({ point, fixed: point.indexOf(1n) }));

  // The coordinates of the fibre are resultants of the two forms, so they are no larger than this.
  const enough = FIRST_BITS + 40 * bitLength(maxAbs([...sextic, ...cubic]));
  for (let precision = 2;; precision *= 2) {
    ctx.poll();
    const ring = new PadicRing(l, precision);
    candidates = candidates.map(({ point, fixed }) => ({
      point: newtonStep([cubic, sextic], point, fixed, ring),
      fixed,
    }));
    for (const { point } of candidates) {
      const exact = reconstruct(point, ring.size)?.num;
      if (exact && evaluateForm(ZZ, cubic, exact) === 0n && isSamePoint(torsor.image(exact), Q)) return exact;
    }
    check(bitLength(ring.size) < 2 * enough, "a point with the class of a cubic lifts to it");
  }
}
