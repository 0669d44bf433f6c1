// The descents that bound a rank. Each records its bounds, and gives the searches that it leads to.
import { F3 } from "../arith/finite_field.ts";
import type { Context } from "../context.ts";
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import { identity, rank } from "../linear/matrix.ts";
import { isogenyPairing, isogenyPairingDigits, pairedBasis } from "../pairing/isogeny_pairing.ts";
import { type PairingMatrix, pairingMatrix } from "../pairing/matrix.ts";
import type { PairedSide, Route } from "../pairing/route.ts";
import type { Coordinates, ThreeDescent } from "../pairing/three_descent.ts";
import type { TwoDescent } from "../pairing/two_descent.ts";
import { FourCoveringSearch } from "./four_covering_search.ts";
import { KernelSearch } from "./kernel_search.ts";
import type { Relative } from "./relative.ts";
import { type FieldSize, largestField, type Search } from "./rounds.ts";
import { IsogenySearch, QuarticSearch } from "./small_searches.ts";

/** Records the bounds from a full descent and its pairing, and returns a basis of the classes that can have points. */
function openClasses(
  relative: Relative,
  descent: TwoDescent | ThreeDescent,
  pairing: () => PairingMatrix,
  ctx: Context,
): readonly Coordinates[] {
  const { findings, where } = relative;
  const { p, rationalDimension } = descent.torsion;
  const { dimension, assumesGRH } = descent.selmer(ctx);
  const selmerBound = dimension - rationalDimension;
  relative.selmerBounds.set(p, selmerBound);
  const record = (pairingBound?: number): void => {
    if (relative.degree % p !== 0) findings.descents.set(p, { prime: p, selmerBound, pairingBound, assumesGRH });
  };
  const route: Route = { kind: "full", descent, matrix: [] };
  findings.addBound({ rank: selmerBound, assumesGRH, route }, `${p}-descent${where}`);
  record();
  if (selmerBound === findings.lowerBound) return [];

  const known = descent.points(ctx);
  relative.learnPoints(known, ctx);
  const matrix = findings.unlessRefused(`the pairing${where}`, pairing);
  relative.reportKnown(known, `a search on the ${p === 2 ? "quartics" : "cubics"}`, ctx);
  if (!matrix) return identity(known.field, dimension);
  const bound = {
    rank: matrix.kernel.length - rationalDimension,
    assumesGRH,
    route: { ...route, matrix: matrix.entries },
  };
  if (bound.rank < selmerBound) findings.addBound(bound, `the Cassels-Tate pairing on ${p}-Selmer${where}`);
  record(bound.rank);
  return matrix.kernel;
}

/** A descent that can be tried. */
export interface DescentPlan {
  /** Its name, in words. */
  readonly name: string;
  /** The size of its largest field. */
  size(ctx: Context): FieldSize;
  /** Records its bounds, and returns the searches that it leads to. */
  run(ctx: Context): readonly Search[];
}

/** The 2-descent on a relative. */
export function twoPlan(relative: Relative): DescentPlan {
  return {
    name: `the 2-descent${relative.where}`,
    size: (ctx) => largestField(relative.twoDescent(ctx).torsion),
    run(ctx) {
      const descent = relative.twoDescent(ctx);
      const open = openClasses(relative, descent, () => descent.matrix(false, ctx), ctx);
      return [new FourCoveringSearch(relative, open), new QuarticSearch(relative, open)];
    },
  };
}

/** The 3-descent on a relative. */
export function threePlan(relative: Relative): DescentPlan {
  return {
    name: `the 3-descent${relative.where}`,
    size: (ctx) => largestField(relative.descent(ctx).torsion),
    run(ctx) {
      const descent = relative.descent(ctx);
      return [new KernelSearch(relative, openClasses(relative, descent, () => pairingMatrix(descent, {}, ctx), ctx))];
    },
  };
}

/** The descent by a 3-isogeny from a relative. */
export function isogenyPlan(relative: Relative, descent: IsogenyDescent): DescentPlan {
  const name = `descent by 3-isogeny${relative.where}`;
  return {
    name: `the ${name}`,
    size: () => ({ degree: 2, digits: descent.digits(descent.easierSide) }),
    run(ctx) {
      const { assumesGRH } = descent.group(descent.easierSide, ctx);
      const route: Route = { kind: "isogeny", descent, sides: [] };
      relative.findings.addBound({ rank: descent.rankBound(ctx), assumesGRH, route }, name);
      return [new IsogenySearch(relative, descent)];
    },
  };
}

/** The pairings on the two Selmer groups of such an isogeny. Their ranks are even, so they cannot close a gap of 1. */
export function isogenyPairingPlan({ findings, where }: Relative, descent: IsogenyDescent): DescentPlan {
  const name = `the Cassels-Tate pairing for the 3-isogeny${where}`;
  return {
    name,
    size: (ctx) => ({ degree: 3, digits: isogenyPairingDigits(descent, ctx) }),
    run(ctx) {
      let bound = descent.rankBound(ctx);
      const assumesGRH = [0, 1].some((side) => descent.group(side, ctx).assumesGRH);
      const sides: PairedSide[] = [];
      for (const side of [0, 1]) {
        if (findings.gap < 2) break;
        const basis = pairedBasis(descent, side, ctx);
        const matrix = isogenyPairing(descent, side, ctx, basis);
        sides.push({ basis, matrix });
        const pairingRank = rank(F3, matrix);
        bound -= pairingRank;
        const route: Route = { kind: "isogeny", descent, sides: [...sides] };
        if (pairingRank > 0) findings.addBound({ rank: bound, assumesGRH, route }, name);
      }
      return [];
    },
  };
}
