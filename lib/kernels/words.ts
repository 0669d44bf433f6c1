// Sums of rows over F_2 and F_3 that are packed into words.
import { startMachine } from "./machine.ts";

/** Words, and sums of runs of them. Positions and counts are multiples of 4. */
export interface Words {
  readonly words: Int32Array;
  /** Adds a row over F_2 to another. */
  addBinary(target: number, source: number, count: number): void;
  /** Adds a row over F_3 to another. Each is a plane of bits for its entries 1, and one for its entries 2. */
  addTernary(ones: number, twos: number, otherOnes: number, otherTwos: number, count: number): void;
}

/** The reference. */
export class PlainWords implements Words {
  readonly words: Int32Array;

  constructor(size: number) {
    this.words = new Int32Array(size);
  }

  addBinary(target: number, source: number, count: number): void {
    const { words } = this;
    for (let i = 0; i < count; i++) words[target + i] ^= words[source + i];
  }

  addTernary(ones: number, twos: number, otherOnes: number, otherTwos: number, count: number): void {
    const { words } = this;
    for (let i = 0; i < count; i++) {
      const x1 = words[ones + i];
      const x2 = words[twos + i];
      const y1 = words[otherOnes + i];
      const y2 = words[otherTwos + i];
      const mixed = (x1 | y2) ^ (x2 | y1);
      words[ones + i] = (x2 | y2) ^ mixed;
      words[twos + i] = (x1 | y1) ^ mixed;
    }
  }
}

/** The same with SIMD, where the runtime has it. */
export function simdWords(size: number): Words | undefined {
  const machine = startMachine(Int32Array.BYTES_PER_ELEMENT * size);
  if (!machine) return undefined;
  const { addBinary, addTernary } = machine.run;
  return { words: new Int32Array(machine.buffer, 0, size), addBinary, addTernary };
}

/** Below this many words, an instance of the module costs more than it saves. */
const FEWEST_FOR_SIMD = 1 << 15;

/** So many words of zeros, with the faster of the two kernels. */
export function fastestWords(size: number): Words {
  return (size >= FEWEST_FOR_SIMD ? simdWords(size) : undefined) ?? new PlainWords(size);
}
