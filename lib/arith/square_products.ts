// Subsets of some factored numbers whose products are squares, by elimination over F_2 on packed bits.
import type { Context } from "../context.ts";
import { tabulate } from "./list.ts";

const WORD = 32;

/** Each number is the list of its factors, as positions below `width`. Each subset is a list of positions of numbers. */
export function* squareProducts(
  numbers: readonly (readonly number[])[],
  width: number,
  ctx: Context,
): Generator<number[]> {
  // A row has a bit for each factor, and then a bit for each number that went into it.
  const factorWords = Math.ceil(width / WORD);
  const words = factorWords + Math.ceil(numbers.length / WORD);
  const pivots: Int32Array[] = [];
  const flip = (row: Int32Array, bit: number): number => row[Math.floor(bit / WORD)] ^= 1 << bit % WORD;
  const has = (row: Int32Array, bit: number): boolean => (row[Math.floor(bit / WORD)] >>> bit % WORD & 1) === 1;

  for (const [index, factors] of numbers.entries()) {
    ctx.poll();
    const row = new Int32Array(words);
    for (const factor of factors) flip(row, factor);
    flip(row, factorWords * WORD + index);
    // The large factors are rare, so they are eliminated first.
    let column = width - 1;
    for (; column >= 0; column--) {
      if (!has(row, column)) continue;
      const pivot = pivots[column];
      if (!pivot) break;
      for (let i = 0; i < words; i++) row[i] ^= pivot[i];
    }
    if (column >= 0) pivots[column] = row;
    else yield tabulate(index + 1, (i) => i).filter((i) => has(row, factorWords * WORD + i));
  }
}
