// What the searches and descents on one curve have proved together.
import type { LeadingTerm } from "../analytic/leading_term.ts";
import type { Context } from "../context.ts";
import { type BasePoint, Curve } from "../curve/curve.ts";
import { check, LimitError, Stopped, TimeLimit } from "../errors.ts";
import { element } from "../field/algebra.ts";
import { PointLattice } from "../height/saturation.ts";
import { TwoDescent } from "../pairing/two_descent.ts";
import type { Route } from "../pairing/route.ts";

/** The mark at the end of a step that rests on GRH. */
export const UNDER_GRH = " (under GRH)";

/** An upper bound for the rank. */
export interface UpperBound {
  readonly rank: number;
  readonly assumesGRH: boolean;
  /** What proves it. A sum of bounds over subfields has none. */
  readonly route?: Route;
}

/** What a p-descent shows about a curve with the same p-primary Sha as the one in question. */
export interface DescentResult {
  readonly prime: number;
  /** The bounds for the rank from the Selmer group, and from the pairing on it if that was computed. */
  readonly selmerBound: number;
  readonly pairingBound?: number;
  readonly assumesGRH: boolean;
}

/** What a value of the L-function that is not 0 proves, for the ranks 0 and 1. */
const THEOREMS = ["L(1) is not 0, so by Kolyvagin's theorem", "L'(1) is not 0, so by Gross-Zagier and Kolyvagin"];

/** What is expected of the search for the last generator. */
export interface Prospect {
  /** Its height, on the curve that `where` names. */
  readonly height: number;
  readonly where: string;
  /** The time for reaching that on one thread, if it is known. */
  readonly seconds?: number;
}

/** The points, the bounds for the rank, and the steps that led to them. It can be reported at any moment. */
export class Findings {
  readonly points: PointLattice;
  upper?: UpperBound;
  /** What was done, in words. */
  readonly steps: string[] = [];
  /** The limits that stopped a step, other than the time. */
  readonly refusals: string[] = [];
  /** Whether the time ran out, or the user asked for a stop. */
  cutShort?: "time" | "stop";
  /** For each prime, what its descent shows. */
  readonly descents = new Map<number, DescentResult>();
  /** The leading term of the L-function, if it was computed. */
  analytic?: LeadingTerm;
  /** Is called whenever a bound changes. */
  onChange?: () => void;

  /** The height up to which every class that could hold a further point has been searched, roughly. */
  heightReached?: number;
  /** What three times the work would add to that, if it is known. */
  heightStep?: number;
  prospect?: Prospect;
  /** Whether the points are proved to generate all the points of their span, modulo torsion. */
  isSaturated = false;
  #twoDescent?: TwoDescent;

  constructor(readonly curve: Curve) {
    this.points = new PointLattice(curve);
  }

  /** The number of independent points. */
  get lowerBound(): number {
    return this.points.rank;
  }

  /** By how much the bounds differ. */
  get gap(): number {
    return (this.upper?.rank ?? Infinity) - this.lowerBound;
  }

  get isDecided(): boolean {
    return this.gap === 0;
  }

  /** The rank, if it is proved in any way. The L-function can prove it to be 1 before any point is known. */
  get provedRank(): number | undefined {
    if (this.isDecided) return this.lowerBound;
    return this.analytic && this.analytic.rank <= 1 ? this.analytic.rank : undefined;
  }

  /** The 2-descent on the curve itself, which serves both the rank and a given quartic. */
  twoDescent(ctx: Context): TwoDescent {
    return this.#twoDescent ??= new TwoDescent(this.curve, ctx);
  }

  /** Takes points. With more automorphisms than -1, which needs a complex field, they have independent images. */
  #addAtOnce(batch: readonly BasePoint[], ctx: Context): void {
    const { curve, points } = this;
    if (!points.add(batch, ctx) || curve.base.field.places.real > 0) return;
    const images = batch.flatMap((P) => P ? curve.imagesOf(P, element(curve.c4), element(curve.c6), ctx) : []);
    for (const image of images) points.add([image], ctx);
  }

  /** Takes the independent ones among some points, one after another. */
  addPoints(points: Iterable<BasePoint>, source: string, ctx: Context): void {
    this.addBatches(Iterator.from(points).filter((P) => P !== null).map((P) => [P]), source, ctx);
  }

  /** Takes lists of points, each of which is mostly independent. It notes their source even if it is cut short. */
  addBatches(batches: Iterable<readonly BasePoint[]>, source: string, ctx: Context): void {
    const before = this.lowerBound;
    try {
      for (const batch of batches) this.#addAtOnce(batch, ctx);
    } finally {
      this.#checkBounds();
      if (this.lowerBound > before) this.#noteLowerBound(source);
    }
  }

  /** Points that come from one source in a row make one step. */
  #noteLowerBound(source: string): void {
    const opening = `${source}: rank at least `;
    if (this.steps.at(-1)?.startsWith(opening)) this.steps.pop();
    this.steps.push(opening + this.lowerBound);
    this.onChange?.();
  }

  /** Takes an upper bound if it is lower than the best so far, or the same with less assumed. */
  addBound(bound: UpperBound, source: string): void {
    const { upper } = this;
    const isBetter = !upper || bound.rank < upper.rank || (bound.rank === upper.rank && !bound.assumesGRH);
    if (isBetter) this.upper = bound;
    this.steps.push(`${source}: rank at most ${bound.rank}${bound.assumesGRH ? UNDER_GRH : ""}`);
    this.#checkBounds();
    this.onChange?.();
  }

  /** Takes the leading term of the L-function. Only one of order 0 or 1 proves anything. */
  addAnalytic(term: LeadingTerm): void {
    this.analytic = term;
    if (term.rank <= 1) {
      return this.addBound({ rank: term.rank, assumesGRH: false, route: { kind: "analytic" } }, THEOREMS[term.rank]);
    }
    this.#checkBounds();
  }

  #checkBounds(): void {
    check(this.gap >= 0, "the lower bound for the rank is at most the upper one");
    if (!this.analytic) return;
    const { rank } = this.analytic;
    const isBetween = this.lowerBound <= rank && rank <= (this.upper?.rank ?? Infinity);
    check(isBetween, "the analytic rank lies between the bounds for the rank");
    const hasParity = this.descents.values().every(({ selmerBound }) => (selmerBound - rank) % 2 === 0);
    check(hasParity, "the Selmer groups have the parity of the analytic rank");
  }

  /** The result of a step, or undefined if a limit refuses it. Running out of time is passed on. */
  unlessRefused<T>(name: string, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof LimitError) || error instanceof TimeLimit) throw error;
      const refusal = `${name}: ${error.message}`;
      if (!this.refusals.includes(refusal)) this.refusals.push(refusal);
      return undefined;
    }
  }

  /** Runs steps until they end or their time does. */
  whileTimeLasts(name: string, steps: () => void): void {
    try {
      this.unlessRefused(name, steps);
    } catch (error) {
      if (!(error instanceof TimeLimit)) throw error;
      this.cutShort = error instanceof Stopped ? "stop" : "time";
    }
  }
}
