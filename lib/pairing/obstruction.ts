// Section 2 of Fisher and Newton for any odd prime p: the algebra A_rho, and the form phi that gives its invariants.
import { check, InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { centred, log2, sortedSet } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { type Rational, rational } from "../arith/rational.ts";
import { power, powers, productOf, type Ring, sum, ZZ } from "../arith/ring.ts";
import { invSmall } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, identity, inverse } from "../linear/matrix.ts";
import { commonDenominator, element, scaleElement } from "../field/algebra.ts";
import { conjugateBound } from "../field/number_field.ts";
import type { Table } from "../field/order.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { CyclotomicExtension, HilbertSymbol } from "../local/hilbert.ts";
import type { Plane } from "../curve/labels.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { compatibleRoots } from "../descent/compatible_roots.ts";

/** The functions on E[p] under the product delta_S * delta_T = e^(1/2)(S, T) rho(S, T) delta_(S + T). */
function twistedProduct({ ring, zeta }: Frame, plane: Plane, gamma: Vector): Pick<Ring<Vector>, "one" | "mul"> {
  const roots = powers(ring, zeta, plane.p);
  const inverses = gamma.map((g) => ring.inv(g));
  const half = (plane.p + 1) / 2;
  const factors = gamma.map((a, s) =>
    gamma.map((b, t) => a * b * inverses[plane.add(s, t)] * roots[half * plane.weil(s, t) % plane.p] % ring.size)
  );
  return {
    one: gamma.map((_, t) => BigInt(t === 0)),
    mul: (f, g) => {
      const out = f.map(() => 0n);
      f.forEach((a, s) => a !== 0n && g.forEach((b, t) => out[plane.add(s, t)] += a * b * factors[s][t]));
      return out.map((c) => c % ring.size);
    },
  };
}

/** A class in H^1(Q, E[p]), with its period-index obstruction. */
export class Obstruction {
  /** The coefficients in L of iota(alpha') on 1, zeta, ..., zeta^(p - 2). */
  readonly alphaPrime: readonly EtaleElement[];
  readonly #product: Pick<Ring<Vector>, "one" | "mul">;
  readonly #frame: Frame;
  /** An integer that clears the denominators of rho, and the size of the structure constants times it. */
  readonly #den: bigint;
  readonly #size: number;

  /** Undefined unless alpha is in the image of w1. */
  static of(torsion: Torsion, given: EtaleElement, ctx: Context): Obstruction | undefined {
    const { p, fields, base } = torsion;
    if (!base.isQ) throw new InputError("the obstruction algebra is only given for curves over Q");
    const scale = rational(commonDenominator(given).den ** BigInt(p));
    const alpha = given.map((a) => scaleElement(a, scale));
    const inverses = alpha.map((a, j) => fields[j].inv(a));
    const { den } = commonDenominator(inverses);
    const height = (a: EtaleElement): number => Math.max(...a.map(({ num }, j) => conjugateBound(fields[j], num)));
    const size = height(alpha) + height(inverses) + log2(den) + 2 * SplitAlgebra.randomBound(fields) + 4 * p * p;
    const found = compatibleRoots(torsion, alpha, size + 64, ctx);
    return found && new Obstruction(torsion, alpha, found, den, size);
  }

  /** `alpha` is an integral representative in L. */
  private constructor(
    readonly torsion: Torsion,
    readonly alpha: EtaleElement,
    found: { frame: Frame; gamma: Vector },
    den: bigint,
    size: number,
  ) {
    const { p, plane } = torsion;
    this.#den = den;
    this.#size = size;
    this.#frame = found.frame;
    const { ring, algebra, zeta } = found.frame;
    this.#product = twistedProduct(found.frame, plane, found.gamma);

    // alpha'(lambda) is the p-th power of the indicator function of lambda. Conjugating zeta moves lambda(T).
    const vandermonde = inverse(ring, tabulate(p - 1, (k) => powers(ring, power(ring, zeta, k + 1), p - 1)))!;
    const onLines = [
      0n,
      ...plane.nonZero.map((t) =>
        power(this.#product, found.gamma.map((_, s) => BigInt(plane.line(t).includes(s))), p)[0]
      ),
    ];
    const coefficients = onLines.map((_, t) =>
      applyTo(ring, vandermonde, tabulate(p - 1, (k) => onLines[plane.times(invSmall(k + 1, p), t)]))
    );
    this.alphaPrime = tabulate(p - 1, (i) => {
      const c = algebra.recognise(coefficients.map((row) => row[i]), this.#size, BigInt(p));
      check(c, "alpha' is an integer of L'");
      return c;
    });
  }

  /** The structure constants of A_rho, on 1 and the integral bases of the fields of L. */
  table(ctx: Context): Table<Rational> {
    const { fields } = this.torsion;
    const { algebra, ring } = this.#frame;
    const basis = [
      this.#product.one,
      ...fields.flatMap((field, j) => identity(ZZ, field.degree).map((e) => algebra.valuesInField(j, element(e)))),
    ];
    return basis.map((f) =>
      basis.map((g) => {
        ctx.poll();
        const values = this.#product.mul(f, g);
        const rest = algebra.recognise(values, this.#size, this.#den);
        check(rest, "rho is Galois equivariant");
        const constant = centred(values[0] * this.#den, ring.size);
        return [rational(constant, this.#den), ...rest.flatMap(({ num, den }) => num.map((c) => rational(c, den)))];
      })
    );
  }

  /** The primes outside which the class is unramified and the curve good, so that phi vanishes. */
  primes(ctx: Context): bigint[] {
    const { curve, p } = this.torsion;
    return sortedSet([BigInt(p), ...curve.badPrimes(ctx), ...primeDivisors(this.#den, ctx)]);
  }

  /** p times phi_v, in [0, p), by Theorem 2.1: a Hilbert symbol at a prime of L(zeta) of local degree prime to p. */
  phi(v: bigint, ctx: Context): number {
    const { p, fields } = this.torsion;
    const usable = (degree: number): boolean => degree % p !== 0;
    const j = fields.findIndex((field) => field.primesAbove(v, ctx).some(({ e, f }) => usable(e * f)));
    const extension = new CyclotomicExtension(fields[j].order, fields[j].discriminant, p, v, ctx);
    const prime = minimumBy(extension.primes, ({ e, f }) => usable(e * f) ? e * f : Infinity);
    const second = extension.embed(this.alphaPrime.map((c) => c[j]));
    // A zero divisor in A_rho over any component of L(zeta) splits it there, and some local degree there is prime to p.
    if (prime.order.norm(second.num) === 0n) return 0;
    const symbol = new HilbertSymbol(prime, p, extension.zeta, ctx).of(extension.embed([this.alpha[j]]), second);
    return symbol * invSmall(prime.e * prime.f % p, p) % p;
  }
}

/**
 * A class in the image of w1 made from any w in L: the corestriction of beta(lambda) = sum of w over lambda.
 * It is T -> the product of beta(lambda(S))^k over the S with e(T, S) = zeta^k. Where the sum is zero, beta is 1.
 */
export function corestriction(torsion: Torsion, w: EtaleElement, ctx: Context): EtaleElement {
  const { p, fields, plane } = torsion;
  const integral = commonDenominator(w).num;
  const size =
    (Math.max(...integral.map((x, j) => conjugateBound(fields[j], x))) + Math.log2(p)) * p * p * (p - 1) / 2 +
    4 * p * p;
  return torsion.atSplitPrime(ctx, (l) => {
    const { ring, algebra } = torsion.frame(l, size + 64, ctx);
    const values = algebra.values(integral.map((x) => element(x)));
    const beta = plane.nonZero.map((s) => sum(ring, plane.line(s).map((t) => values[t])) || 1n);
    const alpha = algebra.recognise(
      values.map((_, t) => productOf(ring, beta.map((b, i) => power(ring, b, plane.weil(t, i + 1))))),
      size,
    );
    check(alpha, "a corestriction is Galois equivariant");
    return alpha;
  });
}
