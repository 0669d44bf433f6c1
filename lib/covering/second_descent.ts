// The everywhere locally soluble 3-coverings of a cubic, which are 9-coverings of its Jacobian.
//
// Each is a component of z^3 = u(P) for a multiple u of the tangent that is unramified outside the bad primes and 3.
// Linear algebra finds the u whose products along lines are cubes, and that take a cube value at each bad prime.
import { F3 } from "../arith/finite_field.ts";
import { product } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { rational } from "../arith/rational.ts";
import { power, productOf } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { LocalConditions } from "../descent/local_conditions.ts";
import type { Torsor } from "../descent/torsor.ts";
import { scaleElement } from "../field/algebra.ts";
import { powerRoot } from "../field/power_root.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, echelon, kernel, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { EtaleClasses, generatorClasses, productClasses } from "../local/etale_classes.ts";
import { flexFields, tangentMultiples } from "../pairing/flex_algebra.ts";
import { type Multiples, RETRY_PATIENCE } from "../pairing/rescale.ts";
import type { Expanded } from "../units/expand.ts";
import type { UnramifiedMultiples } from "../units/multiples.ts";
import { type CoveringEquations, CoveringMaker } from "./covering_equations.ts";
import { FlexOrder } from "./flex_order.ts";
import { isSolubleAt, LocalValues } from "./local_covering.ts";
import { type LocalTorsor, withLocalTorsor } from "./local_torsor.ts";
import { madeCoprime, scalarLogarithms, scalarsOf, solutionsModuloScalars, usablePrimes } from "./scalings.ts";

/** The scalings are examined one by one, so there may be at most 3 to this power. */
const MAX_DIMENSION = 8;

/** The searches choose among this many primes of good reduction. Larger ones would gain less than they cost. */
const SEARCH_PRIME_COUNT = 14;

/** The discs at the flexes are centred with the Hessian, which degenerates modulo 2 and 3. */
const FIRST_SEARCH_PRIME = 5;

/** A covering, with what its search needs. */
export interface Covering {
  readonly equations: CoveringEquations;
  /** In each field, the ideal in which z lies outside the bad primes. Its index is prime to the search primes. */
  readonly ideals: readonly Matrix<bigint>[];
}

/** The 3-descent on one everywhere locally soluble cubic. */
export class SecondDescent {
  readonly flexes: FlexOrder;
  /** 3, the primes of bad reduction, and any that the class group of K needs; and the places above them. */
  readonly S: readonly bigint[];
  readonly places: readonly PrimeIdeal[];
  /** The primes at which the searches take their discs. */
  readonly searchPrimes: readonly bigint[];
  /** Generators of K(S, 3). */
  readonly #scalars: readonly Vector[];
  readonly #classes = new Map<PrimeIdeal, EtaleClasses>();
  readonly #torsors = new Map<PrimeIdeal, LocalTorsor>();

  constructor(readonly local: LocalConditions, readonly torsor: Torsor, ctx: Context) {
    this.flexes = new FlexOrder(flexFields(torsor, ctx));
    const { base } = torsor;
    const { S, scalars } = scalarsOf(base, 3, torsor.badPrimes(ctx), ctx);
    this.S = S;
    this.#scalars = scalars;
    this.places = base.placesOver(S, ctx);
    this.searchPrimes = usablePrimes(base, S, FIRST_SEARCH_PRIME, ctx).take(SEARCH_PRIME_COUNT).toArray();
  }

  #classesAt(place: PrimeIdeal, ctx: Context): EtaleClasses {
    return cached(this.#classes, place, () => new EtaleClasses(this.flexes.primesAbove(place, ctx), 3));
  }

  /**
   * The result of some work on the classes of a scaled tangent at a place. The local points are kept while they
   * suffice.
   */
  atPlace<T>(place: PrimeIdeal, tangent: readonly Vector[], work: (values: LocalValues) => T, ctx: Context): T {
    const run = (local: LocalTorsor): T => {
      ctx.poll();
      this.#torsors.set(place, local);
      return work(new LocalValues(local, this.flexes, this.#classesAt(place, ctx), tangent));
    };
    return withLocalTorsor(this.torsor, this.local.imageAt(place, ctx), this.#torsors.get(place), run, ctx);
  }

  /** The conditions at a place on the exponents of the generators, each with its constant term last. */
  #localConditions(multiples: UnramifiedMultiples, place: PrimeIdeal, ctx: Context): number[][] {
    const { units, forms, cancelling } = multiples;
    const classes = this.#classesAt(place, ctx);
    const maps = units.map((group, j) => productClasses(group, classes.groups[j], ctx));
    const { start, steps } = this.atPlace(
      place,
      this.flexes.join(forms),
      (values) => values,
      ctx,
    );
    const constant = combine(F3, [1, 1], [start, maps.flatMap((map, j) => map(cancelling[j]))]);
    const free = echelon(F3, steps);
    return transpose([...generatorClasses(units, classes, ctx, maps), constant].map((c) => reduceBy(F3, free, c)));
  }

  /** The elements of F, modulo K*, whose cubes are in K. `logs` are those of the scalars. */
  #symmetries(logs: Matrix<number>, ctx: Context): EtaleElement[] {
    const { fields } = this.flexes;
    const { order } = this.torsor.base;
    const rootsOfUnity = fields.flatMap((field, j) => {
      const root = field.places.real > 0 ? undefined : powerRoot(field, field.from(-3n), 2, ctx);
      const zeta = root && scaleElement(field.sub(root, field.one), rational(1n, 2n));
      return zeta ? [fields.map((other, k) => k === j ? zeta : other.one)] : [];
    });
    const cubes = kernel(F3, logs).map((exponents) =>
      productOf<Vector>(order, this.#scalars.map((c, i) => power<Vector>(order, c, exponents[i])))
    );
    const cubeRootOf = (c: Vector): EtaleElement =>
      this.flexes.split(this.flexes.scalar(c)).map((a, j) => powerRoot(fields[j], a, 3, ctx)!);
    return [...rootsOfUnity, ...cubes.map(cubeRootOf)];
  }

  /** The scalings that meet all the linear conditions, one from each class modulo K*. */
  *#scalings(multiples: Multiples, logs: Matrix<number>, ctx: Context): Generator<Expanded[]> {
    multiples.conditions.extend(RETRY_PATIENCE, this.S, ctx);
    const conditions = [
      ...multiples.conditions.space.rows,
      ...this.places.flatMap((place) => this.#localConditions(multiples.all, place, ctx)),
    ];
    const solutions = solutionsModuloScalars(F3, conditions, logs, MAX_DIMENSION);
    ctx.stage("the 9-coverings");
    if (solutions) yield* multiples.all.expandAll(solutions.particular, solutions.variations, ctx);
  }

  /**
   * The coverings that pass the linear conditions, one from each isomorphism class. They include the everywhere
   * locally soluble ones; with `proveComplete`, that rests on no more than GRH.
   */
  *candidates(proveComplete: boolean, ctx: Context): Generator<Covering> {
    const { flexes, torsor, S } = this;
    const multiples = tangentMultiples(torsor, flexes.parts, S, proveComplete, ctx);
    if (!multiples) return;
    const logs = scalarLogarithms(flexes, multiples.all.units, this.#scalars, ctx);
    const maker = new CoveringMaker(torsor, flexes, this.#symmetries(logs, ctx), ctx);
    const modulus = product(this.searchPrimes);
    for (const scaling of this.#scalings(multiples, logs, ctx)) {
      const parts = scaling.map((part, j) => madeCoprime(flexes.fields[j], 3, part, modulus, ctx));
      const ideals = parts.map(({ basis }) => basis);
      for (const equations of maker.coverings(flexes.join(parts.map(({ form }) => form)), ctx)) {
        yield { equations, ideals };
      }
    }
  }

  /** Whether a candidate has a point over every completion. Outside S it has good reduction, and so it does. */
  isLocallySoluble({ equations }: Covering, ctx: Context): boolean {
    return this.places.every((place) =>
      this.atPlace(place, equations.tangent, (values) => isSolubleAt(equations, values, ctx), ctx)
    );
  }

  /** The everywhere locally soluble coverings. There are some just when the cubic is in the kernel of the pairing. */
  solubleCoverings(ctx: Context): Covering[] {
    return this.candidates(true, ctx).filter((covering) => this.isLocallySoluble(covering, ctx)).toArray();
  }
}
