import { invMod, valuation } from "../arith/integer.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import type { Ring } from "../arith/ring.ts";
import type { Element } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { echelon, kernel, mapMatrix } from "../linear/matrix.ts";
import type { FinitePlace } from "./maximal_order.ts";

/** The integers of a field modulo p^digits, of which only the component at one prime counts. Its pi is p / tau. */
export interface Completion extends FinitePlace<Vector, Polynomial<bigint>> {
  /** a pi^shift, which must be integral at the prime. */
  approximate(a: Element, shift: number): Vector;
}

/** The completion at a prime, to a precision of p^digits. Each division by pi costs one power of pi. */
export function completion(prime: PrimeIdeal, digits: number): Completion {
  const { order, p, residueField: k } = prime;
  const modulus = p ** BigInt(digits);
  const lifts = prime.residueBasis();
  const cut = (x: Vector): Vector => x.map((c) => c % modulus);
  const mul = (a: Vector, b: Vector): Vector => cut(order.mul(a, b));
  const lift = (a: Polynomial<bigint>): Vector => combineIntegers(a, lifts);
  const newton = (start: Vector, step: (x: Vector) => Vector): Vector => {
    for (let reached = 1; reached < 2 * digits * order.n; reached *= 2) start = step(start);
    return start;
  };
  const inverse = (unit: Vector): Vector =>
    newton(lift(k.inv(prime.residue(unit))), (x) => mul(x, order.sub(order.from(2n), mul(x, unit))));
  const unitOfP = prime.split(order.from(p)).unit;
  const inverseOfP = inverse(unitOfP);
  const uniformiser = prime.e === 1 ? order.from(p) : prime.generator;
  const pi = mul(uniformiser, inverse(prime.divide(uniformiser)));
  const ring: Ring<Vector> = {
    zero: order.zero,
    one: order.one,
    add: (a, b) => order.add(a, b),
    sub: (a, b) => order.sub(a, b),
    neg: (a) => order.neg(a),
    mul,
    isZero: (a) => order.isZero(a),
    from: (n) => order.from(n),
  };
  const piAction = mapMatrix(order.matrix(pi), (c) => c % modulus);
  const up = (a: Vector): Vector => cut(combineIntegers(a, piAction));
  const reduce = (a: Vector): Polynomial<bigint> => prime.residue(a);
  const down = (a: Vector): Vector => cut(prime.divide(a));
  const divide = (row: readonly Vector[], count: number): Vector[] =>
    count === 0 ? [...row] : divide(row.map(down), count - 1);
  return {
    ring,
    residues: k,
    ramification: prime.e,
    reduce,
    lift,
    up,
    down,
    divide,
    combine: (v, rows) => {
      const used = v.flatMap((c, i) => order.isZero(c) ? [] : [i]);
      const actions = used.flatMap((i) => order.matrix(v[i]));
      return rows[0].map((_, j) =>
        used.length === 0 ? order.zero : cut(combineIntegers(used.flatMap((i) => rows[i][j]), actions))
      );
    },
    echelon: (m) => echelon(k, mapMatrix(m, reduce)),
    kernel: (m) => mapMatrix(kernel(k, mapMatrix(m, reduce)), lift),
    approximate: ({ num, den }, shift) => {
      if (order.isZero(num)) return num;
      const a = valuation(den, p);
      const scale = invMod(den / p ** BigInt(a), modulus);
      for (shift -= a * prime.e; shift < 0; shift++) num = prime.divide(num);
      for (; shift > 0; shift--) num = up(num);
      for (let i = 0; i < a; i++) num = mul(num, inverseOfP);
      return cut(num.map((c) => c * scale));
    },
  };
}
