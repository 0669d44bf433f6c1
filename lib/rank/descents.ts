// The descents that bound a rank. Each records its bounds, and gives the search that it leads to.
import type { Context } from "../context.ts";
import { identity } from "../linear/matrix.ts";
import { isogeniesFrom } from "../curve/isogeny.ts";
import type { Torsion } from "../curve/torsion.ts";
import { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import { type PairingMatrix, pairingMatrix } from "../pairing/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { KernelSearch } from "./kernel_search.ts";
import type { Relative } from "./relative.ts";
import { fieldDigits, type Search } from "./rounds.ts";
import { IsogenySearch, QuarticSearch } from "./small_searches.ts";

/** The 2-descent or the 3-descent on a relative, as far as the rank needs it. */
interface FullDescent {
  readonly torsion: Torsion;
  selmer(ctx: Context): { readonly dimension: number; readonly assumesGRH: boolean };
  points(ctx: Context): KnownPoints;
}

/** Records the bounds from a full descent and its pairing, and returns a basis of the classes that can have points. */
function openClasses(
  relative: Relative,
  descent: FullDescent,
  pairing: () => PairingMatrix,
  ctx: Context,
): readonly Coordinates[] {
  const { findings, where } = relative;
  const { p, rationalDimension } = descent.torsion;
  const { dimension, assumesGRH } = descent.selmer(ctx);
  const selmerBound = dimension - rationalDimension;
  const record = (pairingBound?: number): void => {
    if (relative.degree % p !== 0) findings.descents.set(p, { prime: p, selmerBound, pairingBound, assumesGRH });
  };
  findings.addBound({ rank: selmerBound, assumesGRH }, `${p}-descent${where}`);
  record();
  if (selmerBound === findings.lowerBound) return [];

  const known = descent.points(ctx);
  relative.learnPoints(known, ctx);
  const matrix = findings.unlessRefused(`the pairing${where}`, pairing);
  relative.reportKnown(known, `a search on the ${p === 2 ? "quartics" : "cubics"}`, ctx);
  if (!matrix) return identity(known.field, dimension);
  const rank = matrix.kernel.length - rationalDimension;
  if (rank < selmerBound) findings.addBound({ rank, assumesGRH }, `the Cassels-Tate pairing on ${p}-Selmer${where}`);
  record(rank);
  return matrix.kernel;
}

/** A descent that can be tried. */
export interface DescentPlan {
  /** Its name, in words. */
  readonly name: string;
  /** The digits in the discriminant of its largest field. */
  digits(ctx: Context): number;
  run(ctx: Context): Search;
}

/** The 2-descent on a relative. */
export function twoPlan(relative: Relative): DescentPlan {
  return {
    name: `the 2-descent${relative.where}`,
    digits: (ctx) => fieldDigits(relative.twoDescent(ctx).torsion),
    run(ctx) {
      const descent = relative.twoDescent(ctx);
      return new QuarticSearch(relative, openClasses(relative, descent, () => descent.matrix(false, ctx), ctx));
    },
  };
}

/** The 3-descent on a relative. */
export function threePlan(relative: Relative): DescentPlan {
  return {
    name: `the 3-descent${relative.where}`,
    digits: (ctx) => fieldDigits(relative.descent(ctx).torsion),
    run(ctx) {
      const descent = relative.descent(ctx);
      return new KernelSearch(relative, openClasses(relative, descent, () => pairingMatrix(descent, {}, ctx), ctx));
    },
  };
}

/** The descents by the 3-isogenies from a relative. */
export function isogenyPlans(relative: Relative, ctx: Context): DescentPlan[] {
  return isogeniesFrom(relative.curve, ctx).filter(({ degree }) => degree === 3).map((isogeny) => {
    const descent = new IsogenyDescent(isogeny, ctx);
    const name = `descent by 3-isogeny${relative.where}`;
    return {
      name: `the ${name}`,
      digits: () => descent.digits(descent.easierSide),
      run(ctx) {
        const { assumesGRH } = descent.group(descent.easierSide, ctx);
        relative.findings.addBound({ rank: descent.rankBound(ctx), assumesGRH }, name);
        return new IsogenySearch(relative, descent);
      },
    };
  });
}
