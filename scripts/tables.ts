// The tables of curves with known answers, and what the Birch and Swinnerton-Dyer formula predicts for them.
import type { PairingReport, RankReport } from "../lib/format/results.ts";

/** A row of a table in tests/curves. */
export type TableRow = Record<"label" | "ainvs" | "conductor" | "rank" | "torsion" | "sha" | "image", string>;

/** A row of the table of large generators. `height` is the largest in a reduced basis. */
export type GeneratorRow = Record<"label" | "ainvs" | "rank" | "torsion" | "height" | "regulator", string>;

/** A row of a table of curves over number fields. `degrees` are those of the factors of L. */
export type FieldRow = Record<
  "label" | "field" | "ainvs" | "norm" | "rank" | "torsion_dim" | "sha" | "degrees",
  string
>;

/** A row of a table of curves over number fields whose rank is open. */
export type OpenRow = Record<"label" | "field" | "ainvs" | "analytic_rank", string>;

/** A row of a table of known ranks over number fields. The regulator is absolute. */
export type FieldRankRow = Record<"label" | "field" | "ainvs" | "rank" | "torsion" | "regulator", string>;

/** A row of a table of curves over number fields with a missing generator. */
export type MissingRow = OpenRow & Record<"torsion" | "regulator_times_sha", string>;

/** A row of a table of curves of rank 1 with a very large generator. */
export type TallRow = Record<"ainvs" | "conductor" | "height_times_sha", string>;

/** The path of a table in tests/curves, by its name without ".tsv"; or any path, as it is. */
export function tablePath(name: string): string {
  if (name.endsWith(".tsv")) return name;
  return decodeURIComponent(new URL(`../tests/curves/${name}.tsv`, import.meta.url).pathname);
}

/** The rows of a table, by its name or its path. */
export function readRows<Row = TableRow>(name: string): Row[] {
  const [header, ...lines] = Deno.readTextFileSync(tablePath(name)).trim().split("\n").map((line) => line.split("\t"));
  return lines.map((cells) => Object.fromEntries(header.map((key, i) => [key, cells[i]])) as Row);
}

/** A statement that should hold, and the words for its failure. */
type Expectation = [boolean, string];

/** For each order of the 3-primary part of Sha, the dimensions of Sha[3] with the ranks of the pairing that fit it. */
const ALLOWED: Record<number, string[]> = { 1: ["0,0"], 9: ["2,2"], 81: ["2,0", "4,4"], 729: ["2,0", "4,2", "6,6"] };

/** What the rank and the order of Sha predict about a pairing. */
function predictions(rank: number, sha: number, torsion: number, report: PairingReport): Expectation[] {
  let part = 1;
  while (sha % (3 * part) === 0) part *= 3;
  const found = `${report.selmer_dim - rank - torsion},${report.pairing_rank}`;
  return [
    [ALLOWED[part]?.includes(found), `(dim Sha[3], pairing rank) is (${found}) but the 3-part of Sha is ${part}`],
    [report.torsion_dim === torsion, `torsion_dim is ${report.torsion_dim}`],
    [report.rank_lower_bound <= rank && rank <= report.rank_bound, `the rank is not within the bounds`],
    [!report.rank_decided || 3 ** report.pairing_rank === part, "the rank is decided, but Sha is wrong"],
  ];
}

function firstFailure(expectations: readonly Expectation[]): string | undefined {
  return expectations.find(([holds]) => !holds)?.[1];
}

/** How a report over a number field departs from the known answer, or undefined if it agrees. */
export function fieldDisagreement(row: FieldRow, report: PairingReport): string | undefined {
  return firstFailure([
    ...predictions(Number(row.rank), Number(row.sha), Number(row.torsion_dim), report),
    [report.conductor === row.norm, `the conductor has norm ${report.conductor}`],
    [report.image.endsWith(` ${row.degrees}`), `the image is one ${report.image}`],
  ]);
}

/** How a report departs from the known answer, or undefined if it agrees. */
export function disagreement(row: TableRow, report: PairingReport): string | undefined {
  return firstFailure([
    ...predictions(Number(row.rank), Number(row.sha), Number(row.torsion) % 3 === 0 ? 1 : 0, report),
    [`[${report.ainvs}]` === row.ainvs, `the minimal model is [${report.ainvs}]`],
    [report.conductor === row.conductor, `the conductor is ${report.conductor}`],
    [report.image === row.image, `the image is ${report.image}`],
  ]);
}

/** The tables give regulators to six decimals, or to so many digits. */
const REGULATOR_ERROR = 1e-5;
const RELATIVE_ERROR = 1e-6;

/** A fault that starts with this is a result that was not reached. Any other is a contradiction. */
const OPEN = "open: ";

function rankExpectations(rank: string, torsion: string, report: RankReport): Expectation[] {
  const { rank_lower_bound: lower, rank_bound: upper } = report;
  const order = report.torsion?.reduce((a, b) => a * b, 1);
  const bounds = `the rank is between ${lower} and ${upper}`;
  return [
    [order === Number(torsion), `the torsion has order ${order}`],
    [lower <= Number(rank) && Number(rank) <= (upper ?? Infinity), bounds],
    [report.rank_decided, OPEN + bounds],
    [report.saturated, `${OPEN}the points are not saturated`],
  ];
}

/** How the report of a rank departs from the known answer, or undefined if it agrees and is complete. */
export function rankDisagreement(row: GeneratorRow | FieldRankRow, report: RankReport): string | undefined {
  const error = Math.abs(report.regulator! - Number(row.regulator));
  const allowed = "field" in row ? RELATIVE_ERROR * Number(row.regulator) : REGULATOR_ERROR;
  return firstFailure([
    ...rankExpectations(row.rank, row.torsion, report),
    [error < allowed, `the regulator is ${report.regulator}`],
  ]);
}

/** The same where only the regulator times the order of Sha is known. That order must come out as a square. */
export function missingDisagreement(row: MissingRow, report: RankReport): string | undefined {
  const root = Math.sqrt(Number(row.regulator_times_sha) / report.regulator!);
  return firstFailure([
    ...rankExpectations(row.analytic_rank, row.torsion, report),
    [Math.abs(root - Math.round(root)) < REGULATOR_ERROR * root, `the regulator is ${report.regulator}`],
  ]);
}

/** How a report with the L-function departs from the known rank and Sha. Ranks 0 and 1 must need no assumption. */
export function analyticDisagreement(row: TableRow, report: RankReport): string | undefined {
  const rank = Number(row.rank);
  return firstFailure([
    [report.rank === rank && report.analytic?.rank === rank, `the rank is ${report.rank}`],
    [rank > 1 || report.assumes.length === 0, "the rank rests on GRH"],
    [report.analytic?.sha === Number(row.sha), `Sha has order ${report.analytic?.sha}`],
  ]);
}

/** The tall generators are listed to within this. */
const TALL_ERROR = 0.1;

/** How the prediction of the L-function departs from a tall generator's. */
export function tallDisagreement(row: TallRow, { analytic }: RankReport): string | undefined {
  if (!analytic) return `${OPEN}the L-function was not computed, at the conductor ${row.conductor}`;
  const fits = Math.abs(analytic.regulator_times_sha - Number(row.height_times_sha)) < TALL_ERROR;
  return fits ? undefined : `the regulator times Sha is ${analytic.regulator_times_sha}, not ${row.height_times_sha}`;
}
