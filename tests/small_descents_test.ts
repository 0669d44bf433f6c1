// The 2-descent with Cassels' pairing, quartics as input, and the descent by 3-isogeny.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { CTP, ctp, inTemporaryFolder, PARI, run } from "./helpers.ts";
import { curve, InputError, rank } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { isogenyDescents } from "../lib/descent/isogeny_selmer.ts";
import { isogenyFaults } from "../scripts/isogeny_route.ts";
import { F3 } from "../lib/arith/finite_field.ts";
import { rank as matrixRank } from "../lib/linear/matrix.ts";
import { isogenyPairing } from "../lib/pairing/isogeny_pairing.ts";
import { quarticInvariants, QuarticTorsor } from "../lib/quartic/quartic.ts";
import { minimalQuartics } from "../lib/quartic/reduce.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { SUnits } from "../lib/units/s_units.ts";
import { readRows } from "../scripts/tables.ts";

const PATIENT = { timeout: 600 };

const report = async (args) => JSON.parse((await ctp([...args, "--json"])).stdout);

const descentsOf = (input, ctx) => isogenyDescents(curve(input).curve, ctx);

Deno.test("the 2-Selmer group and the rank of Cassels' pairing agree with PARI", () => {
  assert(PARI.two_descents.some(([, , pairingRank]) => pairingRank > 0));
  for (const [ainvs, dimension, pairingRank] of PARI.two_descents) {
    const ctx = new Context();
    const descent = new TwoDescent(curve(ainvs).model, ctx);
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
    const descent = new TwoDescent(curve(ainvs).model, ctx);
    assertEquals((descent.selmer(ctx).dimension - descent.torsion.rationalDimension) % 2, 1, label);
  }
});

Deno.test("local points reach the components of starred fibres at large primes", () => {
  // The bounds are PARI's. The fibres are I0*, I0*, III*, III*, I1*, I2*, I3* and I4*.
  const bounds = {
    "y^2 = x^3 - 6611719866^2 x": 6,
    "[0, 0, 0, 28238596, 0]": 2,
    "[0, 0, 0, 200304310051, 0]": 1,
    "[0, 0, 0, 32890394014, -425394423278083772]": 2,
    "[0, 0, 0, -9839163, -32257830364061]": 1,
    "[0, 1, 0, -835296, 9940416039831023]": 1,
    "[0, -1, 0, -4041441, 55695822567493933523]": 2,
    "[0, 1, 0, 1142641890406642, 1862506285690916560]": 1,
  };
  for (const [input, bound] of Object.entries(bounds)) {
    const ctx = new Context();
    const descent = new TwoDescent(curve(input).model, ctx);
    assertEquals(descent.matrix(false, ctx).kernel.length - descent.torsion.rationalDimension, bound, input);
  }
});

Deno.test("the relation at a ramified prime of 41 digits is found", () => {
  // For a prime p that is 1 modulo 8, the 2-Selmer group of y^2 = x^3 + p x has dimension 3.
  const ctx = new Context();
  const p = 10n ** 40n + 121n;
  const descent = new TwoDescent(curve([p, 0n]).model, ctx);
  assertEquals(descent.selmer(ctx).dimension, 3);
  // K(S, 2) of Q(sqrt -p) is spanned by -1, 2, sqrt -p and one class more, since 4 divides the class number.
  const field = descent.torsion.fields.find(({ degree }) => degree === 2);
  assertEquals(new SUnits(field, 2, [2n, p], true, ctx).generators.length, 4);
});

Deno.test("a quadratic field with a discriminant of 33 digits bounds the rank of Elkies' curve by 17", () => {
  const ctx = new Context();
  assertEquals(descentsOf("[0, -908800736629952526116772283648363]", ctx)[0].rankBound(ctx), 17);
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

Deno.test("a quartic whose descents are refused keeps its small solutions and its local solubility", () => {
  const refusing = { ...PATIENT, maxDiscriminant: 2 };
  const soluble = rank("y^2 = 1235x^4 + 987x^3 - 551x + 10000", refusing);
  assertEquals([soluble.rank_bound, soluble.solution_count], [null, "infinitely many"]);
  assertEquals(soluble.solutions.filter(([x]) => x === "0"), [["0", "100"], ["0", "-100"]]);

  const negative = rank("y^2 = -1235x^4 + 987x^3 - 551x - 7771", refusing);
  assertEquals([negative.rank_bound, negative.solution_count], [null, "none"]);
  assert(negative.quartic.insoluble_at.includes("infinity"));

  const open = rank("y^2 = 3x^4 + 17x^3 - 55x + 777771", refusing);
  assertEquals([open.quartic.insoluble_at, open.quartic.has_point, open.solution_count], [[], null, "unknown"]);
  assert(open.claims.every(({ statement }) => !statement.includes("pairs")));
});

Deno.test("a quartic whose Jacobian has rank 0 gets all its solutions", () => {
  const all = (equation) => {
    const { solutions, solution_count } = rank(equation, PATIENT);
    return [solution_count, solutions.map(String).toSorted()];
  };
  assertEquals(all("y^2 = x^4 + 1"), ["all", ["0,-1", "0,1"]]);
  // These lie above the origin, and above points of order 2, and are beyond the search.
  assertEquals(all("y^2 = (x - 5000)^4 - 1"), ["all", ["4999,0", "5001,0"]]);
  assertEquals(all("y^2 = (x - 5000)^4 + 1"), ["all", ["5000,-1", "5000,1"]]);
  // Its only points are at infinity.
  assertEquals(all("y^2 = x^4 + x^2 + 3"), ["none", []]);
});

Deno.test("a quartic that pairs to zero has no point if the rank leaves it none, and that rests on the rank", () => {
  const { quartic, solution_count, claims } = rank("y^2 = -4x^4 - 33x^3 + 28x^2 + 49x - 21", PATIENT);
  assertEquals([quartic.row.includes(1), quartic.has_point, solution_count], [false, false, "none"]);
  const denials = claims.filter(({ statement }) => /no rational (point|solution)/.test(statement));
  assertEquals(denials.map(({ assumes }) => assumes), [["GRH"], ["GRH"]]);
});

Deno.test("the solutions of a quartic equation satisfy it, and can be given", () => {
  const equation = "3a^2 + a b = b^4 + 3";

  const { solutions, solution_count } = rank(equation, { ...PATIENT, points: [["11476/1369", "-135/37"]] });
  assertEquals(solution_count, "infinitely many");
  assertEquals(solutions.filter(([a]) => a === "11476/1369").length, 1);
  for (const [a, b] of solutions) run(`assert 3(${a})^2 + (${a}) * (${b}) == (${b})^4 + 3`);
  assertThrows(() => rank(equation, { points: [[5, 1]] }), InputError, "does not satisfy the equation");
});

Deno.test("a quartic whose solutions are beyond a search gets them from the generator", () => {
  const [quartic] = run("covering(basis(selmer([0, 7823], 2))[1])");
  const { solutions, solution_count } = rank(quartic, PATIENT);
  assertEquals([solution_count, solutions.length > 0], ["infinitely many", true]);
  for (const [x, y] of solutions) run(`x = ${x}\ny = ${y}\nassert ${quartic} == 0`);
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

Deno.test("the sieve on quartics goes deep before a 3-descent with large fields starts", () => {
  const { rank_decided, heights, steps } = rank("[0,-5686,0,-38646138,0]", PATIENT);
  assertEquals([rank_decided, heights], [true, [52.2739005058]]);
  assert(steps.every((step) => !step.includes("3-descent")));
});

Deno.test("the minimal models of a quartic have its invariants and its class, and differ", () => {
  const ctx = new Context();
  const descent = new TwoDescent(curve("[0,-5686,0,-38646138,0]").model, ctx);
  const g = [2521n, 836n, 20300n, -29048n, 62388n].map((c) => [c]);
  const factsOf = (form) => [
    quarticInvariants(descent.curve.base.order, form),
    descent.classOf(QuarticTorsor.allOf(descent.curve, form, ctx)[0], ctx),
  ];
  const models = [...minimalQuartics(g, descent.curve.badPrimes(ctx), ctx)];
  assert(new Set(models.map(String)).size > 1);
  for (const model of models) assertEquals(factsOf(model), factsOf(g));
});

Deno.test("a curve of rank 8 is decided with its points", () => {
  const { rank_decided, generators } = rank([-6544, 7375129], PATIENT);
  assertEquals([rank_decided, generators.length], [true, 8]);
});

Deno.test("both Selmer groups of a 3-isogeny fit Cassels' formula, and bound the rank with its parity", () => {
  const rows = readRows("small").filter(({ image }) => /^3(B|Cs)/.test(image)).filter((_, i) => i % 6 === 0);
  for (const row of rows) {
    const ctx = new Context();
    const descents = descentsOf(row.ainvs, ctx);
    assert(descents.length > 0, row.label);
    for (const descent of descents) {
      const predicted = descent.dimensions(ctx);
      assertEquals([0, 1].map((side) => descent.group(side, ctx).dimension), predicted, row.label);
      const excess = descent.rankBound(ctx) - Number(row.rank);
      assert(excess >= 0 && excess % 2 === 0, row.label);
    }
  }
});

Deno.test("the isogeny pairing gives the size of the 3-Selmer group of each curve", () => {
  const rows = readRows("sha3").filter(({ image }) => /^3(B|Cs)/.test(image)).filter((_, i) => i % 17 === 0);
  assert(new Set(rows.map(({ image }) => image)).size >= 3);
  for (const { label, ainvs } of rows) assertEquals(isogenyFaults(ainvs), [], label);
});

Deno.test("Eroshkin's curves get van Beek and Fisher's bounds, before and after the pairing", () => {
  const curves = [
    ["[10154960719,0,-66798078951809458114391930400,0,0]", 17],
    ["[35429815349,0,-169064164426703584254124708800,0,0]", 15],
  ];
  for (const [ainvs, bound] of curves) {
    const ctx = new Context();
    const [descent] = descentsOf(ainvs, ctx);
    assertEquals([descent.rankBound(ctx), matrixRank(F3, isogenyPairing(descent, 0, ctx))], [bound, bound - 13]);
  }
});

Deno.test("2-Selmer groups in the language", () => {
  run(`curve E = 571a1
    S = selmer(E, 2)
    B = basis(S)
    assert dim(S) == 2 and len(S) == 4 and B[1] + B[1] == 0 and -B[1] == B[1] and B[1] != B[2]
    assert pair(B[1], B[2]) == 1 and pair(covering(B[1]), covering(B[2])) == 1 and rank(pairing(B)) == 2
    for a in S { assert pair(a, a) == 0 and selmer_element(covering(a)) == a and covering(a) in S }
    assert selmer_class(E, [1, 1], 2) == B[1] * B[2]
    curve F = 389a1
    for b in basis(selmer(F, 2)) { assert pair(b, point(F, 0, 0)) == 0 }`);
  assertThrows(() => run("selmer(571a1, 5)"), InputError, "for 2 and 3");
  assertThrows(() => run("selmer_element(y^2 + x^4 + 1)"), InputError, "no point over");
  assertThrows(() => run("pair(basis(selmer(571a1, 2))[1], 2y^2 - x^4 + 17)"), InputError, "Jacobian");
  assertThrows(() => run("pair(basis(selmer(389a1, 2))[1], basis(selmer(389a1))[1])"), InputError, "2-Selmer class");
});

Deno.test("ctp pairing refuses a field that is too large, and names ctp rank", async () => {
  const { code, stderr } = await ctp(["pairing", "[0, -908800736629952526116772283648363]"]);
  assertEquals(code, 3);
  assertStringIncludes(stderr, "ctp rank");
});

Deno.test("a 3-descent that will take minutes says so before it starts, sooner in a high degree", async () => {
  const slow = [[["[0,0,1,-2500009,50000000]"], 87], [["[1, 1]", "--field", "a^2 - 1000003"], 74]];
  for (const [question, digits] of slow) {
    const args = [...CTP.slice(1), "selmer", ...question, "--jobs", "1", "--timeout", "60"];
    const child = new Deno.Command(CTP[0], { args, stdout: "null", stderr: "piped" }).spawn();
    const reader = child.stderr.getReader();
    const { value } = await reader.read();
    child.kill();
    await reader.cancel();
    await child.status;
    assertStringIncludes(new TextDecoder().decode(value), `near 10^${digits}, so expect over a minute`);
  }
});
