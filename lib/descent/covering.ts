// From a Selmer class to a plane cubic, by trivialising its obstruction algebra over Q.
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { bitLength, centred, log2, maxAbs, reconstruct } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import { equal } from "../arith/ring.ts";
import { combineIntegers, multiplyIntegers } from "../linear/integer_matrix.ts";
import {
  adjugate3,
  applyTo,
  det3,
  identity,
  inverse,
  mapMatrix,
  type Matrix,
  multiply,
  transpose,
} from "../linear/matrix.ts";
import { element } from "../field/algebra.ts";
import type { Table } from "../field/order.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { FormRing } from "../cubic/form.ts";
import { type Cubic, smoothInvariants } from "../cubic/invariants.ts";
import { minimise } from "../cubic/minimise.ts";
import { reduce } from "../cubic/reduce.ts";
import { RationalOrder } from "../algebra/rational_order.ts";
import { compatibleRoots } from "./compatible_roots.ts";
import type { Representative } from "./selmer.ts";
import { conjugateAll, translationDeterminant, translations, weierstrassCubic } from "./translation.ts";

/** The matrices 1 and sum_T c(T) gamma(T) M_T, flattened, for c in the bases of the ideals. They span an order. */
function orderBasis(
  { ring, algebra }: Frame,
  { ideals }: Representative,
  gamma: readonly bigint[],
  M: readonly Matrix<bigint>[],
): bigint[][] {
  const flat = M.map((matrix, t) => matrix.flat().map((x) => ring.mul(x, gamma[t])));
  const coefficients = ideals.flatMap(({ num, den }, j) => num.map((c) => algebra.valuesInField(j, element(c, den))));
  return [flat[0], ...mapMatrix(multiplyIntegers(coefficients, flat), (x) => x % ring.size)];
}

/** The embedding of that basis under which the squared length is the sum of |c(T) gamma(T)|^2. */
function orderEmbedding(torsion: Torsion, { alpha, ideals }: Representative, ctx: Context): Float64Array[] {
  const embedding = [new Float64Array(9).fill(1, 0, 1)];
  torsion.fields.forEach(({ places }, j) => {
    const { num, den } = ideals[j];
    const start = embedding.length;
    const weights = places.logs(alpha[j].num, ctx).map((l) => l / 3 - log2(den));
    for (const image of places.scaledImages(num, weights, ctx)) {
      embedding.push(new Float64Array(9));
      embedding.at(-1)!.set(image, start);
    }
  });
  return embedding;
}

/** The integer structure constants of a basis of 3 x 3 matrices modulo l^k, if the precision shows them. */
function structureConstants({ ring }: Frame, basis: Matrix<bigint>): Table<bigint> | undefined {
  const dual = inverse(ring, basis);
  const square = basis.map((flat) => chunks(flat, 3));
  if (!dual) return undefined;
  const table = square.map((a) =>
    square.map((b) => combineIntegers(multiplyIntegers(a, b).flat(), dual).map((x) => centred(x, ring.size)))
  );
  return bitLength(maxAbs(table.flat(2))) + 24 < bitLength(ring.size) ? table : undefined;
}

/**
 * A minimised and reduced cubic with the invariants of the curve, whose class is that of `eta`. The last
 * step proves this: the translation by -T on the cubic is a matrix over L with determinant exactly alpha.
 */
export function covering(torsion: Torsion, eta: Representative, ctx: Context): Cubic {
  const { curve } = torsion;
  const primes = curve.descentPrimes(ctx);
  const embedding = orderEmbedding(torsion, eta, ctx);
  const size = Math.max(...eta.alpha.map(({ num }) => log2(maxAbs(num))));
  for (let bits = Math.ceil(128 + 2 * size + log2(curve.discriminant) / 2), tries = 0;; bits *= 2) {
    check(tries++ < 7, "the obstruction algebra of a Selmer class gives a plane cubic");
    ctx.stage("a plane cubic");
    const { frame, gamma } = compatibleRoots(torsion, eta.alpha, bits, ctx)!;
    const { ring } = frame;
    const M = translations(curve, frame);
    const basis = orderBasis(frame, eta, gamma, M);
    const table = structureConstants(frame, basis);
    if (!table) continue;
    const order = new RationalOrder(table);
    for (const p of primes) check(order.maximiseAt(p, ctx) === 0, `the obstruction algebra is split at ${p}`);

    // The left ideal consists of matrices with one row space, so its basis acts on a vector to give the basis G.
    const ideal = multiplyIntegers(multiplyIntegers(order.minimalLeftIdeal(embedding, ctx), order.num), basis);
    const v = identity(ring, 3).map(() => ring.random(ctx));
    const G = transpose(
      ideal.map((flat) => applyTo(ring, chunks(flat.map((x) => ring.from(x)), 3), v)),
    );
    if (det3(ring, G) % ring.p === 0n) continue;
    const forms = new FormRing(ring);
    const scaled = forms.scale(forms.substitute(weierstrassCubic(curve, ring), G), ring.inv(det3(ring, G)));
    const rough = reconstruct(scaled, ring.size);
    if (!rough) continue;
    const { cubic, change } = reduce(minimise(rough.num, ctx, primes), ctx);

    const toCubic = adjugate3(ring, multiply(ring, G, mapMatrix(change, (x) => ring.from(x))));
    const alpha = translationDeterminant(frame, cubic, conjugateAll(ring, M, toCubic), gamma);
    if (!alpha) continue;
    const { c4, c6 } = smoothInvariants(cubic);
    check(c4 === curve.c4 && c6 === curve.c6, "the minimised cubic has the invariants of the curve");
    check(
      alpha.every((a, j) => equal(torsion.fields[j], a, eta.alpha[j])),
      "the cubic has the class that it was made from",
    );
    return cubic;
  }
}
