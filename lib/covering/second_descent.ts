// The everywhere locally soluble 3-coverings of a cubic, which are 9-coverings of its Jacobian.
//
// Each is a component of z^3 = u(P) for a multiple u of the tangent that is unramified outside the bad primes and 3.
// Linear algebra finds the u whose products along lines are cubes, and that take a cube value at each bad prime.
import { LimitError } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { abs, gcd, product } from "../arith/integer.ts";
import { cached, cartesian } from "../arith/list.ts";
import { power } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import { combineIntegers, integerDeterminant, type Vector } from "../linear/integer_matrix.ts";
import { combine, echelon, kernel, type Matrix, reduceBy, solve, transpose, unitVector } from "../linear/matrix.ts";
import { element } from "../field/algebra.ts";
import { placeOfQ } from "../field/base_field.ts";
import { rootsInField } from "../field/factor.ts";
import { denominatorIdeal } from "../field/ideal.ts";
import type { NumberField } from "../field/number_field.ts";
import { powerRoot } from "../field/power_root.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Expanded } from "../units/expand.ts";
import { EtaleClasses, generatorClasses, productClasses } from "../local/etale_classes.ts";
import type { LocalConditions } from "../descent/local_conditions.ts";
import type { Torsor } from "../descent/torsor.ts";
import { flexFields, tangentMultiples } from "../pairing/flex_algebra.ts";
import { type Multiples, RETRY_PATIENCE } from "../pairing/rescale.ts";
import { type CoveringEquations, CoveringMaker } from "./covering_equations.ts";
import { FlexOrder } from "./flex_order.ts";
import { isSolubleAt, LocalValues } from "./local_covering.ts";
import { type LocalTorsor, withLocalTorsor } from "./local_torsor.ts";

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

/** A multiple of a form by a cube, for which the ideal of z is prime to some number; and that ideal. */
function madeCoprime(
  field: NumberField,
  { entries, ideal }: Expanded,
  modulus: bigint,
  ctx: Context,
): { form: Vector[]; basis: Matrix<bigint> } {
  const volume = abs(integerDeterminant(ideal.num));
  for (let tries = 0;; tries++) {
    ctx.poll();
    const c = combineIntegers(ctx.smallVector(field.degree, 1 + (tries >> 4)), ideal.num);
    if (gcd(field.order.norm(c) / volume, modulus) !== 1n) continue;
    const cube = power(field, element(c, ideal.den), 3);
    const inverse = field.inv(element(c));
    const basis = denominatorIdeal(field, ideal.num.map((b) => field.mul(element(b), inverse)));
    return { form: entries.map((x) => field.mul(element(x), cube).num), basis };
  }
}

/** The 3-descent on one everywhere locally soluble cubic. */
export class SecondDescent {
  readonly flexes: FlexOrder;
  /** 3 and the primes of bad reduction. */
  readonly S: readonly bigint[];
  /** The primes at which the searches take their discs. */
  readonly searchPrimes: readonly number[];
  readonly #classes = new Map<bigint, EtaleClasses>();
  readonly #torsors = new Map<bigint, LocalTorsor>();

  constructor(readonly local: LocalConditions, readonly torsor: Torsor, ctx: Context) {
    this.flexes = new FlexOrder(flexFields(torsor, ctx));
    this.S = torsor.badPrimes(ctx);
    this.searchPrimes = primesFrom(FIRST_SEARCH_PRIME).filter((p) => !this.S.includes(BigInt(p))).take(
      SEARCH_PRIME_COUNT,
    ).toArray();
  }

  #classesAt(p: bigint, ctx: Context): EtaleClasses {
    return cached(
      this.#classes,
      p,
      () => new EtaleClasses(this.flexes.fields.map((field) => field.primesAbove(p, ctx)), 3),
    );
  }

  /** The result of some work on the classes of a scaled tangent at p. The local points are kept while they suffice. */
  atPrime<T>(p: bigint, tangent: readonly Vector[], work: (values: LocalValues) => T, ctx: Context): T {
    const run = (local: LocalTorsor): T => {
      this.#torsors.set(p, local);
      return work(new LocalValues(local, this.flexes, this.#classesAt(p, ctx), tangent));
    };
    return withLocalTorsor(this.torsor, this.local.imageAt(placeOfQ(p), ctx), this.#torsors.get(p), run, ctx);
  }

  /** The conditions at p on the exponents of the generators, each with its constant term last. */
  #localConditions(multiples: Multiples, p: bigint, ctx: Context): number[][] {
    const { units, starts, cancelling } = multiples;
    const classes = this.#classesAt(p, ctx);
    const maps = units.map((group, j) => productClasses(group, classes.groups[j], ctx));
    const { start, steps } = this.atPrime(
      p,
      this.flexes.join(starts.map(({ entries }) => entries)),
      (values) => values,
      ctx,
    );
    const constant = combine(F3, [1, 1], [start, maps.flatMap((map, j) => map(cancelling[j]))]);
    const free = echelon(F3, steps);
    return transpose([...generatorClasses(units, classes, ctx, maps), constant].map((c) => reduceBy(F3, free, c)));
  }

  /** The elements of F, modulo Q*, whose cubes are rational. `logs` are those of the primes of S. */
  #symmetries(logs: Matrix<number>, ctx: Context): EtaleElement[] {
    const { fields } = this.flexes;
    const rootsOfUnity = fields.flatMap((field, j) => {
      const [zeta] = field.places.real > 0 ? [] : rootsInField(field, [field.one, field.one, field.one], ctx);
      return zeta ? [fields.map((other, k) => k === j ? zeta : other.one)] : [];
    });
    const cubes = kernel(F3, logs).map((exponents) => product(this.S.map((p, i) => p ** BigInt(exponents[i]))));
    return [...rootsOfUnity, ...cubes.map((n) => fields.map((field) => powerRoot(field, field.from(n), 3, ctx)!))];
  }

  /** The exponents of the scalings that meet all the linear conditions, one from each class modulo Q*. */
  *#scalings(multiples: Multiples, logs: Matrix<number>, ctx: Context): Generator<number[]> {
    const width = logs[0].length;
    multiples.conditions.extend(RETRY_PATIENCE, this.S, ctx);
    const conditions = [
      ...multiples.conditions.space.rows,
      ...this.S.flatMap((p) => this.#localConditions(multiples, p, ctx)),
      ...echelon(F3, logs).pivots.map((column) => unitVector(F3, width + 1, column)),
    ];
    const columns = transpose(conditions);
    const particular = solve(F3, columns.slice(0, width), columns[width].map((c) => F3.neg(c)));
    if (!particular) return;
    const variations = kernel(F3, columns.slice(0, width));
    if (variations.length > MAX_DIMENSION) {
      throw new LimitError(
        `the cubic has 3^${variations.length} coverings to examine, above the limit 3^${MAX_DIMENSION}`,
      );
    }
    for (const choice of cartesian(variations.map(() => [0, 1, 2]))) {
      yield combine(F3, [1, ...choice], [particular, ...variations]);
    }
  }

  /**
   * The coverings that pass the linear conditions, one from each isomorphism class. They include the everywhere
   * locally soluble ones; with `proveComplete`, that rests on no more than GRH.
   */
  *candidates(proveComplete: boolean, ctx: Context): Generator<Covering> {
    const { flexes, torsor, S } = this;
    const multiples = tangentMultiples(torsor, flexes.parts, S, proveComplete, ctx);
    if (!multiples) return;
    const byField = multiples.units.map((units) => units.logarithms(S.map((p) => units.field.order.from(p)), ctx));
    const logs = S.map((_, i) => byField.flatMap((rows) => rows[i]));
    const maker = new CoveringMaker(torsor, flexes, this.#symmetries(logs, ctx), ctx);
    const modulus = product(this.searchPrimes.map(BigInt));
    for (const exponents of this.#scalings(multiples, logs, ctx)) {
      ctx.stage("the 9-coverings");
      const parts = multiples.expand(exponents, ctx).map((part, j) =>
        madeCoprime(flexes.fields[j], part, modulus, ctx)
      );
      const ideals = parts.map(({ basis }) => basis);
      for (const equations of maker.coverings(flexes.join(parts.map(({ form }) => form)), ctx)) {
        yield { equations, ideals };
      }
    }
  }

  /** Whether a candidate has a point over every Q_p. Outside S it has good reduction, and so it does. */
  isLocallySoluble({ equations }: Covering, ctx: Context): boolean {
    return this.S.every((p) =>
      this.atPrime(p, equations.tangent, (values) => isSolubleAt(equations, values, ctx), ctx)
    );
  }

  /** The everywhere locally soluble coverings. There are some just when the cubic is in the kernel of the pairing. */
  solubleCoverings(ctx: Context): Covering[] {
    return this.candidates(true, ctx).filter((covering) => this.isLocallySoluble(covering, ctx)).toArray();
  }
}
