// Compatible p-th roots gamma(T) of a class in H^1(Q, E[p]), for any odd prime p (Definition 2.3 of the paper).
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { factorRational, isSeparableMod, QX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { centred, powMod, ZeroDivisor } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import type { Rational } from "../arith/rational.ts";
import { divide, power, powers, productOf, sum } from "../arith/ring.ts";
import { modSmall, powSmall } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { solve, transpose } from "../linear/matrix.ts";
import { Algebra } from "../field/algebra.ts";
import { kthRoots } from "../field/factor.ts";
import { conjugateBound, type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { atOddSplitPrime, type OddFrame } from "../curve/odd_torsion.ts";
import type { TorsionAlgebra } from "../curve/torsion.ts";

/** The plane F_p^2, whose point (a, b) has the label p a + b. */
export class Plane {
  /** The labels other than 0. */
  readonly points: readonly number[];

  constructor(readonly p: number) {
    this.points = tabulate(p * p - 1, (i) => i + 1);
  }
  add(s: number, t: number): number {
    return this.p * ((Math.floor(s / this.p) + Math.floor(t / this.p)) % this.p) + (s + t) % this.p;
  }
  times(k: number, t: number): number {
    return this.p * (k * Math.floor(t / this.p) % this.p) + k * t % this.p;
  }
  /** The exponent of zeta in e(S, T). */
  weil(s: number, t: number): number {
    return modSmall(Math.floor(s / this.p) * t - s * Math.floor(t / this.p), this.p);
  }
  /** The line {S : e(S, T) = zeta^exponent}. */
  line(t: number, exponent = 1): number[] {
    return this.points.filter((s) => this.weil(s, t) === exponent);
  }
}

/**
 * On one Galois orbit: its positions, and the values there of one equivariant p-th root, or of two if there are more.
 */
interface OrbitRoot {
  readonly positions: number[];
  readonly values: bigint[][];
}

/**
 * The equivariant p-th roots of an algebraic integer v on a Galois set, whose points the algebraic integer w separates;
 * undefined if there is none. Both are given by values, to a precision that determines their symmetric functions.
 */
function equivariantRoots(ring: PadicRing, w: Vector, v: Vector, p: number, ctx: Context): OrbitRoot[] | undefined {
  const padic = new EuclideanRing(ring),
    linear = w.map((c) => [ring.neg(c), 1n]),
    whole = productOf<Polynomial<bigint>>(padic, linear);
  const exact = (f: Polynomial<bigint>): Polynomial<Rational> => QX.fromIntegers(f.map((c) => centred(c, ring.size)));
  if (!isSeparableMod(whole, Number(ring.p))) throw new ZeroDivisor(ring.p);
  const numerator = exact(sum(padic, linear.map((g, i) => padic.scale(padic.quotient(whole, g), v[i])))),
    f = exact(whole);
  const at = (g: Polynomial<Rational>, x: bigint): bigint => padic.evaluate(g.map((c) => ring.fromRational(c)), x);
  const orbits: OrbitRoot[] = [];
  for (const [g] of factorRational(f, ctx)) {
    const K = Algebra.ofPolynomial(g), positions = w.flatMap((x, i) => at(g, x) === 0n ? [i] : []);
    const roots = kthRoots(K, divide(K, K.evaluate(numerator), K.evaluate(QX.derivative(f))), p, ctx);
    if (roots.length === 0) return undefined;
    orbits.push({
      positions,
      values: roots.slice(0, 2).map((root) => positions.map((i) => at(K.toPolynomial(root), w[i]))),
    });
  }
  return orbits;
}

/**
 * p-th roots of an integral alpha with gamma(0) = 1, for which gamma(nu T) / gamma(T)^nu and the products along lines
 * are equivariant; undefined if alpha is not in the image of w1. The frame has at least `wanted` bits.
 */
export function oddCompatibleRoots(
  torsion: TorsionAlgebra,
  alpha: EtaleElement,
  wanted: number,
  ctx: Context,
): { frame: OddFrame; gamma: bigint[] } | undefined {
  const { p, fields } = torsion, plane = new Plane(p), n = plane.points.length, Fp = new SmallField(p);
  const nu = tabulate(p, (g) => g).find((g) =>
    g > 1 && tabulate(p - 2, (k) => powSmall(g, k + 1, p)).every((x) => x !== 1)
  )!;
  // Each relation is a product of roots, and its p-th power is an integer of L or of L'.
  const relations = [
    plane.points.map((t) => [plane.times(nu, t), ...tabulate(p - nu, () => t)]),
    plane.points.map((t) => plane.line(t)),
  ];
  const size = Math.max(...alpha.map((a, j) => conjugateBound(fields[j], a.num)));
  const bits = Math.max(wanted, p * size + n * (p * SplitAlgebra.randomBound(fields) + 2) + 32);
  return atOddSplitPrime<{ found?: { frame: OddFrame; gamma: bigint[] } }>(torsion, ctx, (frameAt) => {
    const residues = frameAt(1),
      l = residues.ring.p,
      characters = residues.algebra.values(alpha).map((a) => powMod(a, l / BigInt(p), l));
    if (characters.includes(0n)) return undefined;
    if (relations.flat().some((labels) => productOf(residues.ring, labels.map((t) => characters[t])) !== 1n)) return {};
    if (characters.some((c) => c !== 1n)) return undefined;
    const frame = frameAt(bits),
      { ring, algebra } = frame,
      roots = powers(ring, frame.zeta, p),
      separating = algebra.randomValues(ctx);
    const first = algebra.values(alpha).map((a, t) => {
      const f = [-a, ...tabulate(p - 1, () => 0n), 1n];
      return t === 0 ? 1n : ring.liftRoot(f, rootsMod(f, l, ctx)[0]);
    });
    // Unknowns: the exponent of zeta at each T, and one for each orbit on which the root is free.
    const equations: number[][] = [], targets: number[] = [];
    let unknowns = n + 1;
    for (const [kind, sets] of relations.entries()) {
      const products = sets.map((labels) => productOf(ring, labels.map((t) => first[t])));
      const w = kind === 0
        ? separating.slice(1)
        : sets.map((labels) => productOf(ring, labels.map((t) => separating[t])));
      const orbits = equivariantRoots(ring, w, products.map((c) => power(ring, c, p)), p, ctx);
      if (!orbits) return {};
      for (const { positions, values: [root, other] } of orbits) {
        positions.forEach((i, k) => {
          const row = tabulate(3 * n + 1, () => 0);
          for (const t of sets[i]) row[t] = Fp.add(row[t], 1);
          if (other) row[unknowns] = roots.indexOf(divide(ring, other[k], root[k]));
          equations.push(row), targets.push(roots.indexOf(divide(ring, root[k], products[i])));
        });
        if (other) unknowns++;
      }
    }
    const twist = solve(Fp, transpose(equations), targets);
    return twist ? { found: { frame, gamma: first.map((g, t) => ring.mul(g, roots[twist[t]])) } } : {};
  }).found;
}
