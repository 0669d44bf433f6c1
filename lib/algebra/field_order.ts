// A maximal order in a central simple algebra over a number field, glued from orders that are maximal at single primes.
import { total } from "../arith/list.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { product, sortedSet, valuation } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { power, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { InputError } from "../errors.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { hermite } from "../linear/integer_matrix.ts";
import { combine, determinant, identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { idempotent } from "../local/completed_order.ts";
import { completion } from "./completion.ts";
import { maximiseAt } from "./maximal_order.ts";
import { StructureAlgebra } from "./structure.ts";

/** The invariant of an algebra at a prime, as the numerator of a fraction over the degree. */
export interface LocalInvariant {
  readonly prime: PrimeIdeal;
  readonly invariant: number;
}

/**
 * Elements that, with the basis, span an order that is maximal outside `primes`. They spare factoring the discriminant.
 */
export interface KnownOrder {
  readonly spanning: Matrix<Element>;
  readonly primes: readonly bigint[];
}

/** Small exponents m_i for which the elements pi^m_i e_i span a ring that contains 1. */
function integralScaling(algebra: StructureAlgebra<Element>, prime: PrimeIdeal, ctx: Context): number[] {
  const v = (a: Element): number => prime.valuation(a.num, a.den);
  const constraints = algebra.table.flatMap((
    rows,
    i,
  ) => {
    ctx.poll();
    return rows.flatMap((row, j) => row.map((c, k) => [v(c), i, j, k]));
  })
    .filter(([value]) => value < Infinity);
  const start = constraints.reduce((most, [value]) => Math.max(most, -value), 0);
  const m = algebra.table.map((_, i) => i === 0 ? 0 : start);
  for (let moved = true; moved;) {
    ctx.poll();
    moved = false;
    for (let t = 1; t < m.length; t++) {
      m[t]--;
      if (m[t] >= 0 && constraints.every(([value, i, j, k]) => value + m[i] + m[j] >= m[k])) moved = true;
      else m[t]++;
    }
  }
  return m;
}

/** A central simple algebra over a number field whose first basis element is 1, with its arithmetic. */
export class AlgebraOverField {
  /** The determinant of the reduced trace form. */
  readonly discriminant: Element;

  constructor(readonly field: NumberField, readonly algebra: StructureAlgebra<Element>, readonly known?: KnownOrder) {
    this.discriminant = determinant(field, algebra.traceForm());
    if (field.isZero(this.discriminant)) {
      throw new InputError("the algebra is not central simple: its trace form is degenerate");
    }
  }

  /** The rational primes outside which the algebra is plainly split. */
  suspectPrimes(ctx: Context): readonly bigint[] {
    const { num, den } = this.field.norm(this.discriminant);
    const table = commonDenominator(this.algebra.table.flat(2));
    return this.known?.primes ?? sortedSet([table.den, num, den].flatMap((n) => primeDivisors(n, ctx, [table.den])));
  }

  /** A basis, with powers of p for denominators, of an order that is maximal at one prime; and the invariant there. */
  localOrder(prime: PrimeIdeal, ctx: Context): { basis: Element[][]; invariant: number; depth: number } {
    const { field, algebra } = this;
    const m = integralScaling(algebra, prime, ctx);
    const level = prime.valuation(this.discriminant.num, this.discriminant.den) + 2 * total(m);
    // Each enlargement divides by pi twice and lowers the level by at least 2; a radical divides by 3! or 5! once.
    const place = completion(prime, Math.ceil((level + Math.max(...m) + 4) / prime.e) + algebra.degree);
    const table = algebra.table.map((
      rows,
      i,
    ) => {
      ctx.poll();
      return rows.map((row, j) => row.map((c, k) => place.approximate(c, m[i] + m[j] - m[k])));
    });
    const one = algebra.one.map((c) => c.num);
    const traces = algebra.traces.map((t, i) => place.approximate(t, m[i]));
    const { steps, invariant } = maximiseAt(new StructureAlgebra(place.ring, table, one, traces), place, level, ctx);
    const down = element(prime.tau.vector, prime.p);
    const basis = identity<Element>(field, m.length).map((row, i) =>
      row.with(i, element(place.approximate(field.one, m[i])))
    );
    for (const { rows, pivots } of steps) {
      const gained = rows.map((row) => combine(field, row.map((c) => field.mul(element(c), down)), basis));
      pivots.forEach((j, i) => basis[j] = gained[i]);
    }
    return { basis, invariant: invariant!, depth: Math.ceil(Math.max(...m) / prime.e) };
  }

  /** The primes at which the algebra is not split. In odd degree there are none at infinity. */
  invariants(ctx: Context, primes = this.suspectPrimes(ctx)): LocalInvariant[] {
    return primes.flatMap((p) => this.field.primesAbove(p, ctx))
      .map((prime) => ({ prime, invariant: this.localOrder(prime, ctx).invariant })).filter(({ invariant }) =>
        invariant !== 0
      );
  }

  /** A basis over Z of a maximal order, in coordinates on the products of the algebra's basis with the field's. */
  maximalOrder(ctx: Context): { num: bigint[][]; den: bigint; invariants: LocalInvariant[] } {
    const { field } = this;
    const size = this.algebra.table.length;
    const invariants: LocalInvariant[] = [];
    const spanning = [...identity(field, size), ...this.known?.spanning ?? []];
    const spanningDen = commonDenominator(spanning.flat()).den;
    const parts = this.suspectPrimes(ctx).map((p) => {
      ctx.stage(`a maximal order at ${p}`);
      const primes = field.primesAbove(p, ctx);
      const orders = primes.map((prime) => this.localOrder(prime, ctx));
      orders.forEach(({ invariant }, i) => invariant !== 0 && invariants.push({ prime: primes[i], invariant }));
      // p^depth times the spanning set lies in every one of these orders.
      const depth = Math.max(...orders.map((order) => order.depth)) + valuation(spanningDen, p);
      const digits = 1 + depth + valuation(commonDenominator(orders.flatMap(({ basis }) => basis.flat())).den, p);
      const idempotents = primes.map((prime) => element(idempotent(prime, digits)));
      return {
        factor: power(ZZ, p, depth),
        basis: spanning.slice(0, size).map((_, i) => combine(field, idempotents, orders.map(({ basis }) => basis[i]))),
      };
    });
    const total = product(parts.map(({ factor }) => factor));
    const generators = [{ factor: 1n, basis: spanning }, ...parts]
      .flatMap(({ factor, basis }) => mapMatrix(basis, (c) => scaleElement(c, rational(total / factor))));
    const { num, den } = commonDenominator(generators.flat());
    const actions = num.map((c) => field.order.matrix(c));
    const rows = generators.flatMap((_, g) =>
      field.order.one.map((_, k) => actions.slice(g * size, (g + 1) * size).flatMap((action) => action[k]))
    );
    ctx.stage("gluing the local orders");
    return { num: hermite(rows, total * den, ctx), den, invariants };
  }
}
