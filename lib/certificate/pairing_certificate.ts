// The certificate of a pairing at 3 is data: the witnesses from which the lower bounds of a pairing report can be proved again.
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { tabulate } from "../arith/list.ts";
import { rationalText } from "../arith/rational.ts";
import { transpose, unitVector } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { baseGenerator, presentation } from "../curve/identification.ts";
import type { Method, ThreeDescent } from "../pairing/three_descent.ts";
import { baseText } from "../format/notation.ts";
import { FRACTION, INTEGER, listAt, malformed, matrixAt, numbersAt, recordAt } from "./shape.ts";

/** Its format. Format 1 was a script with the same data. */
export const PAIRING_FORMAT = 2;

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
export interface PairingCertificate {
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

/** The certificate of a descent, by a method. It has the members of the basis at some positions, or else all. */
export function makePairingCertificate(
  descent: ThreeDescent,
  method: Method,
  ctx: Context,
  positions: readonly number[] = tabulate(descent.selmer(ctx).dimension, (i) => i),
): PairingCertificate {
  const { torsion } = descent;
  const { model, base } = torsion;
  const { polynomial, identification } = presentation(torsion);
  const { algebra } = identification;
  const coefficients = (a: Element): string[] => algebra.toPolynomial(a).map(rationalText);
  const inL = (a: EtaleElement): string[] => coefficients(identification.fromL(a));
  const selmer = descent.selmer(ctx);
  const rows = positions.map((i) => descent.row(unitVector(F3, selmer.dimension, i), method, ctx));
  const { torsionGenerators, independent } = descent.points(ctx);
  const inBase = (a: Element): BaseNumber =>
    base.isQ ? baseText(base, a) : base.named.toPolynomial(a).map(rationalText);
  const generator = identification.fromL(baseGenerator(torsion));
  const overL = { field: algebra, embed: base.named.mapTo(algebra, generator) };
  return {
    ctp_certificate: PAIRING_FORMAT,
    ...!base.isQ && { base: { polynomial: base.polynomial.map(rationalText), generator: coefficients(generator) } },
    ainvs: model.ainvs.map((a) => inBase(element(a))),
    primes: model.badPrimes(ctx).map(String),
    field: polynomial.map(rationalText),
    torsion_point: model.fromShort(identification.point, true, overL).map(coefficients),
    classes: rows.map(({ form }, i) => ({
      alpha: inL(selmer.basis(ctx)[positions[i]].alpha),
      cubic: form.torsor.form.map((c) => inBase(element(c))),
      form: transpose(form.f).map((parts) => inL(parts.map((c) => element(c)))),
    })),
    matrix: rows.map(({ values }) => positions.map((j) => values[j])),
    points: [...torsionGenerators, ...independent].map((P) => model.fromShort(P, true).map(inBase)),
  };
}

/** The certificate that some JSON data must be. This checks its shape, and nothing that it states. */
export function toPairingCertificate(top: Record<string, unknown>): PairingCertificate {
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
  return {
    ctp_certificate: PAIRING_FORMAT,
    ...polynomial && { base: { polynomial, generator: elementAt(givenBase.generator, "base") } },
    ainvs: baseNumbersAt(top.ainvs, "ainvs", FRACTION, 5),
    primes: numbersAt(top.primes, "primes", INTEGER),
    field: numbersAt(top.field, "field", FRACTION, 8 * degree + 1),
    torsion_point: listAt(top.torsion_point, "torsion_point", 2).map((c) => elementAt(c, "torsion_point")),
    classes,
    matrix: matrixAt(top.matrix, classes.length, [-1, 0, 1]),
    points: listAt(top.points, "points").map((point) => baseNumbersAt(point, "each point", FRACTION, 2)),
  };
}
