import { Context } from "../lib/context.ts";
import { InputError, Interrupted, LimitError, pairing, selmer } from "../mod.ts";
import { startJob } from "../dsl/input/job.ts";
import { pairingMatrix } from "../lib/pairing/matrix.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { localTerms } from "../lib/pairing/sum.ts";
import { disagreement, readRows } from "../scripts/tables.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { descentOf, ROOT, run } from "./helpers.ts";

const PAPER = Deno.readTextFileSync(`${ROOT}examples/17127b1.ctp`);

Deno.test("the paper's three local pairings and its 4 x 4 table come out as printed", () => {
  run(`${PAPER}
    table(p) = [[local_pair(a, b, p) for b in [alpha, beta, gamma]] for a in [alpha, beta, gamma]]
    assert table(3) == [[0, -1, 0], [-1, -1, 1], [0, 1, 0]]
    assert table(11) == [[0, 1, 0], [1, 1, 1], [0, 1, 0]]
    assert table(173) == [[0, 0, 0], [0, 0, 1], [0, 1, 0]]
    assert pairing([alpha, gamma, alpha gamma, alpha/gamma]) == [[0, 1, 1, -1], [-1, 0, -1, -1], [-1, 1, 0, 1], [1, 1, -1, 0]]
    assert selmer_element(C) == alpha and failing_primes(beta) == [3, 11, 173]
  `);
});

Deno.test("named curves have their dimensions and pairing ranks", () => {
  const expected = {
    "681b1": [2, 2],
    "1913b1": [2, 2],
    "2006e1": [2, 2],
    "22794g1": [2, 2],
    "28042a1": [3, 2],
    "15675f1": [2, 0],
    "389a1": [2, 0],
    "5077a1": [3, 0],
  };
  for (const [label, numbers] of Object.entries(expected)) {
    const report = pairing(label, { check: true });
    assertEquals([report.selmer_dim, report.pairing_rank], numbers, label);
    assertEquals(report.rank_decided, label !== "15675f1", label);
  }
});

Deno.test("a point that pairs to zero with the first row saves the second, and the matrix is the same", () => {
  for (const curve of ["[1,0,0,-1715733,-865156065]", "[0,-20918]"]) {
    const ctx = new Context();
    const descent = new ThreeDescent(startJob(curve, {}).question.model, ctx);
    const { entries, kernel } = pairingMatrix(descent, {}, ctx);
    assertEquals([entries.length, kernel.length, descent.computedRows.length], [3, 1, 1]);
    assertEquals(entries, pairingMatrix(descent, { check: true }, ctx).entries);
  }
});

Deno.test("a sample of the tables with every image agrees with the L-functions", () => {
  const rows = Map.groupBy(
    [...readRows("small"), ...readRows("sha3"), ...readRows("large")],
    (row) => `${row.image} ${row.sha % 3 === 0} ${row.rank}`,
  );
  const sample = [...rows.values()].flatMap((group) => group.filter((_, i) => i % Math.ceil(group.length / 5) === 0));
  assertEquals(new Set(sample.map((row) => row.image)).size, 8);
  for (const row of [...sample, ...readRows("ladder").slice(2, 5)]) {
    assertEquals(disagreement(row, pairing(row.ainvs, { check: true })), undefined, row.ainvs);
  }
});

Deno.test("curves with an isogeny, on which few auxiliary primes help and lines between orbits are rare", () => {
  for (const label of ["13538d3", "18630e2", "28842f2"]) assertEquals(pairing(label, { check: true }).pairing_rank, 2);
});

Deno.test("the pairing of two cubics depends on neither the seed nor the model, and is bilinear", () => {
  for (const label of ["2006e1", "182b3"]) {
    const { cubics: [C, D], matrix, ainvs } = pairing(label);
    const scaled = ainvs.map((a, i) => `${a} / 6^${[1, 2, 3, 4, 6][i]}`);
    for (const seed of [1, 2, 3]) {
      const script = `curve E = [${scaled}]; C = cubic([${C}]); D = cubic([${D}]); pair(C, D)
        S = add_cubics(C, D); assert pair(S, pairing_form(S), D) == pair(C, D) and pair(S, pairing_form(S), C) == pair(D, C)`;
      assertEquals(run(script, { seed }), [`${matrix[0][1]}`]);
    }
  }
});

Deno.test("the same seed gives the same report", () => {
  assertEquals(pairing("28042a1", { seed: 5 }), pairing("28042a1", { seed: 5 }));
});

Deno.test("each local term is independent of the local point", () => {
  const ctx = new Context();
  const descent = descentOf("22794g1", ctx);
  const { form, terms } = descent.row([1, 0], "flex", ctx);
  for (let i = 0; i < 5; i++) {
    const again = localTerms(form, descent.selmer(ctx).basis(ctx), descent.localForms, ctx);
    assertEquals(again.map(({ values }) => values), terms.map(({ values }) => values));
    assert(again.some(({ point }, k) => `${point}` !== `${terms[k].point}`));
  }
});

Deno.test("curves with huge coefficients", () => {
  const nine = pairing("[1,-1,1,-41368267697099,102411668493915101147]");
  assertEquals([nine.selmer_dim, nine.rank_bound], [4, 3]);
  assertEquals(
    pairing("[1,0,0,-3531474678706925407855636725500,2548317483638211729406118411284184511350250000]").rank_bound,
    3,
  );
  const deep =
    "[1,0,1,-1631366118163928252984439797949201623426673,801856437965889752660652060242532600733827819692081009509048708]";
  assertEquals(selmer(deep).selmer_dim, 1);
  assertThrows(() => selmer("[0,0,0,0,-908800736629952526116772283648363]"), LimitError, "--max-discriminant 170");
});

Deno.test("a cubic is reported with its row", () => {
  const { cubic, ainvs } = pairing("3x^3 + 4y^3 + 5z^3");
  assertEquals([ainvs, cubic.insoluble_at, cubic.has_point], [["0", "0", "0", "0", "-24300"], [], false]);
  assert(cubic.row.some((c) => c !== 0));
  assertEquals(pairing("x^3 + 2y^3 - 3z^3").cubic.has_point, true);
  assert(pairing("x^3 + 7y^3 + 49z^3").cubic.insoluble_at.includes("7"));
  assertEquals(pairing(pairing("15675f1").cubics[0]).cubic.has_point, null);
});

Deno.test("known points raise the lower bound and save rows", () => {
  const ainvs = [1, -1, 1, -41368267697099n, 102411668493915101147n];
  const stages = new Set();
  const report = pairing(ainvs, { points: pairing(ainvs).points, progress: (stage) => stages.add(stage) });
  assertEquals([report.rank_lower_bound, stages.has("the flex algebra")], [3, false]);
  assertThrows(() => pairing("389a1", { points: [[1, 1]] }), InputError, "not on the curve");
});

Deno.test("bad input, cancellation and the deadline", () => {
  assertThrows(() => pairing([0, 0]), InputError, "singular");
  assertThrows(() => pairing([0, 2 ** 60]), InputError, "not an exact integer");
  assertThrows(() => pairing("681b1", { cancelled: () => true }), Interrupted);
  assertThrows(() => pairing("[0,0,1,-30001,500000]", { timeout: 0.01 }), LimitError, "time limit");
});

Deno.test("without GRH nothing is assumed", () => {
  for (const label of ["17127b1", "681b1"]) assertEquals(pairing(label, { unconditional: true }).assumes, []);
  assertEquals(pairing("681b1").assumes, ["GRH"]);
});
