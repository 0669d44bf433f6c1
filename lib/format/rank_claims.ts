// What the report of a rank claims, in sentences.
import { assumptionSentence, curveSentences, NOTHING, rankSentence, solutionSentences } from "./claims.ts";
import { pointText } from "./notation.ts";
import type { RankReport } from "./results.ts";
import { math, type Paragraph, type Sentence, type Style } from "./style.ts";

function torsionSentence({ torsion }: RankReport, style: Style): Sentence {
  const group = torsion.length === 0 ? "trivial" : math(style, torsion.map((n) => `Z/${n}`).join(" x "));
  return { words: `The torsion subgroup is ${group}`, assumes: NOTHING };
}

function boundsSentence({ rank_lower_bound: lower, rank_bound: upper, assumes }: RankReport, style: Style): Sentence {
  if (upper !== null) return rankSentence(lower, upper, assumes, style);
  return { words: `The rank is not decided: ${math(style, `rank E(Q) >= ${lower}`)}, with no upper bound`, assumes };
}

function generatorSentences(report: RankReport, style: Style): Sentence[] {
  const { generators, heights, saturated, assumes } = report;
  if (generators.length === 0) return [];
  const displayed = generators.map((P, i) => `${pointText(P)}${style.words(", of height ")}${heights[i]}`);
  const regulator = generators.length > 1
    ? [{ words: `Their regulator is ${report.regulator}`, assumes: NOTHING }]
    : [];
  const isOne = generators.length === 1;
  if (!saturated) {
    const words = isOne ? "This point of E has infinite order" : "These points of E are independent";
    return [{ words, displayed, assumes: NOTHING }, ...regulator];
  }
  const words = `${isOne ? "This point generates" : "These points generate"} ${math(style, "E(Q)")} modulo torsion`;
  return [{ words, displayed, assumes }, ...regulator];
}

function equationSentences(report: RankReport, style: Style): Sentence[] {
  const { obstruction } = report;
  const reason = obstruction
    ? [{ words: `The cubic has no rational point: ${style.sentence(obstruction)}`, assumes: NOTHING }]
    : [];
  return [...reason, ...solutionSentences(report, obstruction !== undefined, style)];
}

/** The report of a rank, in sentences. */
export function rankParagraphs(report: RankReport, style: Style): Paragraph[] {
  const { steps, advice, assumes } = report;
  return [
    [...curveSentences(report, style), torsionSentence(report, style)],
    steps.length === 0 ? [] : [{ words: "Steps", displayed: steps.map((step) => style.words(step)) }],
    [boundsSentence(report, style), ...generatorSentences(report, style)],
    equationSentences(report, style),
    [assumptionSentence(assumes), ...advice.map((words) => ({ words: style.sentence(words) }))],
  ];
}
