// The integer points of an ellipsoid, by Fincke and Pohst's method. It works in doubles, with margins that are proved to
// be wider than their errors, so it may list a few points more but misses none.
import { total } from "../arith/list.ts";
import { midpointOf, type RealBall, type RealBalls, signOf, TooCoarse } from "../arith/real_ball.ts";
import { divide } from "../arith/ring.ts";
import type { Matrix } from "./matrix.ts";

/** The form must be known to 2 to the minus this. */
const KNOWN_BITS = 32;

/** Every comparison gives way by this share, which covers that and all the rounding. */
const MARGIN = 2 ** -28;

/** The x for which the sum of weights[i] (x_i + the sum over j > i of shears[j][i] x_j)^2 is at most 1. */
export interface Ellipsoid {
  readonly weights: readonly number[];
  readonly shears: Matrix<number>;
}

/** The ellipsoid on which a positive form is at most 1. Throws TooCoarse unless its Gram matrix is precise enough. */
export function ellipsoidOf(R: RealBalls, gram: Matrix<RealBall>): Ellipsoid {
  const rest = gram.map((row) => [...row]);
  const shears: RealBall[][] = gram.map(() => []);
  const errorBits = ({ radius, exponent }: RealBall): number => R.upperLog2({ mid: 0n, radius, exponent });
  for (const [i, { [i]: weight }] of rest.entries()) {
    for (let j = i + 1; j < gram.length; j++) {
      shears[j][i] = divide(R, rest[j][i], weight);
      for (let k = i + 1; k <= j; k++) rest[j][k] = R.sub(rest[j][k], R.mul(shears[j][i], rest[k][i]));
    }
  }
  const weights = rest.map((row, i) => row[i]);
  const isPrecise = weights.every((w) => signOf(w) === 1 && errorBits(w) <= R.lowerLog2(w) - KNOWN_BITS) &&
    shears.flat().every((shear) => errorBits(shear) <= -KNOWN_BITS);
  if (!isPrecise) throw new TooCoarse("a quadratic form is not known well enough");
  return {
    weights: weights.map((w) => midpointOf(w) * (1 - MARGIN)),
    shears: shears.map((row) => row.map(midpointOf)),
  };
}

/** Whether an ellipsoid is seen at once to hold no point but 0. */
export function isHollow({ weights }: Ellipsoid): boolean {
  return weights.every((weight) => weight > 1);
}

/** The natural logarithm of the volume of the unit ball in n dimensions. */
function logBallVolume(n: number): number {
  return n < 2 ? n * Math.LN2 : logBallVolume(n - 2) + Math.log(2 * Math.PI / n);
}

/** The natural logarithm of its volume, which is about that of its number of points. */
export function logVolume({ weights }: Ellipsoid): number {
  return logBallVolume(weights.length) - total(weights.map(Math.log)) / 2;
}

/** The last coordinates of some points, with a lower bound for what their terms add to the form. */
export interface Tail {
  readonly coordinates: readonly number[];
  readonly used: number;
}

/** The start of an enumeration. */
export const EMPTY_TAIL: Tail = { coordinates: [], used: 0 };

/** The tails that are one longer. Of a point and its negative only one is reached. */
export function longerTails({ weights, shears }: Ellipsoid, { coordinates, used }: Tail): Tail[] {
  const i = weights.length - 1 - coordinates.length;
  let centre = 0;
  let slack = MARGIN;
  coordinates.forEach((x, k) => {
    centre -= shears[i + 1 + k][i] * x;
    slack += MARGIN * Math.abs(x) * (1 + Math.abs(shears[i + 1 + k][i]));
  });
  const reach = Math.sqrt(Math.max(0, 1 + MARGIN - used) / weights[i]) + slack;
  const tails: Tail[] = [];
  const first = coordinates.every((x) => x === 0) ? 0 : Math.ceil(centre - reach);
  for (let x = first; x <= centre + reach; x++) {
    const distance = Math.max(0, Math.abs(x - centre) - slack);
    tails.push({ coordinates: [x, ...coordinates], used: used + weights[i] * distance ** 2 });
  }
  return tails;
}

/** The points with a given tail, 0 among them. */
export function* pointsWith(ellipsoid: Ellipsoid, tail: Tail): Generator<readonly number[]> {
  if (tail.coordinates.length === ellipsoid.weights.length) yield tail.coordinates;
  else for (const longer of longerTails(ellipsoid, tail)) yield* pointsWith(ellipsoid, longer);
}
