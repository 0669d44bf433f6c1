// Compatible p-th roots gamma(T) of a class in H^1(Q, E[p]), for an odd prime p (Definition 2.3 of the paper).
import { InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { powMod, product } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { divide, power, powers, productOf } from "../arith/ring.ts";
import { powSmall } from "../arith/small.ts";
import { solve, transpose } from "../linear/matrix.ts";
import { equivariantRoots } from "../field/equivariant_roots.ts";
import { conjugateBound } from "../field/number_field.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import type { Plane } from "../curve/labels.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { lineProducts, rationalTwists, recogniseOnLines, recogniseThroughOrigin, TWIST_MARGIN } from "./twists.ts";

/** Roots gamma(T) of alpha(T) with gamma(0) = 1, whose products over the root relations are Galois equivariant. */
export interface CompatibleRoots {
  readonly frame: Frame;
  readonly gamma: readonly bigint[];
}

/** A way to multiply given roots by roots of unity so that they become compatible. */
interface TwistSearch {
  /** The precision at which its answer is a proof, either way. */
  readonly bits: number;
  /** The compatible roots, or undefined if there are none. */
  run(frame: Frame, roots: readonly bigint[], ctx: Context): bigint[] | undefined;
}

/** Recognition allows this many bits above the conjugates, for the step from conjugates to coordinates. */
const COORDINATE_BITS = 24;

/** The bits of a bound for the conjugates of an integer of L. */
function conjugateBits({ fields }: Torsion, alpha: EtaleElement): number {
  return Math.max(...alpha.map((a, j) => conjugateBound(fields[j], a.num)));
}

/** The size, in bits, below which the products of compatible cube roots along lines are recognised. */
export function lineProductBits(torsion: Torsion, alpha: EtaleElement): number {
  return conjugateBits(torsion, alpha) + COORDINATE_BITS;
}

/**
 * The sets of labels over which the product of the roots is to be equivariant, as two Galois sets. With nu a primitive
 * root modulo p, the first has nu T and p - nu copies of T. The second has the lines that miss 0.
 */
function rootRelations(plane: Plane): number[][][] {
  const { p, nonZero } = plane;
  const isPrimitive = (g: number): boolean => new Set(tabulate(p - 1, (k) => powSmall(g, k, p))).size === p - 1;
  const nu = nonZero.find(isPrimitive)!;
  const multiples = nonZero.map((t) => [plane.times(nu, t), ...tabulate(p - nu, () => t)]);
  return [multiples, nonZero.map((t) => plane.line(t))];
}

/**
 * For p = 3, all the 3^6 twists are tried. An algebraic integer that vanishes in the frame, and whose conjugates are
 * all below its precision, is zero: so recognising the products proves that their cubes are the norms of alpha.
 */
function byTrial(torsion: Torsion, alpha: EtaleElement): TwistSearch {
  const size = lineProductBits(torsion, alpha);
  return {
    bits: Math.max(3 * size + 16, size + 3 * SplitAlgebra.randomBound(torsion.fields) + TWIST_MARGIN),
    run(frame, roots, ctx) {
      const { ring, algebra } = frame;
      for (const twist of rationalTwists(frame, lineProducts(ring, roots), algebra.randomValues(ctx))) {
        const gamma = roots.map((root, t) => ring.mul(root, twist[t]));
        const onLines = lineProducts(ring, gamma);
        if (recogniseThroughOrigin(frame, onLines, size) && recogniseOnLines(frame, onLines, size)) return gamma;
      }
      return undefined;
    },
  };
}

/** For any p, the equivariant root of each relation is found exactly, and the twist by linear algebra over F_p. */
function byElimination(torsion: Torsion, alpha: EtaleElement): TwistSearch {
  const { p, plane, fields } = torsion;
  const separatingBits = plane.nonZero.length * (p * SplitAlgebra.randomBound(fields) + 2);
  return {
    bits: p * conjugateBits(torsion, alpha) + separatingBits + TWIST_MARGIN,
    run({ ring, algebra, zeta }, roots, ctx) {
      const unity = powers(ring, zeta, p);
      const logOfRatio = (a: bigint, b: bigint): number => unity.indexOf(divide(ring, a, b));
      const productsOver = (sets: readonly number[][], values: readonly bigint[]): bigint[] =>
        sets.map((labels) => productOf(ring, labels.map((t) => values[t])));
      const random = algebra.randomValues(ctx);
      const [multiples, lines] = rootRelations(plane);
      const galoisSets = [
        { sets: multiples, separating: random.slice(1) },
        { sets: lines, separating: productsOver(lines, random) },
      ];

      // The unknowns are the exponent of zeta at each label, and one for each orbit on which the root is not unique.
      const equations: number[][] = [];
      const targets: number[] = [];
      let spareUnknown = plane.labels.length;
      for (const { sets, separating } of galoisSets) {
        const products = productsOver(sets, roots);
        const orbits = equivariantRoots(ring, separating, products.map((c) => power(ring, c, p)), p, ctx);
        if (!orbits) return undefined;
        for (const { positions, values: [root, other] } of orbits) {
          positions.forEach((i, k) => {
            const equation = tabulate(3 * plane.labels.length, (t) => sets[i].filter((s) => s === t).length % p);
            if (other) equation[spareUnknown] = logOfRatio(other[k], root[k]);
            equations.push(equation);
            targets.push(logOfRatio(root[k], products[i]));
          });
          if (other) spareUnknown++;
        }
      }
      const twist = solve(new SmallField(p), transpose(equations), targets);
      return twist && roots.map((root, t) => ring.mul(root, unity[twist[t]]));
    },
  };
}

/** Compatible roots of an integral alpha, to at least `wanted` bits, or undefined if it is not in the image of w1. */
export function compatibleRoots(
  torsion: Torsion,
  alpha: EtaleElement,
  wanted: number,
  ctx: Context,
): CompatibleRoots | undefined {
  const { p, fields, plane } = torsion;
  if (alpha.some((a, j) => fields[j].isZero(a))) throw new InputError("a class must be an invertible element of L");
  const search = p === 3 ? byTrial(torsion, alpha) : byElimination(torsion, alpha);
  const relations = rootRelations(plane).flat();
  const outcome = torsion.atSplitPrime<CompatibleRoots | "no class">(ctx, (prime) => {
    const { l } = prime;
    const residues = torsion.residueFrame(prime, ctx);
    const symbols = residues.algebra.values(alpha).map((a) => powMod(a, l / BigInt(p), l));
    if (symbols.includes(0n)) return undefined;
    if (relations.some((labels) => product(labels.map((t) => symbols[t])) % l !== 1n)) return "no class";
    // The roots lie in Z_l only where every power residue symbol is trivial.
    if (symbols.some((symbol) => symbol !== 1n)) return undefined;
    const frame = torsion.frame(prime, Math.max(wanted, search.bits), ctx);
    const roots = frame.algebra.values(alpha).map((a) => frame.ring.root(a, p)!);
    const gamma = search.run(frame, roots, ctx);
    return gamma ? { frame, gamma } : "no class";
  });
  return outcome === "no class" ? undefined : outcome;
}
