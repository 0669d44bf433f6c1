import type { Context } from "../context.ts";
import { innerProduct } from "../linear/lll.ts";

/** A lattice vector: its image as matrices, and its coordinates on the reduced basis. */
interface Candidate {
  readonly image: Float64Array;
  readonly coordinates: Float64Array;
  readonly norm: number;
}

/** The number of short vectors that are kept. */
const POOL = 1500;

/** Whether the matrix at the first place has determinant 0, as far as doubles show. */
function looksSingular(v: Float64Array, norm: number, real: boolean): boolean {
  const step = real ? 1 : 2;
  const re = (i: number): number => v[step * i];
  const im = (i: number): number => real ? 0 : v[2 * i + 1];
  let x = 0;
  let y = 0;
  for (let j = 0; j < 3; j++) {
    const a = 3 + (j + 1) % 3;
    const b = 6 + (j + 2) % 3;
    const c = 3 + (j + 2) % 3;
    const d = 6 + (j + 1) % 3;
    const minorRe = re(a) * re(b) - im(a) * im(b) - re(c) * re(d) + im(c) * im(d);
    const minorIm = re(a) * im(b) + im(a) * re(b) - re(c) * im(d) - im(c) * re(d);
    x += re(j) * minorRe - im(j) * minorIm;
    y += re(j) * minorIm + im(j) * minorRe;
  }
  return x * x + y * y < 1e-24 * norm * norm * norm;
}

/**
 * The coordinates of lattice vectors that look singular. Short vectors are the likeliest, so a pool of them is kept,
 * and improved by a sieve: the sums and differences of its members are all tested, and the short ones join it.
 */
export function* singularVectors(
  basis: readonly Float64Array[],
  real: boolean,
  pairs: number,
  ctx: Context,
): Generator<Float64Array> {
  const n = basis.length;
  const head = new Float64Array(real ? 9 : 18);
  const hashing = Float64Array.from(basis, () => ctx.below(2 ** 36));
  let pool: Candidate[] = basis.map((image, i) => ({
    image,
    coordinates: new Float64Array(n).fill(1, i, i + 1),
    norm: innerProduct(image, image),
  }));
  const seen = new Set([0, ...hashing]);
  for (const { image, coordinates, norm } of pool) {
    if (looksSingular(image, norm, real)) yield coordinates;
  }
  for (let fresh = new Set(pool); pairs > 0 && fresh.size > 0;) {
    const found: Candidate[] = [];
    let threshold = pool.length < POOL ? Infinity : pool[POOL - 1].norm;
    for (const a of fresh) {
      ctx.poll();
      fresh.delete(a);
      pairs -= pool.length;
      if (pairs < 0) return;
      for (const b of pool) {
        if (a === b || fresh.has(b)) continue;
        const product = innerProduct(a.image, b.image);
        const sign = product > 0 ? -1 : 1;
        const norm = a.norm + b.norm - 2 * Math.abs(product);
        for (let i = 0; i < head.length; i++) head[i] = a.image[i] + sign * b.image[i];
        const singular = looksSingular(head, norm, real);
        if (norm >= threshold && !singular) continue;
        const coordinates = a.coordinates.map((c, i) => c + sign * b.coordinates[i]);
        const hash = Math.abs(innerProduct(coordinates, hashing));
        if (seen.has(hash)) continue;
        seen.add(hash);
        if (singular) yield coordinates;
        found.push({ image: a.image.map((c, i) => c + sign * b.image[i]), coordinates, norm });
        if (found.length === 2 * POOL) threshold = found.sort((x, y) => x.norm - y.norm).splice(POOL)[0].norm;
      }
    }
    pool = [...pool, ...found].sort((x, y) => x.norm - y.norm).slice(0, POOL);
    fresh = new Set(pool).intersection(new Set(found));
  }
}
