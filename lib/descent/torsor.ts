import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { isSeparableMod } from "../arith/factor_rational.ts";
import { log2, maxAbs, primitive, sortedSet, ZeroDivisor } from "../arith/integer.ts";
import type { PadicRing } from "../arith/padic.ts";
import { QQ, rational } from "../arith/rational.ts";
import { divide, dot, times } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { det3, identity, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { FLEX_PLANE, LABELS } from "../curve/labels.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { type Form, FormRing, gradientAt } from "../cubic/form.ts";
import { coveringMap, type Cubic } from "../cubic/invariants.ts";
import { jacobianScale } from "../cubic/jacobian_maps.ts";
import { LocalPoints } from "../cubic/local_point.ts";
import { Flexes } from "../cubic/projection.ts";
import { conjugateAll, translationDeterminant, translations, weierstrassCubic } from "./translation.ts";

/** A frame in which a cubic is identified with the short model of its Jacobian. */
export interface CubicFrame extends Frame {
  /** Takes points of the short model to points of the cubic, and so labels its flexes. */
  readonly toCubic: Matrix<bigint>;
}

/** The matrix B, with the given flex as its middle column, for which U(B v) / det B is a short Weierstrass cubic. */
function weierstrassBasis(ring: PadicRing, U: Form<bigint>, flex: readonly bigint[]): Matrix<bigint> {
  const forms = new FormRing(ring);
  const tangent = gradientAt(ring, U, flex);
  const unit = identity<bigint>(ring, 3);
  const k = tangent.findIndex((c) => c % ring.p !== 0n);
  if (k < 0) throw new ZeroDivisor(ring.p);
  const i = (k + (flex[(k + 2) % 3] % ring.p !== 0n ? 1 : 2)) % 3;
  let B = transpose([unit[i].with(k, ring.neg(divide(ring, tangent[i], tangent[k]))), flex, unit[k]]);
  let F = forms.substitute(U, B);
  const ratio = (a: bigint, n: number, b: bigint): bigint => ring.neg(divide(ring, a, times(ring, n, b)));
  B = multiply(ring, B, [unit[0], [ratio(F[4], 2, F[7]), 1n, ratio(F[8], 2, F[7])], unit[2]]);
  F = forms.substitute(U, B);
  const det = det3(ring, B);
  const x = ratio(F[7], 1, det);
  const z = divide(ring, ring.mul(F[0], ring.mul(x, x)), det);
  return multiply(ring, B, [[x, 0n, ring.mul(z, ratio(F[2], 3, F[0]))], unit[1], [0n, 0n, z]]);
}

/**
 * A smooth plane cubic as a torsor under its Jacobian E. Scaled by a positive number it has the invariants of E, and
 * is then W(G v) / det G for the short Weierstrass cubic W: that fixes the action, and -C is the inverse torsor.
 */
export class Torsor {
  /** The cubic, with coprime coefficients. */
  readonly cubic: Cubic;
  /** The u > 0 for which the invariants are u^4 c4 and u^6 c6. */
  readonly scale: bigint;
  #flexes?: Flexes;

  constructor(readonly torsion: Torsion, cubic: Cubic) {
    this.cubic = primitive(cubic);
    this.scale = jacobianScale(this.cubic, torsion.curve);
  }

  flexes(ctx: Context): Flexes {
    return this.#flexes ??= new Flexes(this.cubic, ctx);
  }

  /** The image of a rational point under the covering map. It has the class of the cubic. */
  image(point: Vector): RationalPoint {
    return coveringMap(QQ, this.cubic.map((c) => rational(c, this.scale)), point.map(QQ.from));
  }

  /** The primes at which the cubic has no point. */
  insolublePrimes(ctx: Context): bigint[] {
    return this.badPrimes(ctx).filter((p) => !LocalPoints.of(this.cubic, p, ctx));
  }

  /** 3 and the primes at which the cubic has bad reduction. */
  badPrimes(ctx: Context): bigint[] {
    return sortedSet([...this.torsion.curve.descentPrimes(ctx), ...primeDivisors(this.scale, ctx)]);
  }

  /** The result of `attempt` at the first prime, among those where all the flexes are rational, where it gives one. */
  atSplitPrime<R>(ctx: Context, attempt: (frame: (bits: number) => CubicFrame) => R | undefined): R {
    const flexes = this.flexes(ctx);
    return this.torsion.atSplitPrime(ctx, (l) => {
      const roots = isSeparableMod(flexes.polynomial, Number(l)) ? rootsMod(flexes.polynomial, l, ctx) : [];
      if (roots.length === 0) return undefined;
      return attempt((bits) => {
        const frame = this.torsion.frame(l, bits, ctx);
        const { ring } = frame;
        const forms = new FormRing(ring);
        const U = forms.scale(this.cubic.map((c) => ring.from(c)), ring.inv(this.scale));
        const toCubic = weierstrassBasis(ring, U, flexes.at(ring, ring.liftRoot(flexes.polynomial, roots[0])));
        const expected = forms.scale(weierstrassCubic(this.torsion.curve, ring), det3(ring, toCubic));
        check(
          forms.isZero(forms.sub(forms.substitute(U, toCubic), expected)),
          "a flex puts the cubic in Weierstrass form",
        );
        return { ...frame, toCubic };
      });
    });
  }

  /** The class of the cubic in L* modulo cubes: the determinant of the matrix that translates it by -T. */
  alpha(ctx: Context): EtaleElement {
    return this.atSplitPrime(ctx, (frameAt) => {
      for (let bits = 128 + 12 * Math.ceil(log2(maxAbs(this.cubic)));; bits *= 2) {
        ctx.poll();
        const frame = frameAt(bits);
        const { ring } = frame;
        const M = conjugateAll(ring, translations(this.torsion.curve, frame), frame.toCubic);
        // An entry of M_-T, or any linear form in its entries, is gamma(T) times an element of L.
        const form = ctx.smallVector(9, 4).map((c) => ring.from(c));
        const scales = LABELS.map((t) => dot(ring, form, M[FLEX_PLANE.negate(t)].flat()));
        if (scales.slice(1).some((c) => c % ring.p === 0n)) return undefined;
        const alpha = translationDeterminant(frame, this.cubic, M, scales);
        if (alpha) return alpha;
      }
    });
  }
}
