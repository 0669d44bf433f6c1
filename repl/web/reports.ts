// The reports of the page, from the same sentences as those of the command line.
import { startJob } from "../../dsl/input/job.ts";
import { type ContextOptions, DEFAULT_SECONDS } from "../../lib/context.ts";
import { descentParagraphs } from "../../lib/format/claims.ts";
import { exportDescent, exportRank, exportTwoDescent } from "../../lib/format/export.ts";
import { rankParagraphs } from "../../lib/format/rank_claims.ts";
import type { RankReport } from "../../lib/format/results.ts";
import { type Paragraph, qualified, type Sentence, type Style, TYPESET } from "../../lib/format/style.ts";
import { twoParagraphs } from "../../lib/format/two_claims.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { makePairingCertificate } from "../../lib/certificate/pairing_certificate.ts";
import { certificateText } from "../../lib/certificate/shape.ts";
import { integralReport } from "../../lib/report/integral_report.ts";
import { rankReport } from "../../lib/report/rank_report.ts";
import { pairingReport, selmerReport } from "../../lib/report/report.ts";
import { isAtTwo, reportAtTwo } from "../commands/descent_job.ts";
import type { Block, PageCurve, PageReport, PageTask, Piece, System } from "./messages.ts";

/** Characters that no input can bring into a sentence. The first two say what kind of piece follows. */
const TO_FORMULA = "\ue000";
const TO_WORDS = "\ue001";
const MATRIX = "\ue002";

/** Formulas are LaTeX, and everything else stays plain text. */
const PAGE: Style = {
  ...TYPESET,
  inline: (formula) => TO_FORMULA + formula + TO_WORDS,
  sentence: (text) => text,
  words: (text) => TO_WORDS + text + TO_FORMULA,
  matrix: (rows) => [MATRIX + JSON.stringify(rows)],
};

function piecesOf(marked: string): Piece[] {
  const runs = marked.match(/[\ue000\ue001][^\ue000\ue001]+/g) ?? [];
  return runs.map((run) => ({ isFormula: run[0] === TO_FORMULA, text: run.slice(1) }));
}

function blockOf(sentence: Sentence): Block {
  const { displayed } = sentence;
  const words = piecesOf(`${TO_WORDS}${qualified(sentence)}${displayed ? ":" : "."}`);
  if (displayed?.[0]?.startsWith(MATRIX)) return { words, displayed: [], matrix: JSON.parse(displayed[0].slice(1)) };
  return { words, displayed: (displayed ?? []).map((line) => piecesOf(TO_FORMULA + line)) };
}

function pageReport(
  paragraphs: readonly Paragraph[],
  exported: (system: System) => string,
  hasCertificate = false,
): PageReport {
  return {
    paragraphs: paragraphs.filter((paragraph) => paragraph.length > 0).map((paragraph) => paragraph.map(blockOf)),

    exports: { sage: exported("sage"), gp: exported("gp"), magma: exported("magma") },
    hasCertificate,
  };
}

/** The report on a rank, or on the integral points. Cancelling it ends the work as the time limit does. */
function rankForPage(
  { input, field, timeout = DEFAULT_SECONDS }: PageCurve,
  task: "rank" | "integral",
  options: ContextOptions,
  tell: (report: PageReport) => void,
): PageReport {
  const { question, ctx } = startJob(
    input,
    { ...options, timeout, cancelled: undefined, stopped: options.cancelled },
    field,
  );
  const forPage = (report: RankReport): PageReport =>
    pageReport(rankParagraphs(report, PAGE), (system) => exportRank(report, input, system));
  const interim = (report: RankReport): void => tell(forPage(report));
  return forPage((task === "rank" ? rankReport : integralReport)(question, { interim }, ctx));
}

/** The report on a curve. `tell` gets those that come before it, on the way to a rank. */
export function reportForPage(
  curve: PageCurve,
  task: PageTask,
  options: ContextOptions,
  tell: (report: PageReport) => void,
): PageReport {
  if (task === "rank" || task === "integral") return rankForPage(curve, task, options, tell);
  const { input, field, timeout } = curve;
  const job = startJob(input, { ...options, timeout }, field);
  const { question, ctx } = job;
  if (task === "pairing2" || isAtTwo(job, {})) {
    const report = reportAtTwo(task, job, {});
    return pageReport(twoParagraphs(report, PAGE), (system) => exportTwoDescent(report, input, system));
  }
  const descent = new ThreeDescent(question.model, ctx);
  const hasCertificate = task === "pairing";
  const report = hasCertificate ? pairingReport(question, descent, {}, ctx) : selmerReport(question, descent, ctx);
  return pageReport(descentParagraphs(report, PAGE), (system) => exportDescent(report, input, system), hasCertificate);
}

/** The certificate for the pairing of a curve. */
export function certificateForPage({ input, field }: PageCurve, options: ContextOptions): string {
  const { question, ctx } = startJob(input, options, field);
  const descent = new ThreeDescent(question.model, ctx);
  pairingReport(question, descent, { check: true }, ctx);
  return certificateText(makePairingCertificate(descent, "flex", ctx));
}
