// Tate's algorithm at a prime of any number field.
import type { Context } from "../context.ts";
import { sumOfTerms } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { LocalRing } from "../local/local_ring.ts";
import { twoDivisionCoefficients, weierstrassInvariants } from "./weierstrass.ts";

/** The reduction of a curve at a prime. */
export interface LocalData {
  /** The Kodaira symbol, such as "I0", "I3", "IV" or "I2*". */
  readonly kodaira: string;
  /** The exponent of the prime in the conductor. */
  readonly conductorExponent: number;
  /** The Tamagawa number. */
  readonly tamagawa: number;
  /** The x of a minimal model is (x - centre) / pi^(2 level), and its other components lie near 0. */
  readonly centre: Vector;
  readonly level: number;
  /** A model that is minimal at the place. */
  readonly minimal: readonly Vector[];
}

/** The Kodaira symbol, the number of components and the Tamagawa number. */
type Fibre = readonly [string, number, number];

/** A model that is being moved towards a minimal one. It is never scaled: `level` says by how much it could be. */
class MovingModel {
  centre: Vector;
  level = 0;
  #ainvs: readonly Vector[];

  constructor(ainvs: readonly Vector[], readonly local: LocalRing, readonly ctx: Context) {
    this.#ainvs = ainvs;
    this.centre = local.order.zero;
  }

  /** a_i / pi^k on the scaled model. */
  a(i: number, k = 0): Vector {
    return this.local.down(this.#ainvs[Math.min(i, 5) - 1], i * this.level + k);
  }

  /** The change x -> x + r, y -> y + s x + t. */
  #move(r: Vector, s: Vector, t: Vector): void {
    const { order } = this.local;
    const total = sumOfTerms<Vector>(order);
    const [a1, a2, a3, a4, a6] = this.#ainvs;
    this.#ainvs = [
      total([1, a1], [2, s]),
      total([1, a2], [3, r], [-1, s, a1], [-1, s, s]),
      total([1, a3], [1, r, a1], [2, t]),
      total([1, a4], [2, r, a2], [3, r, r], [-1, s, a3], [-1, t, a1], [-1, r, s, a1], [-2, s, t]),
      total([1, a6], [1, r, a4], [1, r, r, a2], [1, r, r, r], [-1, t, a3], [-1, t, t], [-1, t, r, a1]),
    ];
    this.centre = order.add(this.centre, r);
  }

  /** Moves the x of the scaled model by root pi^k. */
  moveX(root: Vector, k: number): void {
    const { local } = this;
    this.#move(local.up(root, 2 * this.level + k), local.order.zero, local.order.zero);
  }

  /** Moves its y by root pi^k. */
  moveY(root: Vector, k: number): void {
    const { local } = this;
    this.#move(local.order.zero, local.order.zero, local.up(root, 3 * this.level + k));
  }

  /** Moves its y by root times x. */
  shear(root: Vector): void {
    const { local } = this;
    this.#move(local.order.zero, local.up(root, this.level), local.order.zero);
  }

  /** The number of roots modulo pi, and the repeated one if there is one. */
  roots(...f: Vector[]): [number, Vector | undefined] {
    const all = this.local.roots(f, this.ctx);
    return [all.length, all.find((root) => this.local.isRepeated(f, root))];
  }

  /** The same for y^2 + (a_3 / pi^k) y - a_6 / pi^2k. */
  rootsInY(k: number): [number, Vector | undefined] {
    const { order } = this.local;
    return this.roots(order.neg(this.a(6, 2 * k)), this.a(3, k), order.one);
  }

  /** Moves the singular point of the reduction to (0, 0). */
  centreSingularPoint(): void {
    const { local, ctx } = this;
    const { order } = local;
    const [a1, a2, a3, a4, a6] = [1, 2, 3, 4, 6].map((i) => this.a(i));
    const [b2, b4, b6] = twoDivisionCoefficients<Vector>(order, [a1, a2, a3, a4, a6]);
    // In characteristic 2 the derivative in y gives x, unless it vanishes; and then the derivative in x does.
    const inCharacteristicTwo = local.vanishes(a1) ? [a4, order.zero, order.one] : [a3, a1];
    const x = local.p === 2n
      ? local.roots(inCharacteristicTwo, ctx)[0]
      : this.roots(b6, order.add(b4, b4), b2, order.from(4n))[1]!;
    this.moveX(x, 0);
    this.moveY(this.rootsInY(0)[1]!, 0);
  }

  /** Moves x = 0 from a node to the critical point of the cubic above it, around which the whole chain of I_n lies. */
  centreChain(n: number): void {
    const { local } = this;
    const { order } = local;
    // Scaling down undoes scaling up only modulo pi, so the equation is that of the move itself.
    const [b2, b4] = twoDivisionCoefficients<Vector>(order, this.#ainvs);
    const derivative = [b4, b2, order.from(6n)].map((c, k) => local.up(c, 2 * this.level * k));
    this.moveX(local.refineRoot(local.primitive(derivative), order.zero, n), 0);
  }
}

/** The fibre of type I_m*, whose chain of components is blown up one at a time. */
function starredFibre(model: MovingModel): Fibre {
  for (let m = 1, k = 2;; m += 2, k++) {
    const [inY, y] = model.rootsInY(k);
    if (y === undefined) return [`I${m}*`, 5 + m, 2 + inY];
    model.moveY(y, k);
    const [inX, x] = model.roots(model.a(6, 2 * k + 1), model.a(4, k + 1), model.a(2, 1));
    if (x === undefined) return [`I${m + 1}*`, 6 + m, 2 + inX];
    model.moveX(x, k);
  }
}

/** The fibre of a model whose discriminant has valuation n, or undefined if the model is not minimal. */
function fibreOf(model: MovingModel, n: number): Fibre | undefined {
  const { local } = model;
  const { order } = local;
  if (n === 0) return ["I0", 1, 1];
  model.centreSingularPoint();
  const [tangents, cusp] = model.roots(order.neg(model.a(2)), model.a(1), order.one);
  if (cusp === undefined) {
    model.centreChain(n);
    return [`I${n}`, n, tangents > 0 ? n : 2 - n % 2];
  }
  model.shear(cusp);
  if (!local.vanishes(model.a(6, 1))) return ["II", 1, 1];
  if (!local.vanishes(model.a(4, 1))) return ["III", 2, 2];
  const [count, y1] = model.rootsInY(1);
  if (y1 === undefined) return ["IV", 3, 1 + count];
  model.moveY(y1, 1);
  const [simple, x1] = model.roots(model.a(6, 3), model.a(4, 2), model.a(2, 1), order.one);
  if (x1 === undefined) return ["I0*", 5, 1 + simple];
  model.moveX(x1, 1);
  if (!local.vanishes(model.a(2, 1))) return starredFibre(model);
  const [branches, y2] = model.rootsInY(2);
  if (y2 === undefined) return ["IV*", 7, 1 + branches];
  model.moveY(y2, 2);
  if (!local.vanishes(model.a(4, 3))) return ["III*", 8, 2];
  return local.vanishes(model.a(6, 5)) ? undefined : ["II*", 9, 1];
}

/** Tate's algorithm, for an integral model. */
export function tate(ainvs: readonly Vector[], place: PrimeIdeal, ctx: Context): LocalData {
  const model = new MovingModel(ainvs, LocalRing.at(place), ctx);
  const given = place.valuation(weierstrassInvariants<Vector>(place.order, ainvs).discriminant);
  for (;; model.level++) {
    const n = given - 12 * model.level;
    const fibre = fibreOf(model, n);
    if (!fibre) continue;
    const [kodaira, components, tamagawa] = fibre;
    const conductorExponent = n === 0 ? 0 : n + 1 - components;
    const minimal = [1, 2, 3, 4, 6].map((i) => model.a(i));
    return { kodaira, conductorExponent, tamagawa, centre: model.centre, level: model.level, minimal };
  }
}
