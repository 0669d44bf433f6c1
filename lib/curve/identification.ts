// Isomorphisms between an algebra of the user's own and a torsion algebra L.
import { InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { factorRational, isVisiblySquarefree, QX, ZX } from "../arith/factor_rational.ts";
import { cartesian, tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, type Rational } from "../arith/rational.ts";
import { equal, powers, productOf, sumOfTerms } from "../arith/ring.ts";
import { combineIntegers, integerInverse, multiplyIntegers } from "../linear/integer_matrix.ts";
import { Algebra, commonDenominator, type Element, element } from "../field/algebra.ts";
import { kthRoots, rootsInField } from "../field/factor.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { rightHandSide } from "./minimal_model.ts";
import { torsionPolynomial } from "./division.ts";
import type { Torsion } from "./torsion.ts";

/** The coordinates of an element of L, all in one vector. */
function flatten(a: EtaleElement): Element {
  const { num, den } = commonDenominator(a);
  return { num: num.flat(), den };
}

/** The linear map that sends the basis `from` to the elements `to`. */
function linearMap(from: readonly Element[], to: readonly Element[]): (a: Element) => Element {
  const source = commonDenominator(from);
  const target = commonDenominator(to);
  const inverse = integerInverse(source.num);
  const matrix = multiplyIntegers(inverse.num, target.num);
  return (a) => element(combineIntegers(a.num, matrix).map((c) => c * source.den), a.den * inverse.den * target.den);
}

/** An isomorphism from an algebra to L. */
export class Identification {
  readonly #toL: (a: Element) => Element;
  readonly #fromL: (a: Element) => Element;

  /** The isomorphism that sends `generator`, which must generate the algebra, to `image`. */
  constructor(readonly torsion: Torsion, readonly algebra: Algebra, generator: Element, image: EtaleElement) {
    const table = torsion.fields.map((field, j) => powers(field, image[j], algebra.degree));
    const ours = tabulate(algebra.degree, (k) => flatten(table.map((row) => row[k])));
    const theirs = powers(algebra, generator, algebra.degree);
    this.#toL = linearMap(theirs, ours);
    this.#fromL = linearMap(ours, theirs);
  }

  toL(a: Element): EtaleElement {
    const { num, den } = this.#toL(a);
    const pending = [...num];
    return this.torsion.fields.map((field) => element(pending.splice(0, field.degree), den));
  }

  fromL(a: EtaleElement): Element {
    return this.#fromL(flatten(a));
  }

  /** The point T on the short model, over the algebra. */
  get point(): [Element, Element] {
    const [x, y] = [0, 1].map((i) => this.fromL(this.torsion.points.map((point) => point[i])));
    return [x, y];
  }
}

/** L as one quotient Q[t]/(f), with f the product of its fields' polynomials, shifted to be coprime. */
export function presentation(
  torsion: Torsion,
): { polynomial: Polynomial<Rational>; identification: Identification } {
  let product = ZX.one;
  const image = torsion.fields.map((field) => {
    for (let shift = 0n;; shift = shift > 0n ? -shift : 1n - shift) {
      const next = ZX.mul(product, ZX.compose(field.polynomial, [-shift, 1n]));
      if (isVisiblySquarefree(next)) {
        product = next;
        return field.add(field.generator, field.from(shift));
      }
    }
  });
  const polynomial = QX.fromIntegers(product);
  const algebra = Algebra.ofPolynomial(polynomial);
  return { polynomial, identification: new Identification(torsion, algebra, algebra.generator, image) };
}

/** The candidates y + k x + k^2 a for a generator of L, where a generates the base field. All but a few k serve. */
function separating(ring: Algebra, [x, y]: readonly Element[], a: Element, k: number): Element {
  return sumOfTerms<Element>(ring)([1, y], [k, x], [k * k, a]);
}

/** The user's generator of the base field, in L. */
export function baseGenerator({ base, extensions }: Torsion): EtaleElement {
  return extensions.map((extension) => extension.embed(base.named.generator));
}

/** The first of those candidates that generates L, with its k and its polynomial in each field. */
function generatorOfL(torsion: Torsion): { k: number; image: EtaleElement; polynomials: Polynomial<Rational>[] } {
  const { fields, points } = torsion;
  const a = baseGenerator(torsion);
  for (let k = 0;; k++) {
    const image = fields.map((field, j) => separating(field, points[j], a[j], k));
    const polynomials = fields.map((field, j) => field.charpoly(image[j]));
    if (isVisiblySquarefree(primitiveMultiple(productOf(QX, polynomials)))) return { k, image, polynomials };
  }
}

/** The isomorphism that takes a given point of the short model to T, and `a` to the generator of the base field. */
export function identifyByPoint(torsion: Torsion, algebra: Algebra, T: readonly Element[], a: Element): Identification {
  if (algebra.degree === (torsion.p ** 2 - 1) * torsion.base.degree) {
    const { k, image, polynomials } = generatorOfL(torsion);
    const generator = separating(algebra, T, a, k);
    const isConjugate = equal(QX, algebra.charpoly(generator), productOf(QX, polynomials));
    const found = isConjugate ? new Identification(torsion, algebra, generator, image) : undefined;
    if (found && equal(algebra, found.point[0], T[0]) && equal(algebra, found.fromL(baseGenerator(torsion)), a)) {
      return found;
    }
  }
  throw new InputError(`the conjugates of this point are not exactly the points of order ${torsion.p} of the curve`);
}

/** An image in a field of L for the generator of an algebra, with the position of the factor that it is a root of. */
interface Root {
  readonly root: Element;
  readonly factor: number;
}

/** For each field of L, the roots in it of some factors. */
function rootsOfFactors({ fields }: Torsion, factors: readonly Polynomial<Rational>[], ctx: Context): Root[][] {
  return fields.map((field) =>
    factors.flatMap((g, factor) => {
      const roots = g.length - 1 === field.degree ? rootsInField(field, g.map((c) => field.fromRational(c)), ctx) : [];
      return roots.map((root) => ({ root, factor }));
    })
  );
}

/**
 * The same over a larger base field, whose generator is the polynomial `a` in the root. They come from the points of
 * order 3 over each factor, which takes polynomials of much smaller degree.
 */
function rootsFromPoints(
  torsion: Torsion,
  factors: readonly Polynomial<Rational>[],
  a: Polynomial<Rational>,
  ctx: Context,
): Root[][] {
  const { base, model, fields } = torsion;
  const { k, image, polynomials } = generatorOfL(torsion);
  const roots = fields.map((): Root[] => []);
  factors.forEach((g, factor) => {
    const M = Algebra.ofPolynomial(g);
    const generator = M.evaluate(a);
    const short = model.short.map(base.named.mapTo(M, generator));
    for (const x of rootsInField(M, torsionPolynomial(M, short, 3), ctx)) {
      for (const y of kthRoots(M, rightHandSide(M, short, x), 2, ctx)) {
        const s = separating(M, [x, y], generator, k);
        const j = polynomials.findIndex((h) => equal(QX, h, M.charpoly(s)));
        if (j >= 0) roots[j].push({ root: new Algebra(M.order, s).mapTo(fields[j], image[j])(M.generator), factor });
      }
    }
  });
  return roots;
}

/**
 * All isomorphisms from Q[u]/(f) to L that take `a` to the generator of the base field, up to T -> -T. Of each pair,
 * the one is kept for which the polynomial in u that gives 2y + a1 x + a3 at T has a positive leading coefficient.
 */
export function identifications(
  torsion: Torsion,
  algebra: Algebra,
  f: Polynomial<Rational>,
  a: Element,
  ctx: Context,
): Identification[] {
  const factors = factorRational(f, ctx).map(([g]) => g);
  const degrees = factors.map((g) => g.length - 1);
  if (degrees.join() !== torsion.fields.map((field) => field.degree).join()) return [];
  const roots = torsion.base.isQ
    ? rootsOfFactors(torsion, factors, ctx)
    : rootsFromPoints(torsion, factors, algebra.toPolynomial(a), ctx);
  return [...cartesian(roots)].filter((choice) => new Set(choice.map(({ factor }) => factor)).size === factors.length)
    .map((choice) => new Identification(torsion, algebra, algebra.generator, choice.map(({ root }) => root)))
    .filter((found) => algebra.toPolynomial(found.point[1]).at(-1)!.num > 0n);
}
