// Proves the lower bounds of a pairing again. It trusts nothing in the data, and needs no class group and no GRH.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { isSquarefreeOverQ, QX } from "../arith/factor_rational.ts";
import { F3 } from "../arith/finite_field.ts";
import { primitiveMultiple } from "../arith/rational.ts";
import { modSmall } from "../arith/small.ts";
import { mapMatrix, rank, transpose } from "../linear/matrix.ts";
import { Algebra, type Element } from "../field/algebra.ts";
import { BaseField, completionName } from "../field/base_field.ts";
import { numberField } from "../field/number_field.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { Curve } from "../curve/curve.ts";
import { identifyByPoint } from "../curve/identification.ts";
import { Torsion } from "../curve/torsion.ts";
import { cubicInvariants } from "../cubic/invariants.ts";
import { areIndependent, hasClass } from "../descent/cubes.ts";
import { type H1Class, h1Class, integralMultiple } from "../descent/h1.ts";
import { Torsor } from "../descent/torsor.ts";
import { LocalForms } from "../pairing/local_form.ts";
import { type ScaledForm, scaledForm } from "../pairing/scaled_form.ts";
import { localTerms, sumTerms } from "../pairing/sum.ts";
import type { Verified } from "../format/results.ts";
import type { BaseNumber, CertifiedClass, PairingCertificate } from "./pairing_certificate.ts";
import { demand } from "./shape.ts";
import { baseText, polynomialText, readRational, STARRED } from "../format/notation.ts";

function inBase({ named }: BaseField, given: BaseNumber): Element {
  return named.evaluate([given].flat().map(readRational));
}

function baseOf({ base }: PairingCertificate, ctx: Context): BaseField {
  if (!base) return BaseField.Q;
  const polynomial = QX.trim(base.polynomial.map(readRational));
  demand(polynomial.length === base.polynomial.length, "the polynomial of its base field ends with 0");
  BaseField.require(polynomial, ctx);
  return new BaseField(numberField(primitiveMultiple(polynomial), undefined, ctx), polynomial, "a", ctx);
}

/** The map from coefficients to L, once the point over the certificate's field is proved to be a generic point T. */
function fieldReader(
  certificate: PairingCertificate,
  torsion: Torsion,
): (coefficients: readonly string[]) => EtaleElement {
  const polynomial = QX.trim(certificate.field.map(readRational));
  const { base, model } = torsion;
  const degree = 8 * base.degree;
  demand(
    polynomial.length > degree && isSquarefreeOverQ(polynomial),
    `its field is not an etale algebra of degree ${degree}`,
  );
  const algebra = Algebra.ofPolynomial(polynomial);
  const read = (coefficients: readonly string[]): Element => algebra.evaluate(coefficients.map(readRational));
  const generator = read(certificate.base?.generator ?? []);
  const overL = { field: algebra, embed: base.named.mapTo(algebra, generator) };
  const T = model.toShort(certificate.torsion_point.map(read), false, overL);
  const identification = identifyByPoint(torsion, algebra, T, generator);
  return (coefficients) => identification.toL(read(coefficients));
}

/** A class that is proved to be in the Selmer group, with a form f that is proved to belong to it. */
function provedClass(
  given: CertifiedClass,
  name: string,
  torsion: Torsion,
  inL: (coefficients: readonly string[]) => EtaleElement,
  ctx: Context,
): { eta: H1Class; form: ScaledForm } {
  const { base } = torsion;
  const cubic = given.cubic.map((c) => inBase(base, c));
  demand(cubic.every(({ den }) => den === 1n), `the cubic of ${name} is not integral`);
  demand(!base.field.isZero(cubicInvariants(base.field, cubic).discriminant), `the cubic of ${name} is singular`);
  const torsor = new Torsor(torsion, cubic.map(({ num }) => num), ctx);
  const [insoluble] = torsor.insolublePrimes(ctx);
  demand(insoluble === undefined, `the cubic of ${name} has no point over ${completionName(base, insoluble)}`);

  const eta = h1Class(torsion, inL(given.alpha), ctx);
  demand(eta && hasClass(torsor, eta.alpha, ctx), `the cubic of ${name} does not have the class alpha`);
  const form = scaledForm(torsor, transpose(given.form.map(inL)), ctx);
  demand(typeof form !== "string", `for ${name}, ${form}`);
  return { eta, form };
}

/** What a certificate proves. Throws an InputError unless all that it states is true. */
export function provePairing(certificate: PairingCertificate, ctx: Context): Verified {
  const base = baseOf(certificate, ctx);
  const curve = Curve.over(base, certificate.ainvs.map((a) => inBase(base, a)), ctx);
  const torsion = new Torsion(curve, 3, ctx);
  const inL = fieldReader(certificate, torsion);
  const classes = certificate.classes.map((given, i) => provedClass(given, `class ${i + 1}`, torsion, inL, ctx));
  const etas = classes.map(({ eta }) => eta);
  demand(areIndependent(torsion, etas.map(({ alpha }) => alpha), ctx), "its classes are not independent");

  // The primes of each sum, and the local points, are chosen here.
  const localForms = new LocalForms(torsion);
  const matrix = classes.map(({ form }) => sumTerms(localTerms(form, etas, localForms, ctx)));
  const isAsStated = matrix.every((row, i) => row.every((value, j) => value === certificate.matrix[i][j]));
  demand(
    isAsStated,
    `it states the pairing ${JSON.stringify(certificate.matrix)}, but that is ${JSON.stringify(matrix)}`,
  );
  check(matrix.every((row, i) => row.every((value, j) => value + matrix[j][i] === 0)), "the pairing is alternating");

  const points = certificate.points.map((point) => curve.toShort(point.map((c) => inBase(base, c))));
  const images = points.map((P) => integralMultiple(torsion.pointClass(P)));
  demand(areIndependent(torsion, images, ctx), "its points are not independent modulo 3");
  return {
    ...!base.isQ && { field: polynomialText(base.polynomial, base.variable, STARRED) },
    ainvs: curve.given.ainvs.map((a) => baseText(base, a)),
    selmer_lower_bound: classes.length,
    sha_lower_bound: rank(F3, mapMatrix(matrix, (value) => modSmall(value, 3))),
    rank_lower_bound: Math.max(0, points.length - torsion.rationalDimension),
  };
}
