// Certificates of either kind: reading them, proving them again, and saying what they prove.
import { Context, type ContextOptions } from "../context.ts";
import { CertificateRefused, InputError } from "../errors.ts";
import { CTP, inNotation, weierstrassText } from "../format/notation.ts";
import type { Verified, VerifiedDescent } from "../format/results.ts";
import { PAIRING_FORMAT, type PairingCertificate, toPairingCertificate } from "./pairing_certificate.ts";
import { RANK_FORMAT, type RankCertificate, toRankCertificate } from "./rank_certificate.ts";
import { recordAt } from "./shape.ts";
import { provePairing } from "./verify_pairing.ts";
import { proveRank } from "./verify_rank.ts";

/** The certificate of a pairing at 3, or of a rank. */
export type Certificate = PairingCertificate | RankCertificate;

/** Whether it is of the second kind. */
export function isOfRank(certificate: Certificate): certificate is RankCertificate {
  return certificate.ctp_certificate === RANK_FORMAT;
}

/** The error for a format that this version does not know. */
export function unknownFormat(format: unknown): InputError {
  const name = JSON.stringify(format);
  return new InputError(
    `the certificate is of format ${name}, but this version of ctp reads formats 1 to ${RANK_FORMAT}`,
  );
}

/** The certificate that some JSON data must be. This checks its shape, and nothing that it states. */
export function toCertificate(data: unknown): Certificate {
  const top = recordAt(data, "the whole");
  if (top.ctp_certificate === undefined) throw new InputError("this is not a ctp certificate");
  if (top.ctp_certificate === PAIRING_FORMAT) return toPairingCertificate(top);
  if (top.ctp_certificate === RANK_FORMAT) return toRankCertificate(top);
  throw unknownFormat(top.ctp_certificate);
}

/** What a certificate proves. Throws CertificateRefused unless all that it states is true. */
export function verifyCertificate(certificate: Certificate, options: ContextOptions): Verified {
  const ctx = new Context({ ...options, primes: [...options.primes ?? [], ...certificate.primes.map(BigInt)] });
  try {
    return isOfRank(certificate) ? proveRank(certificate, ctx) : provePairing(certificate, ctx);
  } catch (error) {
    if (error instanceof InputError) throw new CertificateRefused(`the certificate is refused: ${error.message}`);
    throw error;
  }
}

function pairingLines(
  { selmer_lower_bound: selmer, sha_lower_bound: sha, rank_lower_bound: rank }: Verified,
): string[] {
  return [
    `Proved: the 3-Selmer group has dimension at least ${selmer}`,
    `Proved: Sha[3] has dimension at least ${sha}`,
    ...rank > 0 ? [`Proved: the rank is at least ${rank}`] : [],
    "Not proved here: that the Selmer group is no larger.",
  ];
}

function descentLine({ prime, by_isogeny, ainvs, selmer_dim, pairing_rank }: VerifiedDescent): string {
  const groups = by_isogeny
    ? `the Selmer groups of a 3-isogeny from [${ainvs}] and its dual have dimensions that add up to ${selmer_dim}`
    : `the ${prime}-Selmer group of [${ainvs}] has dimension ${selmer_dim}`;
  return pairing_rank === 0 ? groups : `${groups}, and the Cassels-Tate pairing has rank at least ${pairing_rank}`;
}

function rankLines({ rank_lower_bound: lower, rank_bound: upper, assumes, descent }: Verified): string[] {
  const atLeast = `Proved: the rank is at least ${lower}`;
  if (upper === null) return [atLeast, "Not proved here: any upper bound."];
  return [
    atLeast,
    `Proved${assumes?.length ? " under GRH" : ""}: the rank is at most ${upper}`,
    `  since ${descent ? descentLine(descent) : `${upper === 0 ? "L" : "L'"}(1) is not 0`}`,
    ...!descent && upper === 1 && lower === 0 ? ["Proved: the rank is 1, by Gross and Zagier's formula"] : [],
    ...lower > 0 ? ["Not proved here: that the points are saturated."] : [],
  ];
}

/** The line that names the curve of a verified certificate, and the lines of what is proved about it. */
export function verifiedLines(verified: Verified): { curve: string; proved: string[] } {
  const { ainvs, field } = verified;
  const where = field ? `, over Q[a]/(${inNotation(field, CTP)})` : "";
  return {
    curve: `The curve is ${weierstrassText(ainvs)}, or [${ainvs}]${where}.`,
    proved: verified.rank_bound === undefined ? pairingLines(verified) : rankLines(verified),
  };
}
