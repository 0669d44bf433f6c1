// A script that proves the claims of a pairing report again, from witnesses that it carries.
import type { Context } from "../context.ts";
import { sortedSet } from "../arith/integer.ts";
import { QQ, rationalText } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { transpose } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import { presentation } from "../curve/identification.ts";
import { evaluateForm } from "../cubic/form.ts";
import { certifiedPoint, LocalPoints, provedPrecision } from "../cubic/local_point.ts";
import { torsionGenerator } from "../descent/known_points.ts";
import type { Row, ThreeDescent } from "../pairing/three_descent.ts";
import { cubicText, listText, polynomialText } from "./notation.ts";
import type { PairingReport } from "./report.ts";

const HEADER = `# ctp certificate, format 1. Check it with: ctp run FILE
#
# It proves that the cubics below are everywhere locally soluble, that their classes are independent, and that
# the Cassels-Tate pairing on them has the stated values. The check uses no class group, no search for points or
# relations, and no GRH. It does not prove that the Selmer group is complete, so it does not prove the upper
# bound for the rank.`;

/** The lines for one cubic: its class, its local points, its form f and its row. */
function rowLines(
  descent: ThreeDescent,
  { form, terms, values }: Row,
  i: number,
  text: (a: Element) => string,
  fromL: (a: readonly Element[]) => Element,
  ctx: Context,
): string[] {
  const { cubic } = form.torsor;
  const C = `C${i}`;
  const f = `f${i}`;
  const primes = sortedSet([...descent.curve.badPrimes(ctx), ...terms.map(({ p }) => p)]);
  const points = primes.flatMap((p) => {
    const point = terms.find((term) => term.p === p)?.point ??
      certifiedPoint(cubic, LocalPoints.of(cubic, p, ctx)!, 1, ctx);
    const precision = provedPrecision(cubic, point, p);
    const P = `P${i}_${p}`;
    return [
      `${P} = ${listText(point)}`,
      `assert evaluate(${C}, ${P}) == ${evaluateForm(ZZ, cubic, point)}`,
      `assert point_precision(${C}, ${P}, ${p}) == ${precision === Infinity ? -1 : precision}`,
    ];
  });
  const coefficients = transpose(form.f).map((parts) => text(fromL(parts.map((c) => element(c)))));
  return [
    "",
    `# The cubic for alpha${i}. With these invariants it has good reduction, and so points, away from the bad primes.`,
    `cubic ${C} = ${cubicText(cubic)}`,
    `assert c4(${C}) == c4(E) and c6(${C}) == c6(E)`,
    `assert is_class_of(${C}, alpha${i})`,
    "# Local points, by Hensel's lemma. A precision of 0 would prove nothing; -1 marks a rational point.",
    ...points,
    "# The form f. The next assertion first proves that it has the right divisor and scaling.",
    `${f} = cubic([\n  ${coefficients.join(",\n  ")}])`,
    `assert contributing_primes(${C}, ${f}) == ${listText(terms.map(({ p }) => p))}`,
    `terms${i} = [\n${
      terms.map(({ p }) => `  [local_term(${C}, ${f}, b, ${p}, P${i}_${p}) for b in classes]`).join(",\n")
    }]`,
    `assert terms${i} == ${listText(terms.map((term) => listText(term.values)))}`,
    `row${i} = [sum(column) for column in transpose(terms${i})]`,
    `assert row${i} == ${listText(values)}`,
  ];
}

/** The certificate of a report for which every row was computed. */
export function certificateText(
  descent: ThreeDescent,
  report: PairingReport,
  rows: readonly Row[],
  ctx: Context,
): string {
  const { curve, torsion } = descent;
  const { polynomial, identification } = presentation(torsion);
  const { algebra } = identification;
  const text = (a: Element): string => polynomialText(algebra.toPolynomial(a), "t");
  const fromL = (a: readonly Element[]): Element => identification.fromL(a);
  const classes = descent.selmer(ctx).basis(ctx);
  const names = (stem: string): string => listText(classes.map((_, i) => `${stem}${i + 1}`));
  const generator = torsionGenerator(torsion, ctx);
  const [x, y] = curve.fromShort(algebra, identification.point, true).map(text);
  const points = [...generator ? [curve.fromShort(QQ, generator, true).map(rationalText)] : [], ...report.points];
  return [
    HEADER,
    "",
    `primes = ${listText(curve.badPrimes(ctx))}`,
    "use_primes(primes)",
    `curve E = ${listText(curve.ainvs)}`,
    "assert bad_primes(E) == primes",
    "",
    "# The algebra of the points of order 3, and the point T over it.",
    `field L = Q[t]/(${polynomialText(polynomial, "t")})`,
    `set_torsion_point(E,\n  ${x},\n  ${y})`,
    "",
    ...classes.map(({ alpha }, i) => `alpha${i + 1} = ${text(fromL(alpha))}`),
    `classes = ${names("alpha")}`,
    "assert are_independent(classes)",
    ...rows.flatMap((row, i) => rowLines(descent, row, i + 1, text, fromL, ctx)),
    "",
    `M = matrix(${names("row")}, 3)`,
    "assert transpose(M) == -M",
    `assert rank(M) == ${report.pairing_rank}`,
    ...points.length === 0 ? [] : [
      "",
      `# Points that are independent modulo 3 E(Q)${generator ? "; the first generates the 3-primary torsion" : ""}.`,
      `found = ${listText(points.map((P) => `point(E, ${P.join(", ")})`))}`,
      "assert are_independent(found)",
    ],
    "",
    'print "Proved: the 3-Selmer group has dimension at least", len(classes)',
    'print "Proved: Sha[3] has dimension at least", rank(M)',
    ...report.points.length === 0
      ? []
      : [`print "Proved: the rank is at least", len(found)${generator ? ` - torsion_dim(E)` : ""}`],
    'print "Not proved here: that the Selmer group is no larger."',
    "",
  ].join("\n");
}
