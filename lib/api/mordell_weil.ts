import { type Context, DEFAULT_SECONDS } from "../context.ts";
import { InputError, LimitError } from "../errors.ts";
import type { Question } from "../equation/question.ts";
import { isFinished, type RankReport } from "../format/results.ts";
import type { DescentSource } from "../rank/relative.ts";
import { integralReport } from "../report/integral_report.ts";
import { rankReport, type RankReportOptions } from "../report/rank_report.ts";
import { questionKeys } from "../report/report.ts";
import { Printable } from "./base.ts";
import { type EllipticCurve, type Point, sharedDescent } from "./curve.ts";

/** A text that tells questions apart. Equations with the same Jacobian have different solutions. */
function questionText(question: Question): string {
  const { equation, quartic, quadrics } = question;
  const parts = [questionKeys(question), equation, quartic, quadrics?.pair.matrices];
  return JSON.stringify(parts, (_, value: unknown) => typeof value === "bigint" ? `${value}` : value);
}

/**
 * The group of the points of a curve over its field. Its rank and generators are sought on first use, for 60 s unless
 * the curve has a timeout.
 *
 * ```ts
 * const group = new MordellWeilGroup(new EllipticCurve([0, 109, 0, 224, 0]));
 * console.log(group.rank(), group.generators()); // 1 [ (-4, 28) ]
 * ```
 */
export class MordellWeilGroup extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;
  readonly #known: readonly Point[];

  /** The group of a curve. Known points of it can save the search. */
  constructor(curve: EllipticCurve, known: readonly Point[] = []) {
    super();
    if (known.some((P) => !P.curve.sharesPointsWith(curve))) throw new InputError("the points lie on different curves");
    this.curve = curve;
    this.#known = known;
  }

  /** A report on its curve, which is kept. One that is not finished is made again when there is more time. */
  #remembered<Report extends RankReport>(
    name: string,
    make: (question: Question, options: RankReportOptions, ctx: Context) => Report,
  ): Report {
    const { question, model, runtime } = this.curve;
    const points = this.#known.flatMap(({ onBase }) => onBase ? [model.fromShort(onBase)] : []);
    const key = `${name} ${questionText(question)} ${this.#known}`;
    const descentOf: DescentSource = (curve) => sharedDescent(curve, runtime);
    const kept = runtime.remember<{ report?: Report; seconds: number }>(runtime, key, () => ({ seconds: 0 }));
    const ctx = runtime.context();
    const seconds = ctx.options.timeout ?? DEFAULT_SECONDS;
    if (kept.report && (isFinished(kept.report) || seconds <= kept.seconds)) return kept.report;
    kept.report = make(question, { points, descentOf }, ctx);
    kept.seconds = seconds;
    return kept.report;
  }

  /** All that was proved, as `ctp rank --json` prints it. */
  report(): RankReport {
    return this.#remembered("rank", rankReport);
  }

  /**
   * All the integer solutions of the equation that gave the curve, by increasing first coordinate. Throws a LimitError
   * unless there are proved to be no others. That rests on what `report().assumes` lists.
   */
  integralPoints(): bigint[][] {
    const { integral_points: points, complete, advice } = this.#remembered("integral", integralReport);
    if (!complete) throw new LimitError(`${advice.join(". ")}. ctp integral lists the solutions that are found`);
    return points.map((point) => point.map(BigInt));
  }

  /** The lower and the upper bound for the rank. The upper one is null if no descent finished. */
  rankBounds(): [number, number | null] {
    const report = this.report();
    return [report.rank_lower_bound, report.rank_bound];
  }

  /** The rank. It rests on what `report().assumes` lists. Throws a LimitError if it is not proved. */
  rank(): number {
    const { rank } = this.report();
    if (rank !== null) return rank;
    const [lower, upper] = this.rankBounds();
    const bounds = upper === null ? `at least ${lower}` : `between ${lower} and ${upper}`;
    throw new LimitError(`the rank is not decided: it is ${bounds}. ${this.report().advice.join(". ")}`);
  }

  /** The independent points that were found, whether or not they are a basis. */
  points(): Point[] {
    const { question, origin, field } = this.curve;
    const model = question.equation ? this.curve.minimalModel() : this.curve;
    return this.report().generators.map((P) => origin.add(model.point(field.read(P[0]), field.read(P[1]))));
  }

  /** A basis modulo torsion. Throws a LimitError unless it is proved to be one. */
  generators(): Point[] {
    if (this.rank() > this.points().length) {
      throw new LimitError(`the rank is 1, but no generator was found. ${this.report().advice.join(". ")}`);
    }
    if (!this.report().saturated) throw new LimitError("the points that were found are not proved to be saturated");
    return this.points();
  }

  /** The regulator of a basis. Throws a LimitError unless one is proved. */
  regulator(): number {
    this.generators();
    return this.report().regulator ?? 1;
  }

  /** Its curve, in words. */
  override toString(): string {
    return `the Mordell-Weil group of ${this.curve}`;
  }
}
