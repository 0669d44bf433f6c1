// What the reports of the 2-descent claim, in sentences.
import {
  assumptionSentence,
  boundSentence,
  conclusions,
  conductorWords,
  curveSentences,
  elementaryGroup,
  groupName,
  matrixSentences,
  NOTHING,
  pointSentences,
  solutionSentences,
} from "./claims.ts";
import { CTP, inWords, type Notation, sumText } from "./notation.ts";
import type { QuarticReport, RankReport, TwoPairingReport, TwoSelmerReport } from "./results.ts";
import { math, type Paragraph, type Sentence, type Style } from "./style.ts";

/** The polynomial of a quartic, from the coefficient of x^4 down. */
export function quarticText(coefficients: readonly (string | bigint)[], notation: Notation = CTP, x = "x"): string {
  return sumText(coefficients.map((c, i) => [`${c}`, [[x, 4 - i]]]), notation);
}

function quarticFormula(coefficients: readonly string[], style: Style): string {
  return `${style.notation.power("y", 2)} = ${quarticText(coefficients, style.notation)}`;
}

/** Whether a quartic has no rational point for a reason that assumes nothing: a place, or a value of the pairing. */
export function isObstructedQuartic(quartic: QuarticReport | undefined): boolean {
  return quartic !== undefined && (quartic.insoluble_at.length > 0 || quartic.row?.includes(1) === true);
}

/** That a curve has no point over some completions. */
export function insolubleSentence(subject: string, places: readonly string[], style: Style): Sentence {
  const fields = inWords(places.map((p) => math(style, p === "infinity" ? "R" : `Q_${p}`)), "or");
  return { words: `${subject} has no point over ${fields}, so it has no rational point`, assumes: NOTHING };
}

/** What is proved about a quartic that was given. */
export function quarticSentences({ quartic, assumes }: TwoPairingReport | RankReport, style: Style): Sentence[] {
  if (!quartic) return [];
  const model = `${style.notation.power("Y", 2)} = ${quarticText(quartic.coefficients, style.notation, "X")}`;
  const subject = `The given curve is isomorphic to ${style.inline(model)}. It`;
  if (quartic.insoluble_at.length > 0) {
    return [insolubleSentence(subject, quartic.insoluble_at, style)];
  }
  const soluble = { words: `${subject} is locally soluble everywhere`, assumes: NOTHING };
  if (quartic.has_point === null) return quartic.row ? [soluble, { words: "It pairs to zero" }] : [soluble];
  if (!quartic.has_point && !isObstructedQuartic(quartic)) {
    return [soluble, { words: "No rational point of E has its class, so it has no rational point", assumes }];
  }
  const words = quartic.has_point
    ? "As a smooth projective curve it has a rational point"
    : "It pairs non-trivially, so it has no rational point";
  return [soluble, { words, assumes: NOTHING }];
}

function isPairingReport(report: TwoSelmerReport): report is TwoPairingReport {
  return "matrix" in report;
}

/** The report of a 2-descent or of its pairing, in sentences. */
export function twoParagraphs(report: TwoSelmerReport, style: Style): Paragraph[] {
  const { assumes, selmer_dim: dimension } = report;
  const facts = {
    words: `${conductorWords(report)}, ${
      math(style, `${groupName(report)}[2] = ${elementaryGroup(2, report.torsion_dim)}`)
    }`,
    assumes: NOTHING,
  };
  const displayed = report.quartics.map((quartic) => quarticFormula(quartic, style));
  const opening = [[...curveSentences(report, style), facts], [
    { words: `The 2-Selmer group has dimension ${dimension}`, assumes },
    ...dimension === 0 ? [] : [{ words: "These quartics are independent classes in it", displayed, assumes: NOTHING }],
  ]];
  if (!isPairingReport(report)) return [...opening, [boundSentence(report, style), assumptionSentence(assumes)]];
  const kernel = report.kernel_quartics.map((quartic) => quarticFormula(quartic, style));
  return [
    ...opening,
    matrixSentences(report, style),
    pointSentences(report, style),
    quarticSentences(report, style),
    solutionSentences(report, isObstructedQuartic(report.quartic), style),
    [...conclusions(report, 2, kernel, style), assumptionSentence(assumes)],
  ];
}
