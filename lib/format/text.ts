// The reports of `ctp selmer` and `ctp pairing`, in words.
import { aligned, cubicText, inWords, listText, weierstrassText } from "./notation.ts";
import type { CubicReport, PairingReport, SelmerReport } from "./report.ts";

/** Lines of a table, indented. */
export function tableLines(rows: readonly (readonly unknown[])[], indent = "  "): string[] {
  return aligned(rows).map((row) => indent + row.join("  "));
}

function heading(report: SelmerReport): string[] {
  return [
    `E: ${weierstrassText(report.ainvs)}`,
    `Conductor ${report.conductor}, mod-3 image ${report.image}, E(Q)[3] = ${report.torsion_dim === 0 ? "0" : "Z/3"}.`,
    "",
    `The 3-Selmer group has dimension ${report.selmer_dim}${report.selmer_dim === 0 ? "." : ", with the basis"}`,
    ...report.cubics.map((cubic, i) => `  C${i + 1}: ${cubicText(cubic)}`),
  ];
}

function assumptions(report: SelmerReport, resting: string): string {
  return report.assumes.length === 0
    ? "Nothing here rests on GRH."
    : `GRH is assumed to show that the Selmer group is complete, and so for ${resting}. The rest is unconditional.`;
}

/** The report of a 3-descent. */
export function selmerText(report: SelmerReport): string {
  const bound = report.rank_bound === 0 ? "rank E(Q) = 0" : `rank E(Q) <= ${report.rank_bound}`;
  return [...heading(report), "", bound, assumptions(report, "the rank bound")].join("\n");
}

function cubicLines({ coefficients, insoluble_at, class: coordinates, row, has_point }: CubicReport): string[] {
  const first = `The given cubic ${cubicText(coefficients)}`;
  if (!coordinates || !row) {
    return [
      "",
      `${first} has no point over ${inWords(insoluble_at.map((p) => `Q_${p}`), "or")}, so it has no rational point.`,
    ];
  }
  const verdict = has_point === false
    ? "It pairs non-trivially, so it has no rational point."
    : has_point
    ? "It has a rational point."
    : "It pairs to zero, so whether it has a rational point is not decided.";
  return [
    "",
    `${first} is locally soluble everywhere.`,
    `Its class is ${listText(coordinates)}, and its row is ${listText(row)}.`,
    verdict,
  ];
}

function conclusions(report: PairingReport): string[] {
  const { rank_bound: upper, rank_lower_bound: lower, pairing_rank: r } = report;
  if (report.rank_decided) return [`rank E(Q) = ${upper}`, `Sha[3^inf] = ${r === 0 ? "0" : `(Z/3)^${r}`}`];
  return [
    `The rank is not decided: ${lower} <= rank E(Q) <= ${upper}.`,
    r > 0 ? `Sha[3] has dimension at least ${r}.` : "The pairing is zero, so it proves no element of Sha.",
    "Any further points lie on the cubics of the kernel, which has the basis",
    ...report.kernel_cubics.map((cubic) => `  ${cubicText(cubic)}`),
  ];
}

/** The report of the pairing. */
export function pairingText(report: PairingReport): string {
  const matrix = report.selmer_dim === 0
    ? []
    : ["", `The Cassels-Tate pairing on it has rank ${report.pairing_rank}:`, ...tableLines(report.matrix)];
  const points = report.points.length === 0
    ? []
    : ["", `Independent points: ${report.points.map(([x, y]) => `(${x}, ${y})`).join(", ")}`];
  const resting = report.rank_decided ? "the upper bounds on the rank and on Sha" : "the upper bound on the rank";
  return [
    ...heading(report),
    ...matrix,
    ...points,
    ...report.cubic ? cubicLines(report.cubic) : [],
    "",
    ...conclusions(report),
    assumptions(report, resting),
  ].join("\n");
}
