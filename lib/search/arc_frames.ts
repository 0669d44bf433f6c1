// The arcs of a circle of real points on a curve of degree n in P^(n-1), and their frames.
//
// The circle is R / Z. The frame of an arc is the n points of the curve at its Chebyshev nodes, and every point of the
// arc is a combination of those with coefficients of about 1. For nodes x_j with sum D, the point x has the coefficients
//
//   L_j(x) = theta*(x - x_j + D) / theta*(D) times the product of theta(x - x_k) / theta(x_j - x_k) over k other than j.
//
// Here theta is Jacobi's theta_1. So is theta*, except that it is theta_4 above the egg.
import { type Complex, ComplexField } from "../arith/complex.ts";
import { complexSqrt, fraction, shifted, turn } from "../arith/complex_functions.ts";
import { log2 } from "../arith/integer.ts";
import { cached, tabulate } from "../arith/list.ts";
import { exactBall, inUnits, RealBalls } from "../arith/real_ball.ts";
import { divide, productOf } from "../arith/ring.ts";
import { LIMB_BITS, type LongMatrix, longMatrix } from "../linear/long_matrix.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";

/** Level 0 is the whole circle, with equally spaced nodes. Level 1 has this many arcs, and each further one halves them. */
const FIRST_ARCS = 8;

/** The nodes are odd multiples of 2 to the minus this, on [-1, 1], so that those of an arc and its halves all differ. */
const NODE_BITS = 20;

/** The theta functions are summed with this many more bits than a change of frame keeps, and those that cancel. */
const GUARD_BITS = 64;

/** The changes of frame of so many arcs are kept. */
const KEPT_CHANGES = 64;

/** An arc, by its number among those of its level. */
export interface Arc {
  readonly level: number;
  readonly index: number;
}

/** The number of arcs of a level. */
export function arcCount(level: number): number {
  return level === 0 ? 1 : FIRST_ARCS * 2 ** (level - 1);
}

/** The arc of some earlier level that holds a given one. */
export function ancestorOf(arc: Arc, level: number): Arc {
  return { level, index: Math.floor(arc.index * arcCount(level) / arcCount(arc.level)) };
}

/** The nodes on [-1, 1], for even n. They add up to 0. */
export function chebyshevNodes(n: number): number[] {
  const rounded = (u: number): number => (2 * Math.floor(u * 2 ** (NODE_BITS - 1)) + 1) / 2 ** NODE_BITS;
  const positive = tabulate(n / 2, (i) => rounded(Math.cos(Math.PI * (i + 0.5) / n)));
  return [...positive, ...positive.map((u) => -u)];
}

/** The real number q = e(tau), in fixed point. */
export interface Nome {
  readonly value: bigint;
  readonly bits: number;
}

/** The bits that cancel in the series of theta. Its values go down to about exp(-pi / (4 Im tau)). */
function cancellingBits({ value, bits }: Nome): number {
  const heightOfTau = (bits - log2(value)) * Math.LN2 / (2 * Math.PI);
  return Math.ceil(Math.PI / (4 * heightOfTau) / Math.LN2);
}

/** theta_1(x) or theta_4(x), up to a constant, as a sum of coefficients times the sines or cosines of some harmonics. */
class RealTheta {
  readonly #coefficients: bigint[] = [];

  constructor(readonly C: ComplexField, { value, bits }: Nome, readonly isOdd: boolean) {
    const q = shifted([value, 0n], BigInt(C.bits - bits));
    let ratio = C.neg(isOdd ? q : complexSqrt(C, q));
    for (let term = C.one; C.magnitude(term) > 2 - C.bits; ratio = C.mul(ratio, q)) {
      this.#coefficients.push(term[0]);
      term = C.mul(term, ratio);
    }
    if (!isOdd) this.#coefficients[0] >>= 1n;
  }

  /** The e(f x), for the frequencies f = k + 1/2 or k. */
  harmonics(x: Complex): Complex[] {
    const { C } = this;
    const half = turn(C, shifted(x, -1n));
    const step = C.mul(half, half);
    const out = [this.isOdd ? half : C.one];
    while (out.length < this.#coefficients.length) out.push(C.mul(out.at(-1)!, step));
    return out;
  }

  /** The values at x + shift - y, for each x and each y. All three are given by their harmonics. */
  table(xs: Matrix<Complex>, shift: readonly Complex[], ys: Matrix<Complex>): bigint[][] {
    const { C } = this;
    // The imaginary part of a number is the real part of -i times it.
    const weights = this.#coefficients.map((c, k) => C.mul(this.isOdd ? [0n, -c] : [c, 0n], shift[k]));
    return xs.map((x) => {
      const terms = x.map((harmonic, k) => C.mul(harmonic, weights[k]));
      return ys.map((y) => {
        let total = 0n;
        for (let k = 0; k < y.length; k++) total += terms[k][0] * y[k][0] + terms[k][1] * y[k][1];
        return total >> C.shift;
      });
    });
  }
}

/** What the changes of frame share, for the arcs of one level that lie alike in their parents. */
interface SharedPart {
  readonly star: RealTheta;
  /** The harmonics of theta* at the nodes of the parent and of the arc, from the centre of the arc. */
  readonly outer: Matrix<Complex>;
  readonly inner: Matrix<Complex>;
  /** The products of the theta, up to one factor. */
  readonly products: Matrix<bigint>;
}

/** The changes from the frame of each arc's parent to its own. */
export class ArcFrames {
  readonly #shared = new Map<string, SharedPart>();
  readonly #changes = new Map<string, LongMatrix>();

  /** `limbsAt` gives the precision of the changes at each level. */
  constructor(
    readonly n: number,
    readonly nome: Nome,
    readonly isAboveEgg: boolean,
    readonly limbsAt: (level: number) => number,
  ) {}

  /** The nodes of an arc. */
  #nodesOf(C: ComplexField, { level, index }: Arc): Complex[] {
    if (level === 0) return tabulate(this.n, (i) => fraction(C, i, this.n));
    const scale = 2 ** NODE_BITS;
    const halfWidths = (u: number): bigint => BigInt(2 * index + 1) * BigInt(scale) + BigInt(u * scale);
    return chebyshevNodes(this.n).map((u) => fraction(C, halfWidths(u), 2 * arcCount(level) * scale));
  }

  #sharedPart(arc: Arc): SharedPart {
    const bits = LIMB_BITS * this.limbsAt(arc.level) + GUARD_BITS + cancellingBits(this.nome);
    const C = new ComplexField(bits);
    const R = new RealBalls(bits);
    const centre = fraction(C, 2 * arc.index + 1, 2 * arcCount(arc.level));
    const nodes = [ancestorOf(arc, arc.level - 1), arc].map((each) => this.#nodesOf(C, each));
    const harmonicsOf = (theta: RealTheta): Complex[][][] => mapMatrix(nodes, (x) => theta.harmonics(C.sub(x, centre)));

    const theta = new RealTheta(C, this.nome, true);
    const harmonics = harmonicsOf(theta);
    const [across, within] = harmonics.map((xs) =>
      mapMatrix(theta.table(xs, theta.harmonics(C.zero), harmonics[1]), (value) => exactBall(value))
    );
    const weights = within.map((row, j) => R.inv(productOf(R, row.toSpliced(j, 1))));
    const products = across.map((row) => {
      const whole = productOf(R, row);
      return row.map((factor, j) => R.mul(divide(R, whole, factor), weights[j]));
    });
    const exponent = Math.max(...products.flat().map((ball) => R.upperLog2(ball))) - bits;

    const star = this.isAboveEgg ? new RealTheta(C, this.nome, false) : theta;
    const [outer, inner] = this.isAboveEgg ? harmonicsOf(star) : harmonics;
    return { star, outer, inner, products: mapMatrix(products, (ball) => inUnits(ball, exponent).mid) };
  }

  /** Row i holds the coefficients of the parent's node i on the frame of an arc, up to one factor. */
  changeTo(arc: Arc): LongMatrix {
    const { level, index } = arc;
    if (this.#changes.size > KEPT_CHANGES) this.#changes.clear();
    return cached(this.#changes, `${level} ${index}`, () => {
      const place = level === 1 ? index : index % 2;
      const { star, outer, inner, products } = cached(this.#shared, `${level} ${place}`, () => this.#sharedPart(arc));
      // The sum of the nodes is never an integer, where theta_1 would vanish, because the arcs are a multiple of 4.
      const sumOfNodes = fraction(star.C, this.n * (2 * index + 1), 2 * arcCount(level));
      const values = star.table(outer, star.harmonics(sumOfNodes), inner);
      return longMatrix(values.map((row, i) => row.map((value, j) => value * products[i][j])), this.limbsAt(level));
    });
  }
}
