import { InputError } from "../errors.ts";
import { sortedSet } from "../arith/integer.ts";
import { transpose } from "../linear/matrix.ts";
import { element } from "../field/algebra.ts";
import { asIntegersOfQ, completionName, placeOfQ } from "../field/base_field.ts";
import type { Torsor } from "../descent/torsor.ts";
import { pairCoordinates, type PairingMatrix, pairingMatrix, signedEntries } from "../pairing/matrix.ts";
import { type ScaledForm, scaledForm } from "../pairing/scaled_form.ts";
import { contributingPlaces, type LocalTerms, localTerms, localValue, sumTerms, termsFrom } from "../pairing/sum.ts";
import type { Method } from "../pairing/three_descent.ts";
import { pairingReport } from "../report/report.ts";
import type { PairingReport } from "../format/results.ts";
import { type Exact, exactPrime, Objection, Printable } from "./base.ts";
import { type ClassLike, type ClassReader, elementKey, NotAClass, underMatch } from "./class_reader.ts";
import { integerPoint, PlaneCubic } from "./cubic.ts";
import type { EllipticCurve } from "./curve.ts";
import { type FieldElement, NumberField, type Numeric, Prime } from "./field.ts";
import { SelmerClass } from "./selmer_class.ts";

/** The route to the forms f that a value must name. */
export function checkedMethod(method: unknown): Method {
  if (method !== "flex" && method !== "algebra") throw new InputError('the method is "flex" or "algebra"');
  return method;
}

/**
 * The Cassels-Tate pairing on the 3-Selmer group of a curve, with values -1, 0 and 1.
 *
 * ```ts
 * const E = new EllipticCurve([1, 1, 0, -1154, -15345]);
 * const pairing = new CasselsTatePairing(E);
 * const [a, b] = new SelmerGroup(E).basis;
 * console.log(pairing.pair(a, b) + pairing.pair(b, a), pairing.rankBound()); // 0 0
 * ```
 */
export class CasselsTatePairing extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;

  /** The pairing of a curve. Its parts are computed when they are first needed. */
  constructor(curve: EllipticCurve) {
    super();
    this.curve = curve;
  }

  get #onBasis(): PairingMatrix {
    const { descent, runtime } = this.curve;
    return runtime.remember(descent, "matrix", () => pairingMatrix(descent, {}, runtime.context()));
  }

  /** The value on two Selmer classes. */
  pair(a: ClassLike, b: ClassLike): number {
    return underMatch(this.curve, [a, b], (reader) => {
      const [first, second] = [a, b].map((given) => reader.coordinates(given));
      return pairCoordinates(this.#onBasis, first, second);
    });
  }

  /** The matrix on some classes; by default on the basis of the Selmer group. */
  matrix(classes?: readonly ClassLike[]): number[][] {
    if (!classes) return signedEntries(this.#onBasis);
    return underMatch(this.curve, classes, (reader) => {
      const vectors = classes.map((given) => reader.coordinates(given));
      return vectors.map((a) => vectors.map((b) => pairCoordinates(this.#onBasis, a, b)));
    });
  }

  /** A basis of the kernel. Only the classes in the kernel can have rational points. */
  kernel(): SelmerClass[] {
    return this.#onBasis.kernel.map((coordinates) => new SelmerClass(this.curve, coordinates));
  }

  /** The upper bound for the rank. It rests on what the Selmer group assumes. */
  rankBound(): number {
    return this.#onBasis.kernel.length - this.curve.descent.torsion.rationalDimension;
  }

  /** The whole report, as `ctp pairing --json` prints it. Naming a method computes and checks every row by it. */
  report(method?: Method): PairingReport {
    const options = method === undefined ? {} : { method: checkedMethod(method), check: true };
    return pairingReport(this.curve.question, this.curve.descent, options, this.curve.context());
  }

  /** A form f for an everywhere locally soluble cubic, over the torsion algebra or your own field for it. */
  form(cubic: PlaneCubic, field: NumberField = NumberField.Q, method: Method = "flex"): PlaneCubic {
    const { descent, runtime } = this.curve;
    return underMatch(this.curve, [field], (reader) => {
      const torsor = solubleTorsor(cubic, reader);
      const compute = (): ScaledForm => descent.form(torsor, reader.coordinates(cubic), method, reader.ctx);
      const { f } = runtime.remember(torsor, checkedMethod(method), compute);
      return new PlaneCubic(transpose(f).map((parts) => reader.fromL(parts.map((c) => element(c)))), runtime);
    });
  }

  /** Its curve, in words. */
  override toString(): string {
    return `the Cassels-Tate pairing on the 3-Selmer group of ${this.curve}`;
  }
}

/** A cubic that must be everywhere locally soluble. */
function solubleTorsor(cubic: PlaneCubic, reader: ClassReader): Torsor {
  const torsor = reader.torsor(cubic);
  const [p] = torsor.insolublePrimes(reader.ctx);
  if (p !== undefined) {
    throw new Objection(
      cubic,
      reader.E.source,
      (name) => `${name} has no point over ${completionName(torsor.base, p)}`,
    );
  }
  return torsor;
}

/**
 * The sum of Theorem 1.3 for a cubic and a form f on it. Each method first proves that f has the right divisor and
 * scaling, and none needs a class group.
 *
 * ```ts
 * const E = new EllipticCurve([1, 1, 0, -1154, -15345]);
 * const pairing = new CasselsTatePairing(E);
 * const [a, b] = new SelmerGroup(E).basis;
 * const sum = new LocalSum(E, a.covering(), pairing.form(a.covering()));
 * console.log(sum.pair(b) === pairing.pair(a, b)); // true
 * ```
 */
export class LocalSum extends Printable {
  /** The Jacobian of the cubic. */
  readonly curve: EllipticCurve;
  /** The cubic. */
  readonly cubic: PlaneCubic;
  /** The form f, over the torsion algebra or your own field for it. */
  readonly form: PlaneCubic;

  /** The sum for a cubic and a form. */
  constructor(curve: EllipticCurve, cubic: PlaneCubic, form: PlaneCubic) {
    super();
    this.curve = curve;
    this.cubic = cubic;
    this.form = form;
  }

  #withForm<T>(others: readonly ClassLike[], compute: (form: ScaledForm, reader: ClassReader) => T): T {
    return underMatch(this.curve, [this.form, ...others], (reader) => {
      const torsor = reader.torsor(this.cubic);
      const f = transpose(this.form.coefficients.map((c) => reader.toL(c)));
      const form = this.curve.runtime.remember(
        torsor,
        `form ${elementKey(f.flat())}`,
        () => scaledForm(torsor, f, reader.ctx),
      );
      if (typeof form === "string") throw new NotAClass(this.form, this.curve.source, () => form);
      return compute(form, reader);
    });
  }

  /** Among 3, the bad primes and those where f vanishes on the cubic: the ones where H^1(Q_p, E[3]) is not zero. */
  contributingPrimes(): bigint[] {
    const { localForms } = this.curve.descent;
    return this.#withForm(
      [],
      (form, { ctx }) => sortedSet(contributingPlaces(form, localForms, ctx).map(({ p }) => p)),
    );
  }

  #terms(b: ClassLike, form: ScaledForm, reader: ClassReader): LocalTerms[] {
    solubleTorsor(this.cubic, reader);
    return localTerms(form, [reader.selmerH1(b)], this.curve.descent.localForms, reader.ctx);
  }

  /** The pairs [p, term], one for each place, whose terms add up to the pairing of the cubic with a Selmer class. */
  terms(b: ClassLike): [bigint, number][] {
    return this.#withForm(
      [b],
      (form, reader) => this.#terms(b, form, reader).map(({ place, values }) => [place.p, values[0]]),
    );
  }

  /** The pairing of the cubic with a Selmer class. */
  pair(b: ClassLike): number {
    return this.#withForm([b], (form, reader) => sumTerms(this.#terms(b, form, reader))[0]);
  }

  /** The term [f(P), b]_p at the point over Q_p that some integers approximate. Hensel's lemma must apply to them. */
  term(b: ClassLike, p: Exact, point: readonly Numeric[]): number {
    const prime = exactPrime(p);
    if (this.curve.field !== NumberField.Q) throw new InputError("a local point can be given only over Q");
    return this.#withForm([b], (form, reader) => {
      const { localForms } = this.curve.descent;
      const terms = termsFrom(
        form,
        [reader.h1(b)],
        placeOfQ(prime),
        asIntegersOfQ(integerPoint(point)),
        localForms,
        reader.ctx,
      );
      if (terms) return terms[0];
      const phrase = (name: string): string =>
        `${name} does not lift by Hensel's lemma to a point over Q_${prime} away from the zeros of f`;
      throw new Objection(point, this.curve.source, phrase);
    });
  }

  /** An element with the class modulo cubes at p of f(P), for a random point P of the cubic over Q_p. */
  localValue(p: Prime | Exact): FieldElement {
    return this.#withForm(
      [],
      (form, reader) => reader.fromL(localValue(form, Prime.of(p, this.curve.field).ideal, reader.ctx)),
    );
  }

  /** Its cubic, in words. */
  override toString(): string {
    return `the sum of Theorem 1.3 on ${this.cubic}`;
  }
}
