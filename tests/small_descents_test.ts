// The 2-descent with Cassels' pairing, quartics as input, and the descent by 3-isogeny.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, inTemporaryFolder, PARI, run } from "./helpers.ts";
import { curve, InputError, rank } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { isogeniesFrom } from "../lib/curve/isogeny.ts";
import { IsogenyDescent } from "../lib/descent/isogeny_selmer.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { readRows } from "../scripts/tables.ts";

const PATIENT = { timeout: 600 };

const report = async (args) => JSON.parse((await ctp([...args, "--json"])).stdout);

function isogenyDescents(input, ctx) {
  const isogenies = isogeniesFrom(curve(input).curve, ctx).filter(({ degree }) => degree === 3);
  return isogenies.map((isogeny) => new IsogenyDescent(isogeny, ctx));
}

Deno.test("the 2-Selmer group and the rank of Cassels' pairing agree with PARI", () => {
  assert(PARI.two_descents.some(([, , pairingRank]) => pairingRank > 0));
  for (const [ainvs, dimension, pairingRank] of PARI.two_descents) {
    const ctx = new Context();
    const descent = new TwoDescent(curve(ainvs).curve, ctx);
    // With every entry computed, the matrix is also checked to be alternating, and zero on the points.
    const { kernel } = descent.matrix(pairingRank > 0, ctx);
    assertEquals([descent.selmer(ctx).dimension, kernel.length], [dimension, dimension - pairingRank], ainvs);
  }
});

Deno.test("local points reach the middle of a long multiplicative fibre", () => {
  // Each has rank 1.
  for (const label of ["196758f2", "199850q1", "480320bf2"]) {
    const { ainvs } = readRows("generators").find((row) => row.label === label);
    const ctx = new Context();
    const descent = new TwoDescent(curve(ainvs).curve, ctx);
    assertEquals((descent.selmer(ctx).dimension - descent.torsion.rationalDimension) % 2, 1, label);
  }
});

Deno.test("a quadratic field with a discriminant of 33 digits bounds the rank of Elkies' curve by 17", () => {
  const ctx = new Context();
  assertEquals(isogenyDescents("[0, -908800736629952526116772283648363]", ctx)[0].rankBound(ctx), 17);
});

Deno.test("Lind and Reichardt's quartic is locally soluble, and has no rational point", async () => {
  const { quartic, solution_count, rank_bound } = await report(["pairing", "2y^2 = x^4 - 17"]);
  assertEquals([quartic.insoluble_at, quartic.has_point, solution_count, rank_bound], [[], false, "none", 0]);
  assert(quartic.row.includes(1));
});

Deno.test("a quartic without local points names the places", () => {
  const { quartic, solution_count } = rank("y^2 = -x^4 - 1", PATIENT);
  assertEquals([quartic.insoluble_at.toSorted(), quartic.class, solution_count], [["2", "infinity"], null, "none"]);
});

Deno.test("the solutions of a quartic equation satisfy it, and can be given", () => {
  const equation = "3a^2 + a b = b^4 + 3";

  const { solutions, solution_count } = rank(equation, { ...PATIENT, points: [["11476/1369", "-135/37"]] });
  assertEquals(solution_count, "infinitely many");
  assertEquals(solutions.filter(([a]) => a === "11476/1369").length, 1);
  for (const [a, b] of solutions) run(`assert 3(${a})^2 + (${a}) * (${b}) == (${b})^4 + 3`);
  assertThrows(() => rank(equation, { points: [[5, 1]] }), InputError, "does not satisfy the equation");
});

Deno.test("--prime 2 reaches the reports and the batch, and refuses what belongs to the 3-descent", () =>
  inTemporaryFolder(async (folder) => {
    // Sha of 571a1 is (Z/2)^2.
    const { selmer_dim, rank_bound, quartics } = await report(["selmer", "571a1", "--prime", "2"]);
    assertEquals([selmer_dim, rank_bound, quartics.length], [2, 2, 2]);
    Deno.writeTextFileSync(`${folder}/t.txt`, "571a1\n");
    const record = JSON.parse((await ctp(["batch", `${folder}/t.txt`, "--prime", "2"])).stdout);
    assertEquals([record.matrix, record.rank_bound, record.options.prime], [[[0, 1], [1, 0]], 0, 2]);
    const { code, stderr } = await ctp(["pairing", "571a1", "--prime", "2", "--method", "flex"]);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "only for the 3-descent");
  }));

Deno.test("the 2-descent decides a curve whose whole isogeny class has elements of order 9 in Sha", () => {
  const { rank_bound, sha } = rank("15675f1", PATIENT);
  assertEquals([rank_bound, sha.map(({ prime }) => prime)], [0, [2]]);
});

Deno.test("a curve of rank 8 is decided with its points", () => {
  const { rank_decided, generators } = rank([-6544, 7375129], PATIENT);
  assertEquals([rank_decided, generators.length], [true, 8]);
});

Deno.test("both Selmer groups of a 3-isogeny fit Cassels' formula, and bound the rank with its parity", () => {
  const rows = readRows("small").filter(({ image }) => /^3(B|Cs)/.test(image)).filter((_, i) => i % 6 === 0);
  for (const row of rows) {
    const ctx = new Context();
    const descents = isogenyDescents(row.ainvs, ctx);
    assert(descents.length > 0, row.label);
    for (const descent of descents) {
      const predicted = descent.dimensions(ctx);
      assertEquals([0, 1].map((side) => descent.group(side, ctx).dimension), predicted, row.label);
      const excess = descent.rankBound(ctx) - Number(row.rank);
      assert(excess >= 0 && excess % 2 === 0, row.label);
    }
  }
});

Deno.test("the descent by 3-isogeny gives van Beek and Fisher's bounds for Eroshkin's curves", () => {
  const bounds = [
    "[10154960719,0,-66798078951809458114391930400,0,0]",
    "[35429815349,0,-169064164426703584254124708800,0,0]",
  ]
    .map((ainvs) => isogenyDescents(ainvs, new Context())[0].rankBound(new Context()));
  assertEquals(bounds, [17, 15]);
});
