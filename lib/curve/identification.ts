// Isomorphisms between an algebra of the user's own and a torsion algebra L.
import type { Context } from "../context.ts";
import { InputError } from "../errors.ts";
import { factorRational, isVisiblySquarefree, QX, ZX } from "../arith/factor_rational.ts";
import { cartesian, tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, type Rational } from "../arith/rational.ts";
import { equal, powers, productOf, times } from "../arith/ring.ts";
import { combineIntegers, integerInverse, multiplyIntegers } from "../linear/integer_matrix.ts";
import { Algebra, commonDenominator, type Element, element } from "../field/algebra.ts";
import { rootsInField } from "../field/factor.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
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
    let at = 0;
    return this.torsion.fields.map((field) => element(num.slice(at, at += field.degree), den));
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

/** The isomorphism that takes a given point of the short model to T. */
export function identifyByPoint(torsion: Torsion, algebra: Algebra, [x, y]: readonly Element[]): Identification {
  for (let k = 0; algebra.degree === torsion.p ** 2 - 1; k++) {
    const image = torsion.fields.map((field, j) =>
      field.add(torsion.points[j][1], times(field, k, torsion.points[j][0]))
    );
    const polynomial = productOf(QX, torsion.fields.map((field, j) => field.charpoly(image[j])));
    if (!isVisiblySquarefree(primitiveMultiple(polynomial))) continue;
    const generator = algebra.add(y, times(algebra, k, x));
    if (!equal(QX, algebra.charpoly(generator), polynomial)) break;
    const found = new Identification(torsion, algebra, generator, image);
    if (equal(algebra, found.point[0], x)) return found;
    break;
  }
  throw new InputError(`the conjugates of this point are not exactly the points of order ${torsion.p} of the curve`);
}

/**
 * All isomorphisms from Q[u]/(f) to L, up to T -> -T. Of each pair, the one is kept for which the
 * polynomial in u that gives 2y + a1 x + a3 at T has a positive leading coefficient.
 */
export function identifications(
  torsion: Torsion,
  algebra: Algebra,
  f: Polynomial<Rational>,
  ctx: Context,
): Identification[] {
  const factors = factorRational(f, ctx).map(([g]) => g);
  const degrees = factors.map((g) => g.length - 1);
  if (degrees.join() !== torsion.fields.map((field) => field.degree).join()) return [];
  const roots = torsion.fields.map((field) =>
    factors.flatMap((g, factor) =>
      (degrees[factor] === field.degree ? rootsInField(field, g.map((c) => field.fromRational(c)), ctx) : []).map((
        root,
      ) => ({ root, factor }))
    )
  );
  return [...cartesian(roots)].filter((choice) => new Set(choice.map(({ factor }) => factor)).size === factors.length)
    .map((choice) => new Identification(torsion, algebra, algebra.generator, choice.map(({ root }) => root)))
    .filter((found) => algebra.toPolynomial(found.point[1]).at(-1)!.num > 0n);
}
