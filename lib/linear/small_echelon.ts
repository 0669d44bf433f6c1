import { invSmall, modSmall } from "../arith/small.ts";

/** The work is done here, because a typed array costs as much to make as a small matrix does to reduce. */
let room = new Float64Array(1024);

/** The reduced row echelon form modulo a prime below SMALL_LIMIT: `echelon`, with the inner loop on doubles. */
export function smallEchelon(m: readonly (readonly number[])[], p: number): { rows: number[][]; pivots: number[] } {
  const height = m.length;
  const width = m[0]?.length ?? 0;
  if (room.length < height * width) room = new Float64Array(2 * height * width);
  const store = room;
  const pivots: number[] = [];
  const at: number[] = [];
  for (let i = 0; i < height; i++) {
    at.push(i * width);
    for (let j = 0; j < width; j++) store[i * width + j] = m[i][j];
  }
  // Each step adds less than p^2 to an entry. While that stays exact, entries are reduced only when they are read.
  const lazy = Math.min(height, width) * p * p < 2 ** 51;
  for (let column = 0; column < width && pivots.length < height; column++) {
    const top = pivots.length;
    let best = top;
    while (best < height && modSmall(store[at[best] + column], p) === 0) best++;
    if (best === height) continue;
    const pivot = at[best];
    const scale = invSmall(modSmall(store[pivot + column], p), p);
    at[best] = at[top];
    at[top] = pivot;
    for (let j = column; j < width; j++) store[pivot + j] = modSmall(modSmall(store[pivot + j], p) * scale, p);
    for (let i = 0; i < height; i++) {
      const row = at[i];
      const c = i === top ? 0 : modSmall(store[row + column], p);
      if (c === 0) continue;
      for (let j = column; j < width; j++) store[row + j] -= c * store[pivot + j];
      if (!lazy) {
        for (let j = column; j < width; j++) store[row + j] = modSmall(store[row + j], p);
      }
    }
    pivots.push(column);
  }
  const rows = pivots.map((_, i) => {
    const row: number[] = [];
    for (let j = 0; j < width; j++) row.push(modSmall(store[at[i] + j], p) | 0);
    return row;
  });
  return { rows, pivots };
}
