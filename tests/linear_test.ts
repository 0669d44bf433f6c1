import * as fc from "fast-check";
import { Residues, SmallField } from "../lib/arith/finite_field.ts";
import { abs, maxAbs } from "../lib/arith/integer.ts";
import { ZZ } from "../lib/arith/ring.ts";
import { Context } from "../lib/context.ts";
import { FastestReduction, PlainReduction } from "../lib/kernels/lattice.ts";
import { startMachine } from "../lib/kernels/machine.ts";
import { PlainWords, simdWords } from "../lib/kernels/words.ts";
import {
  hermite,
  integerDeterminant,
  integerInverse,
  kernelLattice,
  multiplyIntegers,
} from "../lib/linear/integer_matrix.ts";
import { euclidean, lll } from "../lib/linear/lll.ts";
import { combine, echelon, identity, mapMatrix, rank } from "../lib/linear/matrix.ts";
import { packedRows } from "../lib/linear/packed_rows.ts";
import { TracedEchelon } from "../lib/linear/traced_echelon.ts";
import { assert, assertEquals } from "./assert.ts";
import { property } from "./helpers.ts";

const matrices = (rows, columns, entry) =>
  fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const plainRows = (p, height, width) => packedRows(p, height, width, (size) => new PlainWords(size));
const simdRows = (p, height, width) => packedRows(p, height, width, (size) => simdWords(size));
const small = fc.bigInt({ min: -20n, max: 20n });

Deno.test("the inverse and the Hermite form of an integer matrix", () => {
  property(100, matrices(5, 5, small), (m) => {
    const det = abs(integerDeterminant(m));
    fc.pre(det !== 0n);
    const { num, den } = integerInverse(m);
    const form = hermite(m, det);
    assertEquals(multiplyIntegers(m, num), identity({ zero: 0n, one: den }, 5));
    assertEquals(integerDeterminant(form), det);
    assert(multiplyIntegers(form, num).flat().every((c) => c % den === 0n), "the form lies in the lattice");
  });
});

Deno.test("the kernel lattice modulo a number has the right index", () => {
  const m = [[2n, 0n], [0n, 3n], [4n, 6n]];
  const basis = kernelLattice(m, 12n);
  assert(multiplyIntegers(basis, m).flat().every((c) => c % 12n === 0n));
  assertEquals(integerDeterminant(basis), 24n);
});

Deno.test("LLL undoes a huge unimodular change, exactly", () => {
  const ctx = new Context();
  for (const bits of [30n, 200n, 1500n]) {
    let basis = identity(ZZ, 6);
    for (let step = 0; step < 40; step++) {
      const i = step % 6;
      const q = ctx.bigBelow(1n << bits / 10n);
      const other = basis[(i + 1 + ctx.below(5)) % 6];
      basis = basis.with(i, basis[i].map((c, t) => c + q * other[t]));
    }
    const reduced = lll(basis, euclidean(6), ctx);
    assertEquals([abs(integerDeterminant(reduced)), maxAbs(reduced.flat())], [1n, 1n]);
  }
});

Deno.test("echelon forms on doubles equal those on bigints", () => {
  for (const p of [2, 7, 67108859]) {
    property(30, matrices(6, 9, fc.oneof(fc.constant(0), fc.integer({ min: 0, max: p - 1 }))), (m) => {
      assertEquals(
        mapMatrix(echelon(new SmallField(p), m).rows, BigInt),
        echelon(new Residues(BigInt(p)), mapMatrix(m, BigInt)).rows,
      );
    });
  }
});

Deno.test("the traced echelon form has the right rank and traces its rows back, packed or plain", () => {
  for (const [p, format] of [[2, plainRows], [3, plainRows], [2, simdRows], [3, simdRows], [5, packedRows]]) {
    const F = new SmallField(p);
    property(4, matrices(50, 270, fc.constantFrom(0, 0, 0, 1, p - 1)), (half) => {
      const m = [...half, ...half.slice(1).map((row, i) => combine(F, [1, p - 1], [row, half[i]]))];
      const traced = new TracedEchelon(p, 270, format);
      const accepted = m.filter((row) => traced.add(row));
      assertEquals(traced.rank, rank(F, m));
      const sum = (exponents) => combine(F, [...exponents].map((e) => (e + p) % p), accepted);
      for (let column = 0; column < 270; column++) {
        if (traced.hasPivot(column)) {
          assertEquals(sum(traced.pivotRow(column)).slice(0, column + 1), [...new Array(column).fill(0), 1]);
        }
      }
      assertEquals(sum(traced.cancel(m[60], 270)), m[60].map((c) => F.neg(c)));
    });
  }
});

Deno.test("the small LLL in WebAssembly gives what its reference gives", () => {
  assert(startMachine(1));
  for (const n of [3, 8, 9]) {
    property(30, matrices(n, n, fc.integer({ min: -5000, max: 5000 })), (m) => {
      fc.pre(integerDeterminant(mapMatrix(m, BigInt)) !== 0n);
      const images = Float64Array.from({ length: n * n }, (_, i) => i % (n + 1) === 0 ? 2 + i : Math.sin(i) / n);
      const [fast, plain] = [new FastestReduction(n), new PlainReduction(n)].map((lattice) => {
        lattice.basis.set(m.flat());
        lattice.reduce(images);
        return [lattice.basis, lattice.norms].map((values) => [...values].map((x) => x + 0));
      });
      assertEquals(fast, plain);
    });
  }
});
