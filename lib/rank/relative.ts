// The curves isogenous to the one in question. They have its rank, but their own fields, Sha and heights.
import { log2 } from "../arith/integer.ts";
import { cached, total } from "../arith/list.ts";
import { midpointOf } from "../arith/real_ball.ts";
import type { Context } from "../context.ts";
import { FourDescent, type TwoCovering } from "../covering/four_descent.ts";
import { type Covering, SecondDescent } from "../covering/second_descent.ts";
import { type BasePoint, Curve } from "../curve/curve.ts";
import type { IsogenousCurve, VeluIsogeny } from "../curve/isogeny.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { basisRegulator } from "../height/pairing.ts";
import { PointLattice } from "../height/saturation.ts";
import type { Coordinates, ThreeDescent } from "../pairing/three_descent.ts";
import { TwoDescent } from "../pairing/two_descent.ts";
import type { Findings } from "./findings.ts";

/** Gives the 3-descent on a curve. A caller that keeps descents can hand out the same one again. */
export type DescentSource = (curve: Curve, ctx: Context) => ThreeDescent;

/** The coverings of one quartic. */
export interface FourCoverings {
  readonly descent: FourDescent;
  readonly coverings: readonly TwoCovering[];
}

/** The coverings of one cubic. */
export interface NineCoverings {
  readonly descent: SecondDescent;
  readonly coverings: readonly Covering[];
}

/** log2 of the square of the order of the torsion, over the factors of the finite places in the leading term. */
function arithmeticSize(curve: Curve, ctx: Context): number {
  const atPlace = (place: PrimeIdeal): number => {
    const { tamagawa, level } = curve.localData(place, ctx);
    return Math.log2(tamagawa) + level * log2(place.norm);
  };
  const fromFinitePlaces = total(curve.base.placesOver(curve.badPrimes(ctx), ctx).map(atPlace));
  return 2 * Math.log2(torsionSubgroup(curve, ctx).points.length) - fromFinitePlaces;
}

/** A curve that isogenies of degree 2 and 3 join to the one in question, or that curve itself. */
export class Relative {
  readonly curve: Curve;
  /** The degree of the isogeny. */
  readonly degree: number;
  /** For each prime whose descent has been done on it, the bound for the rank from the Selmer group. */
  readonly selmerBounds = new Map<number, number>();
  readonly #path: readonly VeluIsogeny[];
  /** The images of the known points, saturated at 2 and 3 on this curve. */
  readonly #points: PointLattice;
  /** Points on this curve whose images are known to be in the span of the findings. */
  readonly #shared = new Set<BasePoint>();
  readonly #fourDescents = new Map<string, FourDescent>();
  readonly #fourCoverings = new Map<string, FourCoverings | undefined>();
  readonly #nineCoverings = new Map<string, NineCoverings | undefined>();
  #predictedSize?: number;
  #descent?: ThreeDescent;
  #twoDescent?: TwoDescent;

  constructor(
    { curve, path }: IsogenousCurve,
    readonly findings: Findings,
    readonly descentOf: DescentSource,
    ctx: Context,
  ) {
    this.curve = curve;
    curve.sharePrimes(findings.curve.badPrimes(ctx));
    this.#path = path;
    this.degree = path.reduce((degree, step) => degree * step.degree, 1);
    this.#points = path.length === 0 ? findings.points : new PointLattice(curve);
  }

  /** Words that say where a step was taken. */
  get where(): string {
    if (this.degree === 1) return "";
    const { degree, curve: { overQ } } = this;
    return overQ ? ` on the ${degree}-isogenous curve [${overQ.ainvs}]` : ` on a ${degree}-isogenous curve`;
  }

  descent(ctx: Context): ThreeDescent {
    return this.#descent ??= this.descentOf(this.curve, ctx);
  }

  twoDescent(ctx: Context): TwoDescent {
    return this.#twoDescent ??= this.degree === 1 ? this.findings.twoDescent(ctx) : new TwoDescent(this.curve, ctx);
  }

  /** The 2-descent on the quartic of a class of its 2-Selmer group. */
  fourDescent(coordinates: Coordinates, ctx: Context): FourDescent {
    const two = this.twoDescent(ctx);
    const make = (): FourDescent => new FourDescent(two.torsion, two.quartic(coordinates, ctx), ctx);
    return cached(this.#fourDescents, coordinates.join(), make);
  }

  /** The everywhere locally soluble 4-coverings of such a class, unless a limit refuses them. */
  fourCoverings(coordinates: Coordinates, ctx: Context): FourCoverings | undefined {
    const make = (): FourCoverings => {
      const descent = this.fourDescent(coordinates, ctx);
      return { descent, coverings: [...descent.coverings(false, ctx)] };
    };
    return cached(this.#fourCoverings, coordinates.join(), () => this.findings.unlessRefused("the 4-coverings", make));
  }

  /** The everywhere locally soluble 9-coverings of a class of its 3-Selmer group, unless a limit refuses them. */
  nineCoverings(coordinates: Coordinates, ctx: Context): NineCoverings | undefined {
    const make = (): NineCoverings => {
      const three = this.descent(ctx);
      const descent = new SecondDescent(three.localConditions, three.torsor(coordinates, ctx), ctx);
      const candidates = [...descent.candidates(false, ctx)];
      // If any covering is everywhere locally soluble, then this many are.
      const expected = 3 ** three.selmer(ctx).dimension;
      const isKept = (covering: Covering): boolean =>
        candidates.length <= expected || descent.isLocallySoluble(covering, ctx);
      return { descent, coverings: candidates.filter(isKept) };
    };
    return cached(this.#nineCoverings, coordinates.join(), () => this.findings.unlessRefused("the 9-coverings", make));
  }

  /** Whether their paths differ only by isogenies of degree prime to p, so that they have the same p-Selmer group. */
  sharesSelmerGroupWith(other: Relative, p: number): boolean {
    const parting = this.#path.findIndex((step, i) => step !== other.#path[i]);
    const shared = parting < 0 ? this.#path.length : parting;
    const between = [...this.#path.slice(shared), ...other.#path.slice(shared)];
    return between.every(({ degree }) => degree !== p);
  }

  /**
   * log2 of the regulator times the order of Sha, as the conjecture of Birch and Swinnerton-Dyer predicts it, up to a
   * term that all the relatives share. It only guides the search.
   */
  predictedSize(ctx: Context): number {
    return this.#predictedSize ??= arithmeticSize(this.curve, ctx) -
      total(this.#path.map((step) => step.logPeriodRatio(ctx)));
  }

  /**
   * The height on it of the one missing generator, beyond the span of the others, as the L-function predicts it. It is
   * less if Sha is larger than the descents show.
   */
  expectedHeight(ctx: Context): number | undefined {
    const { analytic, lowerBound, curve } = this.findings;
    if (analytic?.rank !== lowerBound + 1) return undefined;
    this.#takeGenerators(ctx);
    const regulator = basisRegulator(this.curve, this.#points.generators).rounded(ctx);
    const log2Sha = total([...this.selmerBounds].map(([p, bound]) => (bound - analytic.rank) * Math.log2(p)));
    const log2Ratio = this.predictedSize(ctx) - arithmeticSize(curve, ctx) - log2Sha;
    return midpointOf(analytic.regulatorTimesSha) * 2 ** log2Ratio / regulator;
  }

  #takeGenerators(ctx: Context): void {
    const { generators } = this.findings.points;
    const image = (P: BasePoint): BasePoint => this.#path.reduce((Q, step) => step.map(Q), P);
    if (generators.length > this.#points.rank) this.#points.add(generators.map(image), ctx);
  }

  /** Tells a descent on it of all the known points. */
  learnPoints(known: KnownPoints, ctx: Context): void {
    if (known.independent.length >= this.findings.lowerBound) return;
    this.#takeGenerators(ctx);
    for (const P of this.#points.generators) {
      known.add(P, ctx);
      this.#shared.add(P);
    }
  }

  /** Brings points of it back to the curve in question. */
  reportPoints(points: readonly BasePoint[], source: string, ctx: Context): void {
    const duals = this.#path.map((step) => step.dual(ctx));
    const back = (P: BasePoint): BasePoint => duals.reduceRight((Q, dual) => dual.map(Q), P);
    const unseen = points.filter((P) => !this.#shared.has(P));
    this.findings.addBatches([unseen.map(back)], source + this.where, ctx);
    for (const P of unseen) this.#shared.add(P);
  }

  /** The same for the points that a descent on it has found, if they are more than the known ones. */
  reportKnown(known: KnownPoints, source: string, ctx: Context): void {
    if (known.independent.length > this.findings.lowerBound) this.reportPoints(known.independent, source, ctx);
  }
}
