// A certificate is data: the witnesses from which the lower bounds of a pairing report can be proved again.
import { InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { rationalText } from "../arith/rational.ts";
import { identity, transpose } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { baseGenerator, presentation } from "../curve/identification.ts";
import type { Method, ThreeDescent } from "../pairing/three_descent.ts";
import { baseText } from "../format/notation.ts";

/** The format that is written. Format 1 was a script. */
export const CERTIFICATE_FORMAT = 2;

/** An element of the base field: a fraction over Q, and otherwise its coefficients on the powers of the generator. */
export type BaseNumber = string | string[];

/** The witnesses for one Selmer class. An element of L is its coefficients on 1, t, t^2, ... */
export interface CertifiedClass {
  /** The class in L. */
  alpha: string[];
  /** A plane cubic with that class. */
  cubic: BaseNumber[];
  /** The ten coefficients, in L, of the form f on that cubic. */
  form: string[][];
}

/** The data of a certificate. Every number is a string "n" or "n/d", except the format and the matrix. */
export interface Certificate {
  /** The format. */
  ctp_certificate: number;
  /** For a base field other than Q: its polynomial, from the constant term up, and its generator in L. */
  base?: { polynomial: string[]; generator: string[] };
  /** The curve. */
  ainvs: BaseNumber[];
  /** Primes that help to factor its discriminant. */
  primes: string[];
  /** The polynomial f, from the constant term up, for which Q[t]/(f) is the algebra L of the points of order 3. */
  field: string[];
  /** The coordinates in L of the point T of order 3. */
  torsion_point: string[][];
  /** Independent classes of the Selmer group. */
  classes: CertifiedClass[];
  /** The pairing on them. */
  matrix: number[][];
  /** Rational points that are independent modulo 3 E(Q). */
  points: BaseNumber[][];
}

/** The certificate of a descent on which every row of the basis has been computed by a method. */
export function makeCertificate(descent: ThreeDescent, method: Method, ctx: Context): Certificate {
  const { torsion } = descent;
  const { model, base } = torsion;
  const { polynomial, identification } = presentation(torsion);
  const { algebra } = identification;
  const coefficients = (a: Element): string[] => algebra.toPolynomial(a).map(rationalText);
  const inL = (a: EtaleElement): string[] => coefficients(identification.fromL(a));
  const basis = descent.selmer(ctx).basis(ctx);
  const rows = identity(F3, basis.length).map((e) => descent.row(e, method, ctx));
  const { torsionGenerators, independent } = descent.points(ctx);
  const inBase = (a: Element): BaseNumber =>
    base.isQ ? baseText(base, a) : base.named.toPolynomial(a).map(rationalText);
  const generator = identification.fromL(baseGenerator(torsion));
  const overL = { field: algebra, embed: base.named.mapTo(algebra, generator) };
  return {
    ctp_certificate: CERTIFICATE_FORMAT,
    ...!base.isQ && { base: { polynomial: base.polynomial.map(rationalText), generator: coefficients(generator) } },
    ainvs: model.ainvs.map((a) => inBase(element(a))),
    primes: model.badPrimes(ctx).map(String),
    field: polynomial.map(rationalText),
    torsion_point: model.fromShort(identification.point, true, overL).map(coefficients),
    classes: rows.map(({ form }, i) => ({
      alpha: inL(basis[i].alpha),
      cubic: form.torsor.form.map((c) => inBase(element(c))),
      form: transpose(form.f).map((parts) => inL(parts.map((c) => element(c)))),
    })),
    matrix: rows.map(({ values }) => [...values]),
    points: [...torsionGenerators, ...independent].map((P) => model.fromShort(P, true).map(inBase)),
  };
}

/** A certificate as JSON, with each list of numbers on one line. */
export function certificateText(certificate: Certificate): string {
  return `${JSON.stringify(certificate, null, 2).replace(/\[[^[\]{}]*\]/g, (list) => list.replace(/\s/g, ""))}\n`;
}

function malformed(key: string, wanted: string): InputError {
  return new InputError(`the certificate is malformed: ${key} must be ${wanted}`);
}

function listAt(value: unknown, key: string, length?: number): unknown[] {
  if (Array.isArray(value) && (length === undefined || value.length === length)) return value;
  throw malformed(key, length === undefined ? "a list" : `a list of ${length} items`);
}

const FRACTION = /^-?\d+(\/0*[1-9]\d*)?$/;
const INTEGER = /^-?\d+$/;

function numbersAt(value: unknown, key: string, pattern: RegExp, length?: number): string[] {
  return listAt(value, key, length).map((item) => {
    if (typeof item === "string" && pattern.test(item)) return item;
    throw malformed(key, `made of ${pattern === INTEGER ? "integers" : "fractions"}, each as a string`);
  });
}

function recordAt(value: unknown, key: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null) throw malformed(key, "an object");
  return value as Record<string, unknown>;
}

/** The error for a format that this version does not know. */
export function unknownFormat(format: unknown): InputError {
  return new InputError(
    `the certificate is of format ${
      JSON.stringify(format)
    }, but this version of ctp reads formats 1 and ${CERTIFICATE_FORMAT}`,
  );
}

/** The certificate that some JSON data must be. This checks its shape, and nothing that it states. */
export function toCertificate(data: unknown): Certificate {
  const top = recordAt(data, "the whole");
  if (top.ctp_certificate === undefined) throw new InputError("this is not a ctp certificate");
  if (top.ctp_certificate !== CERTIFICATE_FORMAT) throw unknownFormat(top.ctp_certificate);
  const givenBase = top.base === undefined ? undefined : recordAt(top.base, "base");
  const polynomial = givenBase && numbersAt(givenBase.polynomial, "base", FRACTION);
  const degree = polynomial ? polynomial.length - 1 : 1;
  if (polynomial && degree < 2) throw malformed("base", "a polynomial of degree 2 or more");
  const polynomialAt = (value: unknown, key: string, limit: number): string[] => {
    if (listAt(value, key).length > limit) throw malformed(key, `made of polynomials of degree below ${limit}`);
    return numbersAt(value, key, FRACTION);
  };
  const elementAt = (value: unknown, key: string): string[] => polynomialAt(value, key, 8 * degree);
  const baseNumbersAt = (value: unknown, key: string, pattern: RegExp, length: number): BaseNumber[] =>
    polynomial
      ? listAt(value, key, length).map((c) => polynomialAt(c, key, degree))
      : numbersAt(value, key, pattern, length);
  const classes = listAt(top.classes, "classes").map((item) => {
    const { alpha, cubic, form } = recordAt(item, "each class");
    return {
      alpha: elementAt(alpha, "alpha"),
      cubic: baseNumbersAt(cubic, "cubic", INTEGER, 10),
      form: listAt(form, "form", 10).map((c) => elementAt(c, "form")),
    };
  });
  const entryAt = (entry: unknown): number => {
    if (entry === -1 || entry === 0 || entry === 1) return entry;
    throw malformed("matrix", "made of -1, 0 and 1");
  };
  return {
    ctp_certificate: CERTIFICATE_FORMAT,
    ...polynomial && { base: { polynomial, generator: elementAt(givenBase.generator, "base") } },
    ainvs: baseNumbersAt(top.ainvs, "ainvs", FRACTION, 5),
    primes: numbersAt(top.primes, "primes", INTEGER),
    field: numbersAt(top.field, "field", FRACTION, 8 * degree + 1),
    torsion_point: listAt(top.torsion_point, "torsion_point", 2).map((c) => elementAt(c, "torsion_point")),
    classes,
    matrix: listAt(top.matrix, "matrix", classes.length).map((row) =>
      listAt(row, "matrix", classes.length).map(entryAt)
    ),
    points: listAt(top.points, "points").map((point) => baseNumbersAt(point, "each point", FRACTION, 2)),
  };
}
