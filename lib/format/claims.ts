// What a report claims, and what each claim assumes. Every format is written from these sentences.
import { formText, inNotation, inWords, listText, pointText, weierstrassText } from "./notation.ts";
import type {
  CubicReport,
  CurveReport,
  PairingReport,
  RankReport,
  SelmerReport,
  SolutionsReport,
  TwoPairingReport,
  TwoSelmerReport,
} from "./results.ts";
import { math, type Paragraph, type Sentence, type Style } from "./style.ts";

/** The assumptions of a claim that exact checks prove. */
export const NOTHING: readonly string[] = [];

/** The name of the group of points. */
export function groupName({ field }: CurveReport): string {
  return field ? "E(K)" : "E(Q)";
}

/** A point, from the texts of its coordinates. */
export function pointIn(coordinates: readonly string[], style: Style): string {
  return pointText(coordinates.map((c) => inNotation(c, style.notation)));
}

/** The curve, as given and as a minimal or an integral model. */
export function curveSentences(report: CurveReport, style: Style): Sentence[] {
  const equation = (ainvs: readonly string[], letters?: readonly string[]): string =>
    weierstrassText(ainvs, style.notation, letters);
  if (report.variables) {
    const words = `${style.inline(`E: ${equation(report.ainvs)}`)}, the Jacobian of the given equation`;
    return [{ words, assumes: NOTHING }];
  }
  const given = { words: style.inline(`E: ${equation(report.given_ainvs, report.given_letters)}`) };
  const field = report.field && style.inline(`${inNotation(report.field, style.notation)} = 0`);
  const meanings = Object.entries(report.field_names ?? {}).map(([name, value]) =>
    `${style.sentence(name)} as ${style.inline(inNotation(value, style.notation))}`
  );
  const reading = meanings.length === 0 ? [] : [{ words: `The input is read with ${inWords(meanings)}` }];
  const opening = field
    ? [given, { words: `Its field ${style.inline("K")} is given by ${field}` }, ...reading]
    : [given];
  if (report.given_ainvs.join() === report.ainvs.join()) return opening;
  const words = `${field ? "An integral" : "Its minimal"} model is ${style.inline(equation(report.ainvs))}`;
  return [...opening, { words, assumes: NOTHING }];
}

/** The rank, or its bounds. */
export function rankSentence(report: CurveReport, lower: number, upper: number, style: Style): Sentence {
  const { assumes } = report;
  const rank = `rank ${groupName(report)}`;
  if (lower === upper) return { words: math(style, `${rank} = ${upper}`), assumes };
  return { words: `The rank is not decided: ${math(style, `${lower} <= ${rank} <= ${upper}`)}`, assumes };
}

/** A closing remark on what was assumed. */
export function assumptionSentence(assumes: readonly string[]): Sentence {
  if (assumes.length === 0) return { words: "Nothing here rests on GRH" };
  return {
    words: "GRH is assumed, where marked, to show that the Selmer group is complete. The rest is unconditional",
  };
}

/** Whether the equations that were given are not homogeneous. */
export function isAffineEquation({ variables, quadrics }: CurveReport & Pick<RankReport, "quadrics">): boolean {
  return quadrics ? !quadrics.is_homogeneous : variables?.length !== 3;
}

/**
 * The solutions of the equation. `obstructed` says that its cubic is proved to have no point, which needs no
 * assumption. Otherwise a finite list is complete because the rank is 0.
 */
export function solutionSentences(
  report: CurveReport & SolutionsReport & Pick<RankReport, "quadrics">,
  obstructed: boolean,
  style: Style,
): Sentence[] {
  const { solutions, variables, assumes } = report;
  if (!solutions || !variables) return [];
  const isAffine = isAffineEquation(report);
  const subject = report.quadrics ? "system" : "equation";
  const textOf = (point: readonly string[]): string => pointText(point, isAffine);
  const displayed = solutions.map(textOf);
  const fromTorsion = (report.torsion_solutions ?? []).map(textOf);
  const others = displayed.filter((text) => !fromTorsion.includes(text));
  const names = style.inline(textOf(variables));
  const finite = { words: `The ${subject} has the rational solutions ${names}`, displayed, assumes: NOTHING };
  const solution = isAffine ? "rational solution" : "non-zero rational solution";
  switch (report.solution_count) {
    case "none":
      return [{ words: `The ${subject} has no ${solution}`, assumes: obstructed ? NOTHING : assumes }];
    case "all":
      return [finite, { words: `It has no others${isAffine ? "" : ", up to scaling"}`, assumes }];
    case "infinitely many":
      return [
        {
          words: `The ${subject} has infinitely many rational solutions ${names}, such as`,
          displayed: others,
          assumes: NOTHING,
        },
        ...fromTorsion.length === 0
          ? []
          : [{ words: "These come from torsion", displayed: fromTorsion, assumes: NOTHING }],
      ];
    default:
      if (solutions.length === 0) return [{ words: `Whether the ${subject} has a ${solution} is not decided` }];
      return [finite, { words: "They come from torsion, and whether it has others is not decided" }];
  }
}

/** A cubic as a displayed formula. */
function cubicFormula(cubic: readonly string[], style: Style, name?: string): string {
  return (name ? `${style.symbols(name)}: ` : "") + formText(cubic, style.notation);
}

function selmerSentences(report: SelmerReport, style: Style): Sentence[] {
  const { selmer_dim: dimension, assumes } = report;
  const complete = { words: `The 3-Selmer group has dimension ${dimension}`, assumes };
  if (dimension === 0) return [complete];
  const displayed = report.cubics.map((cubic, i) => cubicFormula(cubic, style, `C${i + 1}`));
  return [complete, { words: "These cubics are independent classes in it", displayed, assumes: NOTHING }];
}

/** The report of a pairing at either prime. */
type AnyPairing = PairingReport | TwoPairingReport;

/** The matrix of a pairing. */
export function matrixSentences(report: AnyPairing, style: Style): Sentence[] {
  if (report.selmer_dim === 0) return [];
  const words = `The Cassels-Tate pairing on them has rank ${report.pairing_rank}`;
  return [{ words, displayed: style.matrix(report.matrix), assumes: NOTHING }];
}

/** The points that a pairing found. */
export function pointSentences(report: AnyPairing, style: Style): Sentence[] {
  if (report.given_points.length === 0) return [];
  const points = report.given_points.map((point) => style.inline(pointIn(point, style)));
  return [{ words: `Independent points${report.solutions ? " of E" : ""}: ${points.join(", ")}`, assumes: NOTHING }];
}

/** The isomorphism of a cubic with its Jacobian, in the letters of the equation. */
function mapSentences(cubic: CubicReport, letters: readonly string[], style: Style): Sentence[] {
  const { to_jacobian: forward, from_jacobian: backward } = cubic;
  if (!forward || !backward) return [];
  const triple = (forms: readonly string[][], names: readonly string[]): string =>
    pointText(forms.map((form) => formText(form, style.notation, names)));
  const own = pointText([...letters, "1"].slice(0, 3));
  const onCurve = ["X", "Y"];
  const displayed = [`(X : Y : 1) = ${triple(forward, letters)}`, `${own} = ${triple(backward, onCurve)}`];
  const words = `These maps identify it with ${style.inline("E")}, whose points are written ${style.inline("(X, Y)")}`;
  return [{ words, displayed, assumes: NOTHING }];
}

function verdictOn(cubic: CubicReport, isAffine: boolean, style: Style): Sentence {
  if (cubic.has_point === false) {
    return { words: "It pairs non-trivially, so it has no rational point", assumes: NOTHING };
  }
  if (!cubic.point) return { words: "It pairs to zero, so whether it has a rational point is not decided" };
  const point = style.inline(pointText(cubic.point));
  const where = isAffine && cubic.point[2] === "0" ? ", which is at infinity" : "";
  return { words: `As a projective curve it has the point ${point}${where}`, assumes: NOTHING };
}

function cubicSentences({ cubic, variables }: PairingReport, style: Style): Sentence[] {
  if (!cubic || !variables) return [];
  const subject = `The given cubic ${style.inline(formText(cubic.coefficients, style.notation, variables))}`;
  if (!cubic.class || !cubic.row) {
    const fields = inWords(cubic.insoluble_at.map((p) => math(style, `Q_${p}`)), "or");
    return [{ words: `${subject} has no point over ${fields}, so it has no rational point`, assumes: NOTHING }];
  }
  const [coordinates, row] = [cubic.class, cubic.row].map((vector) => style.inline(listText(vector)));
  return [
    { words: `${subject} is locally soluble everywhere`, assumes: NOTHING },
    { words: `Its class is ${coordinates}, and its row is ${row}`, assumes: NOTHING },
    verdictOn(cubic, variables.length === 2, style),
    ...mapSentences(cubic, variables, style),
  ];
}

/** The group (Z/p)^r. */
export function elementaryGroup(p: number, r: number): string {
  return ["0", `Z/${p}`][r] ?? `(Z/${p})^${r}`;
}

/** The p-primary part of Sha, when it is (Z/p)^r. */
export function shaSentence(p: number, r: number, assumes: readonly string[], style: Style): Sentence {
  return { words: math(style, `Sha[${p}^inf] = ${elementaryGroup(p, r)}`), assumes };
}

/** The upper bound for the rank that a Selmer group gives. */
export function boundSentence(report: CurveReport, style: Style): Sentence {
  const { assumes, rank_bound: bound } = report;
  return { words: math(style, `rank ${groupName(report)} ${bound === 0 ? "=" : "<="} ${bound}`), assumes };
}

/** What follows from the pairing at p. `displayed` are the coverings of its kernel. */
export function conclusions(report: AnyPairing, p: number, displayed: readonly string[], style: Style): Sentence[] {
  const { pairing_rank: r, assumes } = report;
  const rank = rankSentence(report, report.rank_lower_bound, report.rank_bound, style);
  const elements = r === 0
    ? []
    : [{ words: `${math(style, `Sha[${p}]`)} has dimension at least ${r}`, assumes: NOTHING }];
  if (report.rank_decided) return [rank, shaSentence(p, r, assumes, style), ...assumes.length > 0 ? elements : []];
  const coverings = p === 2 ? "quartics" : "cubics";
  return [
    rank,
    ...r === 0 ? [{ words: "The pairing is zero, so it proves no element of Sha" }] : elements,
    { words: `Any further points lie on the ${coverings} of the kernel, which has this basis`, displayed, assumes },
    { words: `The command ctp rank searches ${report.field ? "" : "much "}further for them` },
  ];
}

function isPairingReport(report: SelmerReport): report is PairingReport {
  return "matrix" in report;
}

/** The report of a 3-descent or of its pairing, in sentences. */
export function descentParagraphs(report: SelmerReport, style: Style): Paragraph[] {
  const { assumes } = report;
  const torsion = math(style, `${groupName(report)}[3] = ${elementaryGroup(3, report.torsion_dim)}`);
  const facts = { words: `${conductorWords(report)}, mod-3 image ${report.image}, ${torsion}`, assumes: NOTHING };
  const opening = [[...curveSentences(report, style), facts], selmerSentences(report, style)];
  if (!isPairingReport(report)) return [...opening, [boundSentence(report, style), assumptionSentence(assumes)]];
  const kernel = report.kernel_cubics.map((cubic) => cubicFormula(cubic, style));
  return [
    ...opening,
    matrixSentences(report, style),
    pointSentences(report, style),
    cubicSentences(report, style),
    solutionSentences(report, report.cubic?.has_point === false, style),
    [...conclusions(report, 3, kernel, style), assumptionSentence(assumes)],
  ];
}

/** The conductor, or its norm, in words. */
export function conductorWords({ field, conductor }: SelmerReport | TwoSelmerReport): string {
  return `Conductor ${field ? "of norm " : ""}${conductor}`;
}
