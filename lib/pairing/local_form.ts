import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { ExtensionField } from "../arith/finite_field.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { cached, minimumBy } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { rational } from "../arith/rational.ts";
import { power, powers, sum, ZZ } from "../arith/ring.ts";
import { mod3 } from "../arith/small.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { SplitAlgebra } from "../field/split_algebra.ts";
import { completedOrder } from "../local/completed_order.ts";
import { CyclotomicExtension, HilbertSymbol } from "../local/hilbert.ts";
import { LINES } from "../curve/labels.ts";
import type { Torsion } from "../curve/torsion.ts";
import { type H1Class, multiplyClasses } from "../descent/h1.ts";
import { recogniseOnLines } from "../descent/twists.ts";

/** An element of Z/3, which stands for one of (1/3)Z/Z. */
export type Mod3 = -1 | 0 | 1;

/** A prime of L(zeta) whose local degree is prime to 3, with its cubic Hilbert symbol. */
interface Place {
  /** The position of the field of L under it. */
  readonly field: number;
  /** The prime of that field under it. */
  readonly prime: PrimeIdeal;
  readonly degree: number;
  /** The exponent of zeta in (alpha, a + b zeta). */
  symbol(alpha: Element, a: Element, b: Element, ctx: Context): number;
}

/**
 * The place over a prime above 3. Its symbol is computed in the completion, to a precision that grows with the
 * valuations.
 */
function wildPlace(prime: PrimeIdeal, j: number, ctx: Context): Place {
  const build = (digits: number, ctx: Context): { digits: number; degree: number; symbol: Place["symbol"] } => {
    const { order, project } = completedOrder(prime, digits),
      extension = new CyclotomicExtension(order, 0n, 3, 3n, ctx);
    const [above] = extension.primes, hilbert = new HilbertSymbol(above, 3, extension.zeta, ctx);
    const embed = (...parts: Element[]): Element =>
      extension.embed(parts.map(({ num, den }) => ({ num: project(num), den })));
    return { digits, degree: above.e * above.f, symbol: (alpha, a, b) => hilbert.of(embed(alpha), embed(a, b)) };
  };
  let current = build(prime.e * prime.f === prime.order.n ? Infinity : 120, ctx);
  const symbol: Place["symbol"] = (alpha, a, b, ctx) => {
    const { order } = prime,
      [x, y] = commonDenominator([a, b]).num,
      norm = order.add(order.mul(x, order.sub(x, y)), order.mul(y, y));
    // Making the order maximal costs under 20 digits, and each division by a prime element at most one more.
    const needed = 40 + 2 * Math.max(prime.valuation(alpha.num), prime.valuation(norm));
    if (needed > current.digits) current = build(2 * needed, ctx);
    return current.symbol(alpha, a, b, ctx);
  };
  return { field: j, prime, degree: current.degree, symbol };
}

/** The place over a prime with completion Q_p, for p other than 3. There L(zeta) becomes Q_p(zeta). */
function tamePlace(prime: PrimeIdeal, j: number, ctx: Context): Place {
  const { p } = prime, cyclotomic = [1n, 1n, 1n], [root] = rootsMod(cyclotomic, p, ctx);
  const k = new ExtensionField(p, root === undefined ? cyclotomic : [p - root, 1n]);
  const roots = powers(k, k.polynomials.rem(k.polynomials.x, k.modulus), 3).map(String);
  /** The valuation of a + b zeta, and the index of the cubic residue symbol of its unit part. */
  const classOf = (a: Vector, b: Vector): [number, number] => {
    let v = 0;
    for (; prime.contains(a) && prime.contains(b); v++) [a, b] = [prime.divide(a), prime.divide(b)];
    let residue = k.polynomials.trim([prime.coordinates(a)[0], prime.coordinates(b)[0]]);
    for (let precision = 2; root !== undefined; precision *= 2) {
      const zeta = new PadicRing(p, precision).liftRoot(cyclotomic, root);
      const { valuation, unit } = prime.split(combineIntegers([1n, zeta], [a, b]));
      if (valuation >= precision) continue;
      v += valuation;
      residue = prime.coordinates(unit);
      break;
    }
    return [v, roots.indexOf(String(power(k, residue, k.size / 3n)))];
  };
  const classOfFraction = (a: Element, b: Element): [number, number] => {
    const { num, den } = commonDenominator([a, b]), [x, y] = num.map((v) => v.map((c) => c * den * den));
    return classOf(x, y);
  };
  const symbol = (alpha: Element, a: Element, b: Element): number => {
    const [v, index] = classOfFraction(alpha, element(prime.order.zero)), [w, other] = classOfFraction(a, b);
    return index * w - other * v;
  };
  return { field: j, prime, degree: k.modulus.length - 1, symbol };
}

/** The quadratic forms phi_p on H^1(Q_p, E[3]), by Theorem 2.1 of Fisher and Newton. */
export class LocalForms {
  readonly #places = new Map<bigint, Place | undefined>();
  #traces?: Matrix<bigint>[][];

  constructor(readonly torsion: Torsion) {}

  /** Undefined if H^1(Q_p, E[3]) = 0, which is when p is not 3 and E(Q_p)[3] = 0. */
  #place(p: bigint, ctx: Context): Place | undefined {
    return cached(this.#places, p, () => {
      const { fields } = this.torsion,
        all = fields.flatMap((field, j) => field.primesAbove(p, ctx).map((prime) => ({ prime, j })));
      const { prime, j } = minimumBy(all, ({ prime: { e, f } }) => e * f % 3 === 0 ? Infinity : e * f);
      if (p === 3n) return wildPlace(prime, j, ctx);
      return prime.e * prime.f === 1 ? tamePlace(prime, j, ctx) : undefined;
    });
  }

  /** Whether H^1(Q_p, E[3]) is non-zero. */
  matters(p: bigint, ctx: Context): boolean {
    return this.#place(p, ctx) !== undefined;
  }

  /** For each field, the matrices of alpha -> 3a and 3b, where a + b zeta = iota(Tr_{M/L'} alpha). */
  #traceMatrices(ctx: Context): Matrix<bigint>[][] {
    const { fields } = this.torsion, bits = SplitAlgebra.randomBound(fields) + 24;
    return this.#traces ??= this.torsion.atSplitPrime(ctx, (l) => {
      const frame = this.torsion.frame(l, bits + 32, ctx);
      const images = fields.flatMap((field, j) =>
        identity(ZZ, field.degree).map((e) => {
          const values = frame.algebra.valuesInField(j, element(e));
          const image = recogniseOnLines(frame, LINES.map((line) => sum(frame.ring, line.map((t) => values[t]))), bits);
          check(image, "the trace of an integer along lines is an integer of L'");
          return image;
        })
      );
      return fields.map((_, j) =>
        [0, 1].map((part) => images.map((image) => scaleElement(image[j][part], rational(3n)).num))
      );
    });
  }

  /** iota(alpha') = iota(Tr_{M/L'} alpha - 3 s) as [a, b], in field j. */
  alphaPrime({ alpha, s }: H1Class, j: number, ctx: Context): Element[] {
    const { num, den } = commonDenominator(alpha), field = this.torsion.fields[j];
    return this.#traceMatrices(ctx)[j].map((matrix, part) =>
      field.sub(element(combineIntegers(num.flat(), matrix), 3n * den), scaleElement(s[j][part], rational(3n)))
    );
  }

  /**
   * phi_p of a local class of which x is an approximation: alpha and s are integral at p, and are right
   * modulo p^precision. Returns undefined if that does not determine the value.
   */
  phiNear(x: H1Class, p: bigint, precision: number, ctx: Context): Mod3 | undefined {
    const place = this.#place(p, ctx);
    if (!place) return 0;
    const K = this.torsion.fields[place.field],
      alpha = x.alpha[place.field],
      [a, b] = this.alphaPrime(x, place.field, ctx);
    const norm = K.add(K.mul(a, K.sub(a, b)), K.mul(b, b)), { prime } = place;
    // 1 + 9 O consists of cubes, and so does 1 + p O. The norm bounds the valuation of a + b zeta.
    const room = (precision - (p === 3n ? 2 : 1)) * prime.e;
    if (precision < Infinity && [alpha, norm].some(({ num, den }) => prime.valuation(num, den) > room)) {
      return undefined;
    }
    return K.isZero(norm) ? 0 : mod3(place.symbol(alpha, a, b, ctx) * place.degree);
  }

  /** phi_p of a global class. */
  phi(x: H1Class, p: bigint, ctx: Context): Mod3 {
    return this.phiNear(x, p, Infinity, ctx)!;
  }

  /** The local pairing [x, y]_p, as the polarisation of the quadratic form phi_p. */
  pair(x: H1Class, y: H1Class, p: bigint, ctx: Context): Mod3 {
    return mod3(this.phi(multiplyClasses(this.torsion, x, y), p, ctx) - this.phi(x, p, ctx) - this.phi(y, p, ctx));
  }
}
