import { F3, SmallField } from "../arith/finite_field.ts";
import { concatenate, subsets } from "../arith/list.ts";
import { powerCharacter, primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { SplitPrime } from "../field/base_field.ts";
import type { Extension } from "../field/extension.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { det3, type Echelon, echelon, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { type Character, characterAt, sample, SmallReduction } from "../units/character.ts";
import type { Exponents, SUnits } from "../units/s_units.ts";

/** One Galois orbit of the flexes of a cubic: the S-units of its field, and the flex over that field. */
export interface Orbit {
  readonly units: SUnits;
  readonly extension: Extension;
  /** Integral coordinates of the flex. */
  readonly flex: readonly Vector[];
}

/** An inhomogeneous term: at a prime of the base, an integer of each field and a product of its relations. */
export type Offset = (prime: SplitPrime) => readonly { value: Vector; exponents: Exponents }[];

/** Below this prime, too many values would vanish. */
const FIRST_PRIME = 500;

/** A prime of degree at most 3 of the flex algebra, with the coordinates of its flex as vectors over F_l. */
interface Slot {
  /** The position of its orbit; -1 for the origin. */
  readonly orbit: number;
  readonly columns: Matrix<number>;
  /** The character of the residue norm, on all generators and then on the offset. */
  values(): number[];
}

/** The orbits and degrees of the slots of a line. */
function kindOf(line: readonly Slot[]): string {
  return line.map((slot) => `${slot.orbit}:${slot.columns.length}`).join();
}

function joinsOrbits(line: readonly Slot[]): boolean {
  return new Set(line.map((slot) => slot.orbit).filter((orbit) => orbit >= 0)).size > 1;
}

/**
 * Which lines may still give new conditions. All may, until `patience` in a row have given none. Then a kind of line
 * may, until a third as many of that kind have given none. Lines that join orbits are rare and come many to a prime,
 * so for them it is the primes that count.
 */
class Doubts {
  #idle = 0;
  readonly #kinds = new Map<string, { idle: number; degree: number }>();
  /** The primes with joining lines since the last such line that gave a condition, its own included. */
  readonly #joining = new Set<number>();

  constructor(readonly patience: number, readonly hasSeveralOrbits: boolean) {}

  get #isJoiningInDoubt(): boolean {
    return this.hasSeveralOrbits && this.#joining.size < Math.sqrt(this.patience);
  }

  /** The largest degree of a slot on a line that is in doubt; 0 if there is none. */
  get largestDegree(): number {
    if (this.#idle < this.patience) return 3;
    const kinds = [...this.#kinds.values()].filter(({ idle }) => idle < this.patience / 3);
    return Math.max(this.#isJoiningInDoubt ? 2 : 0, ...kinds.map(({ degree }) => degree));
  }

  concern(line: readonly Slot[]): boolean {
    if (this.#idle < this.patience || (this.#isJoiningInDoubt && joinsOrbits(line))) return true;
    return (this.#kinds.get(kindOf(line))?.idle ?? 0) < this.patience / 3;
  }

  /** Notes whether a line above l gave a new condition. */
  record(line: readonly Slot[], l: number, isNew: boolean): void {
    const kind = kindOf(line);
    const degree = Math.max(...line.map(({ columns }) => columns.length));
    this.#kinds.set(kind, { idle: isNew ? 0 : 1 + (this.#kinds.get(kind)?.idle ?? 0), degree });
    this.#idle = isNew ? 0 : this.#idle + 1;
    if (!joinsOrbits(line)) return;
    if (isNew) this.#joining.clear();
    this.#joining.add(l);
  }
}

/**
 * The linear conditions over F_3 on an S-unit of a flex algebra whose product along each line of flexes is to be a
 * cube. A line that Frobenius fixes at a prime of norm l = 1 mod 3 gives one: that product must be a cube in F_l.
 * The unknowns are the exponents of the orbits' generators, in order, and then 1 for the offset.
 */
export class LineConditions {
  /** The conditions found so far. */
  space: Echelon<number> = { rows: [], pivots: [] };
  readonly #primes: Generator<number>;
  readonly #width: number;

  /** `origin` is a rational flex that no orbit stands for; the S-unit is 1 there. */
  constructor(readonly orbits: readonly Orbit[], readonly origin?: readonly number[], readonly offset?: Offset) {
    this.#primes = primesFrom(Math.max(...orbits.map(({ units }) => units.bound), FIRST_PRIME) + 1);
    this.#width = orbits.reduce((total, { units }) => total + units.generators.length, offset ? 1 : 0);
  }

  /** The slots above a prime of the base. `primes` are those of each orbit's field above l. */
  #slots(below: SplitPrime, primes: Matrix<PrimeIdeal>): Slot[] {
    const l = Number(below.l);
    const onResidues = powerCharacter(3, l);
    const zero = (): number[] => new Array<number>(this.#width).fill(0);
    const slots: Slot[] = this.origin ? [{ orbit: -1, columns: [this.origin], values: zero }] : [];
    let first = 0;
    let offsets: ReturnType<Offset> | undefined;
    this.orbits.forEach(({ units, extension, flex }, j) => {
      const start = first;
      const samples = flex.map(sample);
      first += units.generators.length;
      const evaluate = (character: Character): number[] => {
        const row = zero();
        const onRelations = units.onRelations(character);
        units.generators.forEach(({ exponents }, i) => row[start + i] = units.evaluate(exponents, onRelations));
        const term = (offsets ??= this.offset?.(below))?.[j];
        if (term) row[this.#width - 1] = character(sample(term.value)) + units.evaluate(term.exponents, onRelations);
        return row;
      };
      for (const prime of primes[j].filter((prime) => extension.liesAboveSplit(prime, below))) {
        const reduction = new SmallReduction(prime);
        const columns = transpose(samples.map((x) => reduction.forms.map((_, k) => reduction.coordinate(x, k))));
        let known: number[] | undefined;
        if (columns.flat().some((c) => c !== 0)) {
          slots.push({ orbit: j, columns, values: () => known ??= evaluate(characterAt(prime, onResidues)) });
        }
      }
    });
    return slots;
  }

  /** The lines that Frobenius fixes at the primes of degree 1 above l, with no slot of more than a given degree. */
  *#fixedLines(l: number, degree: number, ctx: Context): Generator<Slot[]> {
    const F = new SmallField(l);
    const places = this.orbits[0].extension.base.splitPrimesAbove(l, ctx);
    if (places.length === 0) return;
    const primes = this.orbits.map(({ units }) => units.field.primesOfDegree(l, degree, ctx));
    for (const place of places) {
      const slots = this.#slots(place, primes);
      const [ones, twos, threes] = [1, 2, 3].map((f) => slots.filter(({ columns }) => columns.length === f));
      const isLine = (line: Slot[]): boolean => det3(F, concatenate(line.map(({ columns }) => columns))) === 0;
      yield* threes.map((slot) => [slot]).filter(isLine);
      for (const one of ones) yield* twos.map((two) => [one, two]).filter(isLine);
      yield* [...subsets(ones, 3)].filter(isLine);
    }
  }

  /** Takes in the condition of a line. Tells whether it was new; undefined if a value vanishes there. */
  #add(line: readonly Slot[]): boolean | undefined {
    const total = line.map((slot) => slot.values()).reduce((a, b) => a.map((x, i) => x + b[i]));
    const row = total.map((x) => x % 3);
    if (row.some(Number.isNaN)) return undefined;
    const isNew = reduceBy(F3, this.space, row).some((x) => x !== 0);
    if (isNew) this.space = echelon(F3, [...this.space.rows, row]);
    return isNew;
  }

  /** Adds conditions until they seem complete. The greater the `patience`, the surer that is. */
  extend(patience: number, badPrimes: readonly bigint[], ctx: Context): void {
    const doubts = new Doubts(patience, this.orbits.length > 1);
    while (doubts.largestDegree > 0) {
      ctx.poll();
      const l: number = this.#primes.next().value;
      if (l % 3 !== 1) continue;
      const big = BigInt(l);
      if (badPrimes.includes(big) || this.orbits.some(({ units }) => units.field.index % big === 0n)) continue;
      for (const line of this.#fixedLines(l, doubts.largestDegree, ctx)) {
        const isNew = doubts.concern(line) ? this.#add(line) : undefined;
        if (isNew !== undefined) doubts.record(line, l, isNew);
      }
    }
  }
}
