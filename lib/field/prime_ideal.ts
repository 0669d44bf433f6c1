import { DoubleMatrix, EXACT_LIMIT, toBigInts, toDoubles } from "../arith/doubles.ts";
import { factorsMod } from "../arith/factor_finite.ts";
import { ExtensionField } from "../arith/finite_field.ts";
import { centred, content, mod, valuation } from "../arith/integer.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { ZZ } from "../arith/ring.ts";
import { Context } from "../context.ts";
import { combineIntegers, echelonMod, kernelMod, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { type Echelon, freeColumns, identity, mapMatrix, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { integersAt } from "./enlarge.ts";
import { radical } from "./maximal_order.ts";
import type { Order } from "./order.ts";

/** A prime ideal of an order that is maximal at p, given by the map onto its residue field. */
export class PrimeIdeal {
  /** The residue degree. */
  readonly f: number;
  #generator?: Vector;
  #tau?: { vector: Vector; matrix: Matrix<bigint> };
  #e?: number;
  #residueField?: ExtensionField;
  #smallImages?: DoubleMatrix;
  #smallTau?: DoubleMatrix;

  /**
   * The residue field is F_p[x]/(modulus), and `images` are the residues of the basis. `knownGenerator`
   * gives an element that generates the ideal together with p, where the caller has a formula for one.
   */
  constructor(
    readonly order: Order,
    readonly p: bigint,
    readonly modulus: Polynomial<bigint>,
    readonly images: Matrix<bigint>,
    readonly knownGenerator?: () => Vector,
  ) {
    this.f = modulus.length - 1;
  }

  /** The absolute norm. */
  get norm(): bigint {
    return this.p ** BigInt(this.f);
  }

  /** The ramification index. */
  get e(): number {
    return this.#e ??= this.split(this.order.from(this.p)).valuation;
  }

  get residueField(): ExtensionField {
    return this.#residueField ??= new ExtensionField(this.p, this.modulus);
  }

  /** The f coordinates of the residue of x. */
  coordinates(x: Vector): bigint[] {
    if (x.length === 1) return [mod(x[0] * this.images[0][0], this.p)];
    return combineIntegers(x, this.images).map((c) => mod(c, this.p));
  }

  /** The residue of x, as an element of the residue field. */
  residue(x: Vector): Polynomial<bigint> {
    return this.residueField.polynomials.trim(this.coordinates(x));
  }

  /** 1, and elements whose residues are x, ..., x^(f-1). */
  residueBasis(): bigint[][] {
    const { rows } = echelonMod(this.images.map((row, i) => [...row, ...identity(ZZ, this.order.n)[i]]), this.p);
    return [[...this.order.one], ...rows.slice(1, this.f).map((row) => row.slice(this.f))];
  }

  /** The same as `contains`, in doubles; undefined if they would not be exact. */
  #containsSmall(x: readonly number[]): boolean | undefined {
    const p = Number(this.p);
    const residue = (this.#smallImages ??= new DoubleMatrix(this.images)).combine(x);
    return p < EXACT_LIMIT ? residue?.every((c) => c % p === 0) : undefined;
  }

  contains(x: Vector): boolean {
    if (x.length === 1) return x[0] % this.p === 0n;
    return this.#containsSmall(toDoubles(x)) ?? combineIntegers(x, this.images).every((c) => c % this.p === 0n);
  }

  /** An element that generates the ideal together with p. */
  get generator(): Vector {
    return this.#generator ??= this.knownGenerator?.() ?? this.#randomGenerator();
  }

  #randomGenerator(): Vector {
    const basis = kernelMod(this.images, this.p);
    const ctx = new Context();
    if (basis.length === 0) return this.order.zero;
    for (;;) {
      const x = combineIntegers(basis.map(() => ctx.bigBelow(this.p)), basis).map((c) => centred(c, this.p));
      if (kernelMod(this.order.matrix(x), this.p).length === this.f) return x;
    }
  }

  /** An element tau such that tau / p has valuation -1 here and is integral at every other prime. */
  get tau(): { vector: Vector; matrix: Matrix<bigint> } {
    if (!this.#tau) {
      const vector = kernelMod(this.order.matrix(this.generator), this.p)[0].map((c) => centred(c, this.p));
      this.#tau = { vector, matrix: this.order.matrix(vector) };
    }
    return this.#tau;
  }

  /** x tau / p, for x in the ideal. */
  divide(x: Vector): bigint[] {
    if (x.length === 1) return [x[0] * this.tau.matrix[0][0] / this.p];
    return combineIntegers(x, this.tau.matrix).map((c) => c / this.p);
  }

  /** The valuation v of a non-zero x, and the local unit x (tau / p)^v. */
  split(x: Vector): { valuation: number; unit: Vector } {
    if (this.order.isZero(x)) return { valuation: Infinity, unit: x };
    if (x.length === 1 && this.tau.matrix[0][0] === 1n) {
      const exponent = valuation(x[0], this.p);
      return { valuation: exponent, unit: [x[0] / this.p ** BigInt(exponent)] };
    }
    let count = 0;
    // The divisions are made in doubles for as long as those are exact.
    let small = toDoubles(x);
    for (const p = Number(this.p); this.#containsSmall(small); count++) {
      const multiple = (this.#smallTau ??= new DoubleMatrix(this.tau.matrix)).combine(small);
      if (!multiple) break;
      small = multiple.map((c) => c / p);
    }
    if (count > 0) x = toBigInts(small);
    for (; this.contains(x); count++) x = this.divide(x);
    return { valuation: count, unit: x };
  }

  /** The valuation of x / den; Infinity for zero. */
  valuation(x: Vector, den = 1n): number {
    if (x.length === 1) return valuation(x[0], this.p) - valuation(den, this.p);
    if (this.order.isZero(x)) return Infinity;
    if (den === 1n && !this.contains(x)) return 0;
    const k = x.every((c) => c % this.p === 0n) ? valuation(content(x), this.p) : 0;
    const scale = this.p ** BigInt(k);
    const rational = k - valuation(den, this.p);
    return this.split(k === 0 ? x : x.map((c) => c / scale)).valuation + (rational === 0 ? 0 : rational * this.e);
  }
}

/** The primes above p of an order that is maximal at p, by splitting O / radical with random elements. */
export function decompose(order: Order, p: bigint, ctx: Context): PrimeIdeal[] {
  const n = order.n;
  const quotient = order.modulo(p);
  const primes: PrimeIdeal[] = [];
  const pending: Echelon<bigint>[] = [radical(order.table, integersAt(p), p)];
  while (pending.length > 0) {
    ctx.poll();
    const ideal = pending.pop()!;
    const free = freeColumns(ideal, n);
    const size = free.length;
    const projection = identity(ZZ, n).map((e) => reduceBy(ZZ, ideal, e).filter((_, j) => free.includes(j)));
    const action = quotient.matrix(order.one.map(() => ctx.bigBelow(p)));
    const xPowers: Vector[] = [order.one];
    while (xPowers.length <= size) xPowers.push(combineIntegers(xPowers.at(-1)!, action).map((c) => c % p));
    // One echelon form gives the minimal polynomial and, if x generates, the basis in powers of x.
    const { rows, pivots } = echelonMod(transpose([...multiplyIntegers(xPowers, projection), ...projection]), p);
    const degree = pivots.filter((column, i) => column === i).length;
    const minimal = [...rows.slice(0, degree).map((row) => mod(-row[degree], p)), 1n];
    const factors = factorsMod(minimal, p, ctx);
    if (factors.length === 1 && degree === size) {
      primes.push(new PrimeIdeal(order, p, minimal, transpose(rows).slice(size + 1)));
    } else {
      for (const g of factors) {
        const multiples = quotient.matrix(combineIntegers(g, xPowers).map((c) => c % p));
        pending.push(echelonMod([...ideal.rows, ...mapMatrix(multiples, (c) => c % p)], p));
      }
    }
  }
  return primes.sort((a, b) => a.f - b.f);
}
