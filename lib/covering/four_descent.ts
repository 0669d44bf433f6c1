// The everywhere locally soluble 2-coverings of a quartic, which are 4-coverings of its Jacobian.
//
// Each is z^2 = c u(X, Z), with c in K, for a multiple u of X - theta Z that is unramified outside 2 and the bad
// primes. Linear algebra finds the u that take a scalar times a square as a value at each of those, and at each real
// place. The norm of u is then g times a square, because its class is trivial at primes that generate the class group
// modulo 2.

import { F2 } from "../arith/finite_field.ts";
import { product } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";
import { localQuotientDimension } from "../descent/local_image.ts";
import { element } from "../field/algebra.ts";
import { realSigns } from "../field/embeddings.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, type Echelon, echelon, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { EtaleClasses, generatorClasses, productClasses, productSigns } from "../local/etale_classes.ts";
import { prepared } from "../pairing/cassels.ts";
import { pointsBetweenRoots, quarticObstructions, REAL_PLACE } from "../quartic/local.ts";
import { type QuarticTorsor, shears } from "../quartic/quartic.ts";
import type { Expanded } from "../units/expand.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { UnramifiedMultiples } from "../units/multiples.ts";
import { SUnits } from "../units/s_units.ts";
import { type ClassedPoint, QuarticImage, RootAlgebra } from "./root_algebra.ts";
import { madeCoprime, scalarLogarithms, scalarsOf, solutionsModuloScalars, usablePrimes } from "./scalings.ts";

/** The coverings are listed one by one, so there may be at most 2 to this power. */
const MAX_DIMENSION = 14;

/** The ideals of the coverings are prime to this many small primes, at which the searches take their discs. */
const SEARCH_PRIME_COUNT = 24;

/** The lattice of a covering is chosen from about this many of its points at a place with several components. */
const SAMPLES = 4;

/** At any other place, so many points in general position are tried. */
const GENERAL_TRIES = 12;

/** A 4-covering. */
export interface TwoCovering {
  /** In each field, the coefficients of u. */
  readonly forms: Matrix<Vector>;
  /** In each field, the ideal in which z lies outside the bad primes. */
  readonly ideals: readonly Matrix<bigint>[];
}

/** The signs of a linear form at the real points of a quartic over one place. They form an affine space. */
interface RealImage {
  /** Those among the signs at all the real places of F that belong to this place. */
  above(signs: readonly number[]): number[];
  /** The signs at one point, and the span of the differences and of the signs of -1. */
  readonly first: readonly number[];
  readonly steps: Echelon<number>;
}

/** The 2-descent on one quartic. Only `obstructions` takes one that is not everywhere locally soluble. */
export class FourDescent {
  readonly algebra: RootAlgebra;
  /** 2, the primes of bad reduction, and any that the class group of K needs. */
  readonly S: readonly bigint[];
  readonly searchPrimes: readonly bigint[];
  /** Generators of K(S, 2). */
  readonly #scalars: readonly Vector[];
  readonly #images = new Map<PrimeIdeal, QuarticImage>();
  /** The class of the quartic in the algebra of the 2-torsion. */
  readonly #alpha: EtaleElement;

  constructor(readonly torsion: Torsion, given: QuarticTorsor, ctx: Context) {
    const { base } = torsion;
    const quartic = given.withForm(shears(base.order, given.form).find(([a]) => !base.order.isZero(a))!);
    const [alpha] = prepared(torsion, given).G;
    this.algebra = RootAlgebra.of(quartic, ctx);
    this.#alpha = alpha;
    const { S, scalars } = scalarsOf(base, 2, quartic.badPrimes(ctx), ctx);
    this.S = S;
    this.#scalars = scalars;
    this.searchPrimes = usablePrimes(base, S, 3, ctx).take(SEARCH_PRIME_COUNT).toArray();
  }

  /** E(K_v) / 2 acts on the classes of X - theta Z, and just the class of the quartic acts trivially. */
  #localDimension(place: PrimeIdeal, ctx: Context): number {
    const { torsion } = this;
    const ownClass = new EtaleClasses(torsion.primesAbove(place, ctx), 2).of(this.#alpha);
    return localQuotientDimension(torsion, place, ctx) - Number(ownClass.includes(1));
  }

  /** The conditions at a place on the exponents of the generators, each with its constant term last. */
  #finiteConditions(multiples: UnramifiedMultiples, place: PrimeIdeal, ctx: Context): number[][] {
    const { units, forms, cancelling } = multiples;
    ctx.stage(`the points of a quartic above ${place.p}`);
    const image = new QuarticImage(this.algebra, forms, place, this.#localDimension(place, ctx), ctx.fork());
    this.#images.set(place, image);
    const { classes, steps, points: [{ localClass }] } = image;
    const maps = units.map((group, j) => productClasses(group, classes.groups[j], ctx));
    const constant = combine(F2, [1, 1], [localClass, maps.flatMap((map, j) => map(cancelling[j]))]);
    return transpose([...generatorClasses(units, classes, ctx, maps), constant].map((c) => reduceBy(F2, steps, c)));
  }

  /** The images at the real places that have one above them in F. At the others there is no condition. */
  #realImages(forms: Matrix<Vector>, ctx: Context): RealImage[] {
    const { algebra } = this;
    const { torsor } = algebra;
    const { base } = torsor.curve;
    const under = algebra.realPlacesUnder(ctx);
    const points = (under.length === 0 ? [] : [...pointsBetweenRoots(base, torsor.form, ctx)]).map((point) => ({
      ofQuartic: realSigns(base.field, element(torsor.valueAt(point)), ctx),
      ofForm: algebra.signs(algebra.valueAt(forms, point), ctx),
    }));
    return [...new Set(under)].map((place) => {
      const above = (signs: readonly number[]): number[] => signs.filter((_, i) => under[i] === place);
      const [first, ...others] = points.filter(({ ofQuartic }) => ofQuartic[place] > 0).map(({ ofForm }) =>
        above(ofForm)
      );
      const steps = echelon(F2, [first.map(() => 1), ...others.map((signs) => combine(F2, [1, 1], [signs, first]))]);
      return { above, first, steps };
    });
  }

  /** The conditions at all the real places. */
  #realConditions({ units, forms, cancelling }: UnramifiedMultiples, ctx: Context): number[][] {
    const maps = units.map((group) => productSigns(group, ctx));
    const onGenerators = units.flatMap(({ generators }, j) =>
      generators.map(({ exponents }) =>
        units.flatMap(({ field }, i) => i === j ? maps[j](exponents) : tabulate(field.places.real, () => 0))
      )
    );
    const ofCancelling = maps.flatMap((map, j) => map(cancelling[j]));
    return this.#realImages(forms, ctx).flatMap(({ above, first, steps }) => {
      const constant = combine(F2, [1, 1], [first, above(ofCancelling)]);
      return transpose([...onGenerators.map(above), constant].map((c) => reduceBy(F2, steps, c)));
    });
  }

  /**
   * The primes under the places at which the covering of some u has no point. It must have good reduction outside S.
   */
  obstructions(forms: Matrix<Vector>, ctx: Context): bigint[] {
    const { algebra, S, torsion: { base } } = this;
    const misses = (steps: Echelon<number>, start: readonly number[]): boolean =>
      reduceBy(F2, steps, start).includes(1);
    const failsAt = (place: PrimeIdeal): boolean => {
      const { steps, points } = new QuarticImage(algebra, forms, place, this.#localDimension(place, ctx), ctx.fork());
      return misses(steps, points[0].localClass);
    };
    const ofQuartic = quarticObstructions(algebra.torsor, ctx);
    const finite = S.filter((p) => ofQuartic.includes(p) || base.placesAbove(p, ctx).some(failsAt));
    const failsOverR = ofQuartic.includes(REAL_PLACE) ||
      this.#realImages(forms, ctx).some(({ steps, first }) => misses(steps, first));
    return failsOverR ? [REAL_PLACE, ...finite] : finite;
  }

  /**
   * The everywhere locally soluble coverings, up to the sign of their maps. There are some just when the quartic is in
   * the kernel of Cassels' pairing; with `proveComplete`, that none is missing rests on no more than GRH.
   */
  *coverings(proveComplete: boolean, ctx: Context): Generator<TwoCovering> {
    const { algebra, S } = this;
    for (const field of algebra.fields) requireWithinReach(field, proveComplete, ctx);
    const units = algebra.fields.map((field) => new SUnits(field, 2, S, proveComplete, ctx));
    const linear = algebra.fields.map((field, j) => [field.one, field.neg(algebra.theta[j])]);
    const multiples = UnramifiedMultiples.of(units, linear, ctx);
    if (!multiples) return;
    const conditions = [
      ...this.torsion.base.placesOver(S, ctx).flatMap((place) => this.#finiteConditions(multiples, place, ctx)),
      ...this.#realConditions(multiples, ctx),
    ];
    const logs = scalarLogarithms(algebra, units, this.#scalars, ctx);
    const solutions = solutionsModuloScalars(F2, conditions, logs, MAX_DIMENSION);
    if (!solutions) return;
    for (const parts of multiples.expandAll(solutions.particular, solutions.variations, ctx)) {
      yield this.#coveringOf(parts, ctx);
    }
  }

  #coveringOf(expanded: readonly Expanded[], ctx: Context): TwoCovering {
    ctx.stage("the 4-coverings");
    const modulus = product(this.searchPrimes);
    const parts = expanded.map((part, j) => madeCoprime(this.algebra.fields[j], 2, part, modulus, ctx));
    return { forms: parts.map(({ form }) => form), ideals: parts.map(({ basis }) => basis) };
  }

  /** The valuations of z at the primes above a place, for some local points of a covering. */
  #samplesAt(image: QuarticImage, { forms }: TwoCovering, ctx: Context): number[][] {
    const { algebra } = this;
    const { place, classes, scalars, points } = image;
    const valueAt = ({ point }: ClassedPoint): EtaleElement => algebra.valueAt(forms, point);
    // The class of u differs from that of the first multiple by a constant.
    const wanted = combine(F2, [1, 1], [points[0].localClass, reduceBy(F2, scalars, classes.of(valueAt(points[0])))]);
    const lifts = ({ localClass }: ClassedPoint): boolean => localClass.every((c, i) => c === wanted[i]);
    const lifting = (): ClassedPoint[] => points.filter(lifts);
    // With few components, a rational point is seldom near a root. So a point in general position stands for it.
    const general = (): ClassedPoint[] => lifting().filter(({ isGeneral }) => isGeneral);
    for (let i = 0; image.depth <= 1 && i < GENERAL_TRIES && general().length === 0; i++) image.draw(ctx, true);
    while (lifting().length < (image.depth > 1 ? SAMPLES : 1)) image.draw(ctx);
    const samples = image.depth <= 1 && general().length > 0 ? general() : lifting();
    const ramification = algebra.primesAbove(place, ctx).flat().map(({ e }) => e / place.e);
    return samples.slice(0, 2 * SAMPLES).map((lifted) => {
      const value = valueAt(lifted).flatMap(({ num }) => num);
      const valuations = algebra.valuationsAbove(place, value, ctx).flat().map(({ v }) => v);
      const scaling = Number(valuations.some((v) => v % 2 === 1));
      return valuations.map((v, i) => (v + scaling * ramification[i]) / 2);
    });
  }

  /** At each bad place, such valuations for one of its coverings. */
  samples(covering: TwoCovering, ctx: Context): Map<PrimeIdeal, number[][]> {
    return new Map([...this.#images].map(([place, image]) => [place, this.#samplesAt(image, covering, ctx)]));
  }
}
