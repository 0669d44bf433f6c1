// From a Selmer class to a plane cubic, by trivialising its obstruction algebra over the base field.
import { AlgebraOverField } from "../algebra/field_order.ts";
import { minimalLeftIdealOver } from "../algebra/left_ideal.ts";
import { RationalOrder } from "../algebra/rational_order.ts";
import { StructureAlgebra } from "../algebra/structure.ts";
import { SmallField } from "../arith/finite_field.ts";
import { log2, maxAbs, sortedSet } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { divide, equal, power, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Form, FormRing } from "../cubic/form.ts";
import { type BaseCubic, cubicInvariants } from "../cubic/invariants.ts";
import { minimise, minimisingChange } from "../cubic/minimise.ts";
import { reduce } from "../cubic/reduce.ts";
import type { Curve } from "../curve/curve.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { check } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import { clearingFactor } from "../field/ideal.ts";
import type { NumberField } from "../field/number_field.ts";
import type { Table } from "../field/order.ts";
import { inOwnSpan } from "../field/place_metric.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { embedVector } from "../linear/lll.ts";
import { adjugate3, applyTo, det3, identity, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { freeBasis } from "../local/free_basis.ts";
import { compatibleRoots } from "./compatible_roots.ts";
import { ObstructionOrder } from "./obstruction_order.ts";
import type { Representative } from "./selmer.ts";
import { Torsor } from "./torsor.ts";
import { conjugateAll, translationDeterminant, translations, weierstrassCubic } from "./translation.ts";

/** The first precision has this many bits, beyond those that the sizes of the class and the curve ask for. */
const SPARE_BITS = 128;

/** The precision is doubled at most this many times. Needing more would show a fault in the code. */
const MAX_DOUBLINGS = 7;

/** A cubic and a change of coordinates that leads to it. */
interface BaseModel {
  readonly cubic: BaseCubic;
  readonly change: Matrix<Vector>;
  /** The covariant inner product, if it came with the model. */
  readonly metric?: readonly Float64Array[];
}

/** What depends on the base field: over Q every lattice is free, and the work is in plain integers. */
interface Arithmetic {
  /** A basis over K of a minimal left ideal, in coordinates on the basis of the algebra. */
  leftIdeal(table: Table<Element>, frame: Frame, matrices: Matrix<bigint>): Matrix<Vector>;
  /** A minimal and reduced model of num / den, which has the invariants of E and comes from that ideal. */
  polish(num: BaseCubic, den: Vector, ideal: Matrix<Vector>): BaseModel | undefined;
}

function overQ(order: ObstructionOrder, ctx: Context): Arithmetic {
  const primes = order.torsion.model.descentPrimes(ctx);
  return {
    leftIdeal(table) {
      const maximal = new RationalOrder(table.map((rows) => mapMatrix(rows, ({ num }) => num[0])));
      for (const p of primes) check(maximal.maximiseAt(p, ctx) === 0, `the obstruction algebra is split at ${p}`);
      return maximal.minimalLeftIdeal(order.embedding(ctx), ctx).map(asIntegersOfQ);
    },
    polish(num) {
      const { cubic, change } = reduce(minimise(num.flat(), ctx, primes), ctx);
      return { cubic: asIntegersOfQ(cubic), change: change.map(asIntegersOfQ) };
    },
  };
}

/** The integral multiple of least norm of a cubic with the invariants of E, with the multiplier that a Torsor takes. */
function integralMultipleOf(model: Curve, cubic: Form<Element>, ctx: Context): BaseCubic {
  const { field } = model.base;
  const factor = clearingFactor(field, cubic, ctx);
  const isUnit = cubic.every(({ den }) => den === 1n) && factor.den === 1n;
  const u = isUnit ? field.one : factor;
  const [c4, c6] = ([[model.c4, 4], [model.c6, 6]] as const).map(([c, k]) => field.mul(element(c), power(field, u, k)));
  const [first] = model.scalesTo(c4, c6, ctx);
  return cubic.map((c) => field.mul(c, first).num);
}

function overField(order: ObstructionOrder, ctx: Context): Arithmetic {
  const { base, model } = order.torsion;
  const { field } = base;
  const primes = model.descentPrimes(ctx);
  const embedding = order.embedding(ctx);
  const scalars = identity(ZZ, base.degree);
  return {
    leftIdeal(table, { place }, matrices) {
      const A = new AlgebraOverField(field, StructureAlgebra.overField(field, table)!, {
        spanning: order.spanning,
        primes,
      });
      const F = new SmallField(Number(place.prime.l));
      const reduced = matrices.flatMap((flat) => scalars.map((c) => flat.map((x) => F.from(x * place.image(c)))));
      return mapMatrix(minimalLeftIdealOver(A, embedding, { field: F, matrices: reduced }, ctx), ({ num }) => num);
    },
    polish(num, den, ideal) {
      const found = cubicInvariants(field, num.map((c) => element(c)));
      const invariants = { c4: found.c4.num, c6: found.c6.num, discriminant: found.discriminant.num };
      const expected = base.order.mul(model.discriminant, power<Vector>(base.order, den, 12));
      if (!equal<Vector>(base.order, invariants.discriminant, expected)) return undefined;

      const places = base.placesOver(sortedSet([...primes, ...base.primesUnder(den, ctx)]), ctx);
      const metric = ideal.flatMap((v) =>
        scalars.map((c) => embedVector(v.flatMap((x) => base.order.mul(c, x)), embedding))
      );
      const minimal = places.map((place) => ({ place, columns: minimisingChange(num, invariants, place, ctx) }));
      const change = freeBasis(base, minimal, metric, ctx);
      const divisor = field.inv(element(base.order.mul(den, det3<Vector>(base.order, change))));
      const moved = new FormRing<Vector>(base.order).substitute(num, change).map((c) => field.mul(element(c), divisor));
      const basis = transpose(change).flatMap((column) => base.multiplesOf(column.flat()));
      return {
        cubic: integralMultipleOf(model, moved, ctx),
        change,
        metric: inOwnSpan(basis.map((v) => embedVector(v, metric))),
      };
    },
  };
}

/**
 * The matrix G for which W(G v) / det G is the cubic of a minimal left ideal. The ideal consists of matrices with one
 * row space, so its basis acts on a vector to give the columns of G.
 */
function basisOfIdeal(
  { ring, place }: Frame,
  ideal: Matrix<Vector>,
  matrices: Matrix<bigint>,
  ctx: Context,
): bigint[][] {
  const members = multiplyIntegers(mapMatrix(ideal, (c) => place.image(c)), matrices);
  const v = tabulate(3, () => ring.random(ctx));
  return transpose(members.map((flat) => applyTo(ring, chunks(flat.map((x) => ring.from(x)), 3), v)));
}

function isSameTable(field: NumberField, a: Table<Element>, b: Table<Element>): boolean {
  return a.every((rows, i) => rows.every((row, j) => row.every((c, k) => equal(field, c, b[i][j][k]))));
}

/**
 * A minimised and reduced cubic whose class is that of `eta`. The last step proves this: the translation by -T on the
 * cubic is a matrix over L with determinant exactly alpha.
 */
export function covering(torsion: Torsion, eta: Representative, ctx: Context): Torsor {
  const { base, model } = torsion;
  const order = new ObstructionOrder(torsion, eta);
  const arithmetic = base.isQ ? overQ(order, ctx) : overField(order, ctx);
  const size = Math.max(...eta.alpha.map(({ num }) => log2(maxAbs(num))));

  // A higher precision nearly always finds the same structure constants, and then the same ideal serves.
  let last: { table: Table<Element>; ideal: Matrix<Vector> } | undefined;
  for (let bits = Math.ceil(SPARE_BITS + 2 * size + base.bits([model.discriminant]) / 2), tries = 0;; bits *= 2) {
    check(tries++ < MAX_DOUBLINGS, "the obstruction algebra of a Selmer class gives a plane cubic");
    ctx.stage("a plane cubic");
    const { frame, gamma } = compatibleRoots(torsion, eta.alpha, bits, ctx)!;
    const { ring, place } = frame;
    const M = translations(frame);
    const matrices = order.matrices(frame, gamma, M);
    const table = order.table(frame, matrices);
    if (!table) continue;
    if (!last || !isSameTable(base.field, last.table, table)) {
      last = { table, ideal: arithmetic.leftIdeal(table, frame, matrices) };
    }
    const { ideal } = last;

    const G = basisOfIdeal(frame, ideal, matrices, ctx);
    if (det3(ring, G) % ring.p === 0n) continue;
    const forms = new FormRing(ring);
    const scaled = forms.scale(forms.substitute(weierstrassCubic(frame.short, ring), G), ring.inv(det3(ring, G)));
    const rough = place.reconstruct(scaled, ctx);
    const polished = rough && arithmetic.polish(rough.num, rough.den, ideal);
    if (!polished) continue;

    const toCubic = adjugate3(ring, multiply(ring, G, mapMatrix(polished.change, (x) => place.image(x))));
    const alpha = translationDeterminant(frame, polished.cubic, conjugateAll(ring, M, toCubic), gamma, ctx);
    if (!alpha) continue;
    const torsor = new Torsor(torsion, polished.cubic, ctx, polished.metric);
    const { cubic, change } = polished;
    const expected = forms.substitute(scaled, mapMatrix(change, (x) => place.image(x)));
    const factor = divide(ring, place.imageOf(torsor.multiplier), place.image(det3<Vector>(base.order, change)));
    check(
      cubic.every((c, i) => place.image(c) === ring.mul(factor, expected[i])),
      "the minimised cubic has the sign of the torsor",
    );
    check(
      alpha.every((a, j) => equal(torsion.fields[j], a, eta.alpha[j])),
      "the cubic has the class that it was made from",
    );
    return torsor;
  }
}
