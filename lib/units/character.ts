import { toDoubles } from "../arith/doubles.ts";
import { LIMB, limbsOf } from "../arith/limbs.ts";
import { modSmall, powerCharacter, primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { transpose } from "../linear/matrix.ts";

/** An integer of a field, ready for many reductions modulo small primes. */
export interface Sample {
  readonly element: Vector;
  /** The digits of the coordinates. */
  readonly limbs: readonly number[];
}

/** Prepares an integer of a field for reduction modulo small primes. */
export function sample(element: Vector): Sample {
  return { element, limbs: limbsOf(element) };
}

/** Reduction modulo a prime ideal over a prime below SMALL_LIMIT, in doubles. */
export class SmallReduction {
  readonly p: number;
  /** For each coordinate of the residue, its value on the basis. */
  readonly forms: readonly number[][];

  constructor(readonly prime: PrimeIdeal) {
    this.p = Number(prime.p);
    this.forms = transpose(prime.images).map(toDoubles);
  }

  /** Coordinate j of the residue of x. */
  coordinate(x: Sample, j: number): number {
    const form = this.forms[j];
    const p = this.p;
    const { limbs } = x;
    let total = 0;
    for (let at = 0; at < limbs.length; at += form.length) {
      total *= LIMB;
      for (let i = 0; i < form.length; i++) total += limbs[at + i] * form[i];
      total = modSmall(total, p);
    }
    return total;
  }

  divides(x: Sample): boolean {
    for (let j = 0; j < this.forms.length; j++) {
      if (this.coordinate(x, j) !== 0) return false;
    }
    return true;
  }

  /** The map from x to the norm of its residue, for a prime of degree at most 3. */
  residueNorm(): (x: Sample) => number {
    const p = this.p;
    const [g0, g1, g2] = this.prime.modulus.map(Number);
    const times = (a: number, b: number): number => modSmall(a * b, p);
    if (this.prime.f === 1) return (x) => this.coordinate(x, 0);
    if (this.prime.f === 2) {
      return (x) => {
        const a = this.coordinate(x, 0);
        const b = this.coordinate(x, 1);
        return modSmall(times(a, modSmall(a - g1 * b, p)) + times(times(b, b), g0), p);
      };
    }
    return (x) => {
      const a = this.coordinate(x, 0);
      const b = this.coordinate(x, 1);
      const c = this.coordinate(x, 2);
      const d = times(-g0, c);
      const e = modSmall(a - g1 * c, p);
      const f = modSmall(b - g2 * c, p);
      const g = times(-g0, f);
      const h = modSmall(d - g1 * f, p);
      const i = modSmall(e - g2 * f, p);
      const minors = times(a, modSmall(e * i - f * h, p)) - times(b, modSmall(d * i - f * g, p));
      return modSmall(minors + times(c, modSmall(d * h - e * g, p)), p);
    };
  }
}

/** A homomorphism to Z/p on the integers prime to an ideal; it is NaN on the others. */
export type Character = (x: Sample) => number;

/** A character of F_l applied to the residue norm, at a prime of degree at most 3 above l. */
export function characterAt(prime: PrimeIdeal, onResidues: (a: number) => number): Character {
  const norm = new SmallReduction(prime).residueNorm();
  return (x) => onResidues(norm(x));
}

/**
 * Characters of order p at primes of degree 1, over the prime numbers from `start` on that `allowed` accepts. Of those
 * primes, only the ones that `isUseful` are taken.
 */
export function* powerCharacters(
  field: NumberField,
  p: number,
  start: number,
  allowed: (l: bigint) => boolean,
  ctx: Context,
  isUseful: (prime: PrimeIdeal) => boolean = () => true,
): Generator<Character> {
  for (const l of primesFrom(start)) {
    if (l % p !== 1 || !allowed(BigInt(l)) || field.index % BigInt(l) === 0n) continue;
    for (const prime of field.primesOfDegree(l, 1, ctx).filter(isUseful)) {
      yield characterAt(prime, powerCharacter(p, l));
    }
  }
}
