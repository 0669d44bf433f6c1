import type { Context } from "../context.ts";
import { zeros } from "./arrays.ts";
import { toBigInt } from "./doubles.ts";
import { invMod, mod, ZeroDivisor } from "./integer.ts";
import { tabulate } from "./list.ts";
import { EuclideanRing, type Polynomial } from "./polynomial.ts";
import { QuotientRing } from "./quotient_ring.ts";
import { combineIntegers, type Field } from "./ring.ts";
import { invSmall, modSmall } from "./small.ts";

/** A field with finitely many elements. */
export interface FiniteField<T> extends Field<T> {
  readonly characteristic: bigint;
  /** The number of elements. */
  readonly size: bigint;
  random(ctx: Context): T;
}

/** Z/m, with residues in [0, m). It is a finite field when m is prime. */
export class Residues implements FiniteField<bigint> {
  readonly zero = 0n;
  readonly one = 1n;
  readonly characteristic: bigint;

  constructor(readonly size: bigint) {
    this.characteristic = size;
  }
  add(a: bigint, b: bigint): bigint {
    const c = a + b;
    return c >= this.size ? c - this.size : c;
  }
  sub(a: bigint, b: bigint): bigint {
    return a >= b ? a - b : a - b + this.size;
  }
  neg(a: bigint): bigint {
    return a === 0n ? a : this.size - a;
  }
  mul(a: bigint, b: bigint): bigint {
    return a * b % this.size;
  }
  inv(a: bigint): bigint {
    return invMod(a, this.size);
  }
  isZero(a: bigint): boolean {
    return a === 0n;
  }
  from(n: bigint): bigint {
    return mod(n, this.size);
  }
  combine(v: readonly bigint[], rows: readonly (readonly bigint[])[]): bigint[] {
    return combineIntegers(v, rows).map((x) => mod(x, this.size));
  }
  random(ctx: Context): bigint {
    return ctx.bigBelow(this.size);
  }
}

/** F_p for a prime below SMALL_LIMIT, on doubles. */
export class SmallField implements FiniteField<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly characteristic: bigint;
  readonly size: bigint;

  constructor(readonly p: number) {
    this.size = toBigInt(p);
    this.characteristic = this.size;
  }
  add(a: number, b: number): number {
    return a + b >= this.p ? a + b - this.p : a + b;
  }
  sub(a: number, b: number): number {
    return a >= b ? a - b : a - b + this.p;
  }
  neg(a: number): number {
    return a === 0 ? 0 : this.p - a;
  }
  mul(a: number, b: number): number {
    return modSmall(a * b, this.p) | 0;
  }
  inv(a: number): number {
    if (a === 0) throw new ZeroDivisor(this.size);
    return invSmall(a, this.p) | 0;
  }
  isZero(a: number): boolean {
    return a === 0;
  }
  from(n: bigint): number {
    const x = Number(n);
    return modSmall(Math.abs(x) < 2 ** 52 ? x : Number(n % this.size), this.p) | 0;
  }
  /** The images of a list of integers. */
  fromAll(values: readonly bigint[]): number[] {
    const out: number[] = [];
    for (let i = 0; i < values.length; i++) out.push(this.from(values[i]));
    return out;
  }
  combine(v: readonly number[], rows: readonly (readonly number[])[]): number[] {
    const p = this.p;
    const width = rows[0].length;
    const totals = zeros(width);
    const lazy = v.length * p * p < 2 ** 52;
    for (let i = 0; i < v.length; i++) {
      const c = v[i];
      if (c === 0) continue;
      const row = rows[i];
      for (let j = 0; j < width; j++) totals[j] += lazy ? c * row[j] : modSmall(c * row[j], p);
    }
    const out: number[] = [];
    for (let j = 0; j < width; j++) out.push(modSmall(totals[j], p) | 0);
    return out;
  }
  random(ctx: Context): number {
    return ctx.below(this.p);
  }
}

/** The field with three elements. */
export const F3: SmallField = new SmallField(3);

/** The field with two elements. */
export const F2: SmallField = new SmallField(2);

/** F_p[x] modulo a monic irreducible polynomial. */
export class ExtensionField extends QuotientRing<bigint> implements FiniteField<Polynomial<bigint>> {
  readonly size: bigint;

  constructor(readonly characteristic: bigint, modulus: Polynomial<bigint>) {
    super(new EuclideanRing(new Residues(characteristic)), modulus);
    this.size = characteristic ** BigInt(modulus.length - 1);
  }
  random(ctx: Context): Polynomial<bigint> {
    return this.polynomials.trim(tabulate(this.modulus.length - 1, () => ctx.bigBelow(this.characteristic)));
  }
}
