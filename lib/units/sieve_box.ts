// A box of lattice points, held as two halves whose sums are its points.
import { newDoubles } from "../arith/arrays.ts";
import { modSmall } from "../arith/small.ts";

/** Half of a box of coefficients: coordinate axes[i] runs over sizes[i] values from lows[i]. */
export interface HalfBox {
  readonly axes: number[];
  readonly sizes: number[];
  readonly lows: number[];
  count: number;
}

/**
 * A box of about `volume` short combinations, cut in two. The coefficient at `positive` is at least 1: that removes
 * the symmetry x -> -x, and keeps the search out of the span of the vectors before it.
 */
export function chooseBox(lengths: readonly number[], volume: number, positive: number): [HalfBox, HalfBox] {
  const sizes = lengths.map(() => 1);
  for (let total = 1; total < volume && lengths.length > 1;) {
    const costs = sizes.map((size, i) => (i === positive ? 2 * size + 2 : size + 1) * lengths[i]);
    const i = costs.indexOf(Math.min(...costs));
    total = total / sizes[i] * ++sizes[i];
  }
  const halves: [HalfBox, HalfBox] = [{ axes: [], sizes: [], lows: [], count: 1 }, {
    axes: [],
    sizes: [],
    lows: [],
    count: 1,
  }];
  for (const i of sizes.map((_, i) => i).sort((a, b) => sizes[b] - sizes[a])) {
    const half = halves[halves[0].count <= halves[1].count ? 0 : 1];
    half.axes.push(i);
    half.sizes.push(sizes[i]);
    half.lows.push(i === positive ? 1 : -((sizes[i] - 1) >> 1));
    half.count *= sizes[i];
  }
  return halves;
}

/** Writes the coefficients of point `index` of a half box. */
export function decode(half: HalfBox, index: number, coefficients: number[]): number[] {
  half.axes.forEach((axis, i) => {
    coefficients[axis] = half.lows[i] + index % half.sizes[i];
    index = Math.floor(index / half.sizes[i]);
  });
  return coefficients;
}

/** The Minkowski images of all points of a half box, one after another. */
export function halfImages(half: HalfBox, images: readonly Float64Array[]): Float64Array {
  const n = images.length;
  const out = newDoubles(half.count * n);
  half.axes.forEach((axis, i) => images[axis].forEach((x, t) => out[t] += half.lows[i] * x));
  for (let i = 0, filled = n; i < half.axes.length; filled *= half.sizes[i++]) {
    const step = images[half.axes[i]];
    for (let at = filled; at < filled * half.sizes[i]; at++) out[at] = out[at - filled] + step[at % n];
  }
  return out;
}

/** The residues modulo p of all points of a half box, from those of the basis. */
export function halfResidues(half: HalfBox, residues: Int32Array, p: number, out: Int32Array): void {
  const { axes, sizes, lows } = half;
  let corner = 0;
  for (let i = 0; i < axes.length; i++) corner += lows[i] * residues[axes[i]];
  out[0] = modSmall(corner, p);
  for (let i = 0, filled = 1; i < axes.length; filled *= sizes[i++]) {
    const step = residues[axes[i]] - p;
    const end = filled * sizes[i];
    for (let at = filled; at < end; at++) {
      const r = out[at - filled] + step;
      out[at] = r + (r >> 31 & p);
    }
  }
}
