import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { cached } from "../arith/list.ts";
import { rational } from "../arith/rational.ts";
import { sum, ZZ } from "../arith/ring.ts";
import { mod3 } from "../arith/small.ts";
import { combineIntegers } from "../linear/integer_matrix.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { SplitAlgebra } from "../field/split_algebra.ts";
import { LINES } from "../curve/labels.ts";
import type { Torsion } from "../curve/torsion.ts";
import { type H1Class, multiplyClasses } from "../descent/h1.ts";
import { type CyclotomicElement, recogniseOnLines, TWIST_MARGIN } from "../descent/twists.ts";
import { cyclotomicNorm, type SymbolPlace, symbolPlace } from "./symbol_place.ts";

/** An element of Z/3, which stands for one of (1/3)Z/Z. */
export type Mod3 = -1 | 0 | 1;

/** Traces of the integral basis along lines are recognised up to this many bits above its conjugates. */
const TRACE_BITS = 24;

/** The least k for which 1 + p^k O consists of cubes, in every field over Q_p. */
export function cubeLevel(p: bigint): number {
  return p === 3n ? 2 : 1;
}

/** The quadratic forms phi_v on H^1(K_v, E[3]), by Theorem 2.1 of Fisher and Newton. */
export class LocalForms {
  readonly #places = new Map<PrimeIdeal, SymbolPlace | undefined>();
  #traces?: Matrix<bigint>[][];

  constructor(readonly torsion: Torsion) {}

  #place(v: PrimeIdeal, ctx: Context): SymbolPlace | undefined {
    return cached(this.#places, v, () => symbolPlace(this.torsion, v, ctx));
  }

  /** Whether H^1(K_v, E[3]) is non-zero. */
  matters(v: PrimeIdeal, ctx: Context): boolean {
    return this.#place(v, ctx) !== undefined;
  }

  /** iota(Tr_{M/L'} e) for each element e of the integral basis of L. */
  #tracesOfBasis(ctx: Context): CyclotomicElement[] {
    const { fields } = this.torsion;
    const bits = SplitAlgebra.randomBound(fields) + TRACE_BITS;
    return this.torsion.atSplitPrime(ctx, (prime) => {
      const frame = this.torsion.frame(prime, bits + TWIST_MARGIN, ctx);
      const basis = fields.flatMap((field, j) =>
        identity(ZZ, field.degree).map((e) => frame.algebra.valuesInField(j, element(e)))
      );
      return basis.map((values) => {
        const onLines = LINES.map((line) => sum(frame.ring, line.map((t) => values[t])));
        const trace = recogniseOnLines(frame, onLines, bits);
        check(trace, "the trace of an integer along lines is an integer of L'");
        return trace;
      });
    });
  }

  /** For each field, the integer matrices of alpha -> 3a and alpha -> 3b, where a + b zeta = iota(Tr_{M/L'} alpha). */
  #traceMatrices(ctx: Context): Matrix<bigint>[][] {
    if (this.#traces) return this.#traces;
    const traces = this.#tracesOfBasis(ctx);
    const matrix = (j: number, part: number): Matrix<bigint> =>
      traces.map((trace) => scaleElement(trace[j][part], rational(3n)).num);
    this.#traces = this.torsion.fields.map((_, j) => [matrix(j, 0), matrix(j, 1)]);
    return this.#traces;
  }

  /** iota(alpha') = iota(Tr_{M/L'} alpha - 3 s), as [a, b] for a + b zeta, in field j. */
  alphaPrime({ alpha, s }: H1Class, j: number, ctx: Context): Element[] {
    const { num, den } = commonDenominator(alpha);
    return this.#traceMatrices(ctx)[j].map((matrix, part) => {
      const trace = element(combineIntegers(num.flat(), matrix), 3n * den);
      return this.torsion.fields[j].sub(trace, scaleElement(s[j][part], rational(3n)));
    });
  }

  /**
   * phi_v of a local class of which x is an approximation: alpha and s are integral at v, and are right
   * modulo p^precision. Returns undefined if that does not determine the value.
   */
  phiNear(x: H1Class, v: PrimeIdeal, precision: number, ctx: Context): Mod3 | undefined {
    const place = this.#place(v, ctx);
    if (!place) return 0;
    const field = this.torsion.fields[place.field];
    const alpha = x.alpha[place.field];
    const [a, b] = this.alphaPrime(x, place.field, ctx);
    const norm = cyclotomicNorm(field, a, b);

    // The valuation of the norm bounds that of a + b zeta.
    const room = (precision - cubeLevel(v.p)) * place.prime.e;
    const isTooDeep = ({ num, den }: Element): boolean => place.prime.valuation(num, den) > room;
    if (precision < Infinity && (isTooDeep(alpha) || isTooDeep(norm))) return undefined;

    // If alpha' is a zero divisor, then so is an element of A_rho, which is therefore split.
    if (field.isZero(norm)) return 0;
    // The symbol is the local degree times phi_v, and that degree is its own inverse modulo 3.
    return mod3(place.symbol(alpha, a, b, ctx) * place.degree);
  }

  /** phi_v of a global class. */
  phi(x: H1Class, v: PrimeIdeal, ctx: Context): Mod3 {
    return this.phiNear(x, v, Infinity, ctx)!;
  }

  /** The local pairing [x, y]_v, as the polarisation of the quadratic form phi_v. */
  pair(x: H1Class, y: H1Class, v: PrimeIdeal, ctx: Context): Mod3 {
    const both = multiplyClasses(this.torsion, x, y);
    return mod3(this.phi(both, v, ctx) - this.phi(x, v, ctx) - this.phi(y, v, ctx));
  }
}
