// What the report of a rank claims, in sentences.
import { UNDER_GRH } from "../rank/findings.ts";
import {
  assumptionSentence,
  curveSentences,
  elementaryGroup,
  groupName,
  isAffineEquation,
  NOTHING,
  pointIn,
  rankSentence,
  shaSentence,
  solutionSentences,
} from "./claims.ts";
import { pointText, realText } from "./notation.ts";
import type { IntegralReport, RankReport } from "./results.ts";
import { math, type Paragraph, PLAIN, plainReport, type Sentence, type Style } from "./style.ts";
import { insolubleSentence, isObstructedQuartic, quarticSentences } from "./two_claims.ts";

function torsionSentences({ torsion }: RankReport, style: Style): Sentence[] {
  if (!torsion) return [];
  const group = torsion.length === 0 ? "trivial" : math(style, torsion.map((n) => `Z/${n}`).join(" x "));
  return [{ words: `The torsion subgroup is ${group}`, assumes: NOTHING }];
}

function boundsSentence(report: RankReport, style: Style): Sentence {
  const { rank_lower_bound: lower, rank_bound: upper, assumes } = report;
  if (report.rank && report.rank > lower) {
    return {
      words: `The rank is ${report.rank}, but no generator was found`,
      assumes,
    };
  }
  if (upper !== null) return rankSentence(report, lower, upper, style);
  return {
    words: `The rank is not decided: ${math(style, `rank ${groupName(report)} >= ${lower}`)}, with no upper bound`,
    assumes,
  };
}

/** The heights and the regulator as text, with as many digits as were asked for. */
export function heightTexts(
  { decimals, heights = [], regulator = 1 }: RankReport,
): { heights: string[]; regulator: string } {
  return decimals ?? { heights: heights.map(realText), regulator: realText(regulator) };
}

function generatorSentences(report: RankReport, style: Style): Sentence[] {
  const { generators, saturated, assumes } = report;
  if (generators.length === 0) return [];
  const texts = heightTexts(report);
  const heightOf = (i: number): string => `${style.words(", of height ")}${texts.heights[i]}`;
  const displayed = generators.map((P, i) => pointIn(P, style) + heightOf(i));
  const regulator = generators.length > 1 ? [{ words: `Their regulator is ${texts.regulator}`, assumes: NOTHING }] : [];
  const isOne = generators.length === 1;
  if (!saturated) {
    const words = isOne ? "This point of E has infinite order" : "These points of E are independent";
    return [{ words, displayed, assumes: NOTHING }, ...regulator];
  }
  const words = `${isOne ? "This point generates" : "These points generate"} ${
    math(style, groupName(report))
  } modulo torsion`;
  return [{ words, displayed, assumes }, ...regulator];
}

function quadricSentences({ quadrics, assumes }: RankReport, style: Style): Sentence[] {
  const subject = "The intersection of the two quadrics";
  if (!quadrics?.insoluble_at) return [];
  if (quadrics.insoluble_at.length > 0) return [insolubleSentence(subject, quadrics.insoluble_at, style)];
  const soluble = { words: `${subject} is locally soluble everywhere`, assumes: NOTHING };
  if (quadrics.has_point === null) return [soluble];
  return quadrics.has_point
    ? [soluble, { words: "As a projective curve it has a rational point", assumes: NOTHING }]
    : [soluble, { words: "No rational point of E lifts to it, so it has no rational point", assumes }];
}

function equationSentences(report: RankReport, style: Style): Sentence[] {
  const { obstruction } = report;
  const reason = obstruction
    ? [{ words: `The cubic has no rational point: ${style.sentence(obstruction)}`, assumes: NOTHING }]
    : [];
  const isObstructed = obstruction !== undefined || isObstructedQuartic(report.quartic) ||
    Boolean(report.quadrics?.insoluble_at?.length);
  return [
    ...reason,
    ...quarticSentences(report, style),
    ...quadricSentences(report, style),
    ...solutionSentences(report, isObstructed, style),
  ];
}

function shaSentences({ sha }: RankReport, style: Style): Sentence[] {
  return sha.map(({ prime, dimension, is_whole, assumes }) =>
    is_whole
      ? shaSentence(prime, dimension, assumes, style)
      : { words: math(style, `Sha[${prime}] = ${elementaryGroup(prime, dimension)}`), assumes }
  );
}

/** The integer solutions, if the report has them. */
function integralSentences(report: RankReport & Partial<IntegralReport>, style: Style): Sentence[] {
  const { integral_points: points, complete, assumes } = report;
  if (!points) return [];
  const subject = report.quadrics ? "system" : "equation";
  const isAffine = isAffineEquation(report);
  const solution = isAffine ? "integer solution" : "non-zero integer solution";
  if (points.length === 0) {
    return [complete ? { words: `The ${subject} has no ${solution}`, assumes } : { words: `No ${solution} was found` }];
  }
  const names = style.inline(pointText(report.variables ?? report.given_letters ?? ["x", "y"], isAffine));
  const count = points.length === 1 ? "this integer solution" : `these ${points.length} integer solutions`;
  const displayed = points.map((point) => pointText(point, isAffine));
  const others = complete ? [{ words: `It has no others${isAffine ? "" : ", up to scaling"}`, assumes }] : [];
  return [{ words: `The ${subject} has ${count} ${names}`, displayed, assumes: NOTHING }, ...others];
}

/** The name of the Taylor coefficient of some order. */
function coefficientName(order: number): string {
  return ["L(1)", "L'(1)", "L''(1)/2"][order] ?? `L^(${order})(1)/${order}!`;
}

/** The numerical statements. They are no claims, so they carry no assumptions. */
function analyticSentences({ analytic }: RankReport, style: Style): Sentence[] {
  if (!analytic) return [];
  const { rank, leading_coefficient: coefficient, regulator_times_sha: product, sha } = analytic;
  const predicted = sha === null ? `the regulator times the order of Sha is ${product}` : `Sha has order ${sha}`;
  const lines = [
    `the analytic rank is ${rank}, and ${coefficientName(rank)} = ${coefficient}`,
    `by the conjecture of Birch and Swinnerton-Dyer, ${predicted}`,
  ];
  return [{ words: "Numerically", displayed: lines.map((line) => style.words(line)) }];
}

/** The report of a rank, in sentences. */
export function rankParagraphs(report: RankReport, style: Style): Paragraph[] {
  const { steps, advice, sha } = report;
  const assumes = [report, ...sha].flatMap((part) => part.assumes);
  const isOnlyInSteps = assumes.length === 0 && steps.some((step) => step.endsWith(UNDER_GRH));
  const closing = isOnlyInSteps
    ? { words: "Only the marked steps rest on GRH, and the results do not" }
    : assumptionSentence(assumes);
  return [
    [...curveSentences(report, style), ...torsionSentences(report, style)],
    steps.length === 0 ? [] : [{ words: "Steps", displayed: steps.map((step) => style.words(step)) }],
    [boundsSentence(report, style), ...generatorSentences(report, style), ...shaSentences(report, style)],
    equationSentences(report, style),
    analyticSentences(report, style),
    integralSentences(report, style),
    [closing, ...advice.map((words) => ({ words: style.sentence(words) }))],
  ];
}

/** In a text, a number of more than 1000 digits keeps only so many at each end. */
const LONG_NUMBER = /\d{1001,}/g;
const KEPT_DIGITS = 10;

/** A report as text. If it shortens any number, it ends with `remedy`, which says how to get them whole. */
export function rankText(report: RankReport, remedy: string): string {
  const whole = plainReport(rankParagraphs(report, PLAIN));
  const shortened = whole.replace(
    LONG_NUMBER,
    (digits) => `${digits.slice(0, KEPT_DIGITS)}...${digits.slice(-KEPT_DIGITS)}[${digits.length} digits]`,
  );
  return shortened === whole ? whole : `${shortened}\n\nLong numbers are shortened here. ${remedy}.`;
}
