// What the searches and descents on one curve have proved together.
import type { Context } from "../context.ts";
import { type BasePoint, Curve } from "../curve/curve.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { check, LimitError, Stopped, TimeLimit } from "../errors.ts";
import { PointLattice } from "../height/saturation.ts";
import { TwoDescent } from "../pairing/two_descent.ts";

/** The mark at the end of a step that rests on GRH. */
export const UNDER_GRH = " (under GRH)";

/** An upper bound for the rank. */
export interface UpperBound {
  readonly rank: number;
  readonly assumesGRH: boolean;
}

/** What a p-descent shows about a curve with the same p-primary Sha as the one in question. */
export interface DescentResult {
  readonly prime: number;
  /** The bounds for the rank from the Selmer group, and from the pairing on it if that was computed. */
  readonly selmerBound: number;
  readonly pairingBound?: number;
  readonly assumesGRH: boolean;
}

/** The bounds for the rank, and the steps that led to them. */
export abstract class Steps {
  upper?: UpperBound;
  /** What was done, in words. */
  readonly steps: string[] = [];
  /** The limits that stopped a step, other than the time. */
  readonly refusals: string[] = [];
  /** Whether the time ran out, or the user asked for a stop. */
  cutShort?: "time" | "stop";
  /** For each prime, what its descent shows. */
  readonly descents = new Map<number, DescentResult>();
  /** Is called whenever a bound changes. */
  onChange?: () => void;

  /** The number of independent points. */
  abstract get lowerBound(): number;

  get isDecided(): boolean {
    return this.lowerBound === this.upper?.rank;
  }

  /** The result of a step that may find points. If it does, that is noted, even if it does not finish. */
  notingPoints<T>(source: string, step: () => T): T {
    const before = this.lowerBound;
    try {
      return step();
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

  #checkBounds(): void {
    check(this.lowerBound <= (this.upper?.rank ?? Infinity), "the lower bound for the rank is at most the upper one");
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

/** What was proved over Q, where the points form a lattice. */
export class Findings extends Steps {
  readonly points: PointLattice;
  /** The height up to which every class that could hold a further point has been searched, roughly. */
  heightReached?: number;
  /** Whether the search that reached it is the one that goes on to 9-coverings. */
  isReachedByCoverings = false;
  /** Whether the points are proved to generate all the points of their span, modulo torsion. */
  isSaturated = false;
  #twoDescent?: TwoDescent;

  constructor(readonly curve: MinimalModel) {
    super();
    this.points = new PointLattice(Curve.of(curve));
  }

  get lowerBound(): number {
    return this.points.rank;
  }

  /** The 2-descent on the curve itself, which serves both the rank and a given quartic. */
  twoDescent(ctx: Context): TwoDescent {
    return this.#twoDescent ??= new TwoDescent(this.curve, ctx);
  }

  /** Takes the independent ones among some points, and notes where they are from. */
  addPoints(points: Iterable<BasePoint>, source: string, ctx: Context): void {
    this.notingPoints(source, () => {
      for (const P of points) this.points.add(P, ctx);
    });
  }
}
