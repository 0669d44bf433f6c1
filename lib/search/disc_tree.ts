// The inner loop of the p-adic lattice search.
//
// The points of a curve in P^(n-1) that reduce to one point modulo p form a disc z_0 + z_1 s + z_2 s^2 + ..., with s in
// p Z_p. They lie in the lattice spanned by z_0, p z_1, p^2 z_2, ... With a disc at each of several primes, they lie in
// the intersection of those lattices, where a rational point of small height is an unusually short vector. The choices
// of discs form a tree. Each lattice is reduced from that of its parent, so every step fits in doubles.
//
// Over a field of degree d the lattices have rank n d. A disc belongs to a place of degree 1, and its lattice also
// holds all the vectors that vanish at that place.
import { check } from "../errors.ts";
import type { Context, SharedWork } from "../context.ts";
import { content } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { identity, type Matrix, transpose } from "../linear/matrix.ts";
import { SmallLattice } from "../linear/small_lattice.ts";
import { invertWords, multiplyRow, normaliseRow, subtractRow, toWords } from "../linear/word_modulus.ts";

/** The discs of a curve at one prime. */
export interface Discs {
  readonly p: number;
  /** The lattices contain p^depth Z^n. */
  readonly depth: number;
  /** Row i of each disc is multiplied by p^exponents[i]. They never fall, and are below the depth. */
  readonly exponents: readonly number[];
  /**
   * For each disc, any vectors that vanish and then z_0, ..., z_(depth - 1), modulo p^depth. They are independent
   * modulo p.
   */
  readonly rows: readonly Int32Array[];
}

/** A form that vanishes on the curve, modulo a prime below 2^26. It is a polynomial in a few linear forms. */
export interface QuickTest {
  readonly prime: number;
  /** For each linear form, its coefficients. */
  readonly linearForms: Matrix<bigint>;
  /** Each term is a coefficient, and the positions of its factors among the linear forms. */
  readonly terms: Matrix<number>;
}

/** One search, as data that can be copied to another thread. */
export interface TreeData {
  /** The image in Euclidean space of each unit vector of Z^n. */
  readonly metric: readonly Float64Array[];
  /** The discs at each level of the tree, from the root to the leaves. */
  readonly levels: readonly Discs[];
  /** Vectors up to this length are tested. */
  readonly radius: number;
  /** The steps of the enumeration after which a lattice counts as crowded. */
  readonly crowd: number;
  readonly test: QuickTest;
}

/** A run of the nodes just above the leaves, in the order of their digits. */
export interface TreeJob {
  readonly first: number;
  readonly count: number;
}

/** What a job finds. */
export interface TreeFinds {
  /** The vectors that passed the quick test. */
  readonly vectors: Vector[];
  /** The two shortest vectors of each lattice that had too many within the radius to test them all. */
  readonly crowded: Vector[][];
}

/** A reduced lattice in the tree. */
class TreeNode {
  /** The images of its basis, row after row. */
  readonly images: Float64Array;
  #inverse?: Int32Array;

  constructor(readonly basis: Matrix<bigint>, metric: readonly Float64Array[]) {
    const n = basis.length;
    this.images = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < n; k++) {
        const c = Number(basis[i][k]);
        for (let t = 0; t < n; t++) this.images[i * n + t] += c * metric[k][t];
      }
    }
  }

  /** The inverse of its basis, modulo the prime power of its children's discs. */
  inverse({ p, depth }: Discs): Int32Array {
    this.#inverse ??= invertWords(toWords(this.basis, p ** depth), this.basis.length, p, p ** depth);
    return this.#inverse;
  }

  /** The integer vector with given coordinates on its basis. */
  vector(coordinates: Float64Array): bigint[] {
    return combineIntegers(Array.from(coordinates, BigInt), this.basis);
  }
}

/** Runs the jobs of one search. */
export class DiscTree {
  readonly #n: number;
  readonly #lattice: SmallLattice;
  readonly #words: Int32Array;
  readonly #isPivot: Uint8Array;
  /** For each level, the powers of its prime. */
  readonly #powers: number[][];
  /** The nodes on the way to the latest one, from the root, and the digits that lead to them. */
  readonly #path: TreeNode[];
  readonly #digits: number[] = [];

  constructor(readonly data: TreeData) {
    const n = data.metric.length;
    this.#n = n;
    this.#lattice = new SmallLattice(n);
    this.#words = new Int32Array(n * n);
    this.#isPivot = new Uint8Array(n);
    this.#powers = data.levels.map(({ p, depth }) => tabulate(depth + 1, (k) => p ** k));
    this.#path = [new TreeNode(identity(ZZ, n), data.metric)];
  }

  /** Reduces the part of a node's lattice that lies in the lattice of a disc, in coordinates on the node's basis. */
  #reduceChild(parent: TreeNode, level: number, disc: number): void {
    const n = this.#n;
    const words = this.#words;
    const { basis } = this.#lattice;
    const discs = this.data.levels[level];
    const { p, depth, exponents } = discs;
    const count = exponents.length;
    const powers = this.#powers[level];
    const inverse = parent.inverse(discs);
    // A row that will be multiplied by p^e matters only modulo p^(depth - e).
    for (let i = 0; i < count; i++) multiplyRow(words, discs.rows[disc], inverse, i, n, powers[depth - exponents[i]]);
    // Hermite normal form, with the larger powers of p first. Gram-Schmidt is stable on such a basis.
    this.#isPivot.fill(0);
    for (let i = 0; i < count; i++) {
      let pivot = n - 1;
      while (pivot >= 0 && words[i * n + pivot] % p === 0) pivot--;
      check(pivot >= 0, "the derivatives at a point of a disc are independent");
      this.#isPivot[pivot] = 1;
      normaliseRow(words, i * n, n, pivot, powers[depth - exponents[i]]);
      for (let k = 0; k < count; k++) {
        if (k === i) continue;
        const entry = words[k * n + pivot];
        // Row i is in the lattice only with its power of p, so it can reduce an earlier row but not always clear it.
        const step = k > i ? 1 : powers[exponents[i] - exponents[k]];
        subtractRow(words, k * n, i * n, n, step * Math.round(entry / step), powers[depth - exponents[k]]);
      }
    }
    for (let i = 0; i < count; i++) {
      for (let t = 0; t < n; t++) basis[(n - 1 - i) * n + t] = powers[exponents[i]] * words[i * n + t];
    }
    basis.fill(0, 0, (n - count) * n);
    for (let column = 0, row = 0; column < n; column++) {
      if (this.#isPivot[column] === 0) basis[row++ * n + column] = powers[depth];
    }
    this.#lattice.reduce(parent.images);
  }

  /** The first rows of the reduced lattice, as integer vectors. */
  #shortest(parent: TreeNode, count: number): bigint[][] {
    const n = this.#n;
    return tabulate(count, (i) => parent.vector(this.#lattice.basis.subarray(i * n, i * n + n)));
  }

  /** The node just above the leaves with a given number. The nodes that it shares with the latest one are kept. */
  #twig(index: number): TreeNode {
    const { levels, metric } = this.data;
    const digits: number[] = [];
    for (let level = levels.length - 2; level >= 0; level--) {
      digits[level] = index % levels[level].rows.length;
      index = Math.floor(index / levels[level].rows.length);
    }
    digits.forEach((digit, level) => {
      if (this.#digits[level] === digit) return;
      this.#digits.length = level;
      this.#digits.push(digit);
      this.#reduceChild(this.#path[level], level, digit);
      this.#path[level + 1] = new TreeNode(this.#shortest(this.#path[level], this.#n), metric);
    });
    return this.#path[digits.length];
  }

  /** The quick test, on coordinates in the basis of a node. */
  #quickTest(node: TreeNode): (coordinates: Float64Array) => boolean {
    const n = this.#n;
    const { prime, linearForms, terms } = this.data.test;
    const forms = toWords(multiplyIntegers(linearForms, transpose(node.basis)), prime);
    const values = new Float64Array(linearForms.length);
    return (coordinates) => {
      for (let k = 0; k < values.length; k++) {
        let total = 0;
        for (let t = 0; t < n; t++) total += modSmall(modSmall(coordinates[t], prime) * forms[k * n + t], prime);
        values[k] = modSmall(total, prime);
      }
      let total = 0;
      for (const term of terms) {
        let product = term[0];
        for (let k = 1; k < term.length; k++) product = modSmall(product * values[term[k]], prime);
        total += product;
      }
      return modSmall(total, prime) === 0;
    };
  }

  run({ first, count }: TreeJob, ctx: Context): TreeFinds {
    const { levels, radius, crowd } = this.data;
    const last = levels.length - 1;
    const finds: TreeFinds = { vectors: [], crowded: [] };
    for (let index = first; index < first + count; index++) {
      ctx.poll();
      const twig = this.#twig(index);
      const passes = this.#quickTest(twig);
      const visit = (coordinates: Float64Array): void => {
        if (!passes(coordinates)) return;
        const vector = twig.vector(coordinates);
        if (content(vector) === 1n) finds.vectors.push(vector);
      };
      for (let disc = 0; disc < levels[last].rows.length; disc++) {
        this.#reduceChild(twig, last, disc);
        if (!this.#lattice.enumerate(radius, crowd, visit)) finds.crowded.push(this.#shortest(twig, 2));
      }
    }
    return finds;
  }
}

/** The lattice search, as other threads do it. */
export const POINT_WORK: SharedWork<TreeData, TreeJob, TreeFinds> = {
  name: "points",
  prepare(data) {
    const tree = new DiscTree(data);
    return (job, ctx) => tree.run(job, ctx);
  },
  encode: (finds) => JSON.stringify(finds, (_, value) => typeof value === "bigint" ? `${value}` : value),
  decode: (text) => JSON.parse(text, (_, value) => typeof value === "string" ? BigInt(value) : value),
};
