// The fibre products, and the search along their real points.

import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, inTemporaryFolder, run } from "./helpers.ts";
import { curve, InputError, rank } from "../mod.ts";
import { tabulate } from "../lib/arith/list.ts";
import { Context } from "../lib/context.ts";
import { roughHeight } from "../lib/height/height.ts";
import { fastestProduct, plainProduct } from "../lib/kernels/products.ts";
import { integerDeterminant, multiplyIntegers } from "../lib/linear/integer_matrix.ts";
import { longMatrix, longProduct, toIntegers } from "../lib/linear/long_matrix.ts";
import { beforePasses, SkewReduction } from "../lib/linear/skew_reduction.ts";
import { FibreSearch } from "../lib/search/fibre_search.ts";
import { RealLocus } from "../lib/search/real_locus.ts";
import { upToTranslation } from "../lib/search/translates.ts";
import { torsionSubgroup } from "../lib/curve/torsion_subgroup.ts";
import { sidesOf } from "../scripts/sides.ts";
import { readRows } from "../scripts/tables.ts";

const ctx = new Context();
const randomMatrix = (n, bits) => tabulate(n, () => tabulate(n, () => ctx.bigBelow(2n << bits) - (1n << bits)));

Deno.test("long matrices multiply exactly, in SIMD as in the reference", () => {
  for (const n of [5, 12, 18, 36]) {
    const [a, b] = [longMatrix(randomMatrix(n, 300n), 9), longMatrix(randomMatrix(n, 50n), 4)];
    assertEquals(toIntegers(longProduct(a, b)), multiplyIntegers(toIntegers(a), toIntegers(b)));
    assertEquals(fastestProduct(n, a.limbs, b.limbs, 6), plainProduct(n, a.limbs, b.limbs, 6));
  }
});

Deno.test("a skew basis is reduced by a unimodular change, down to the shortest of several very short vectors", () => {
  const n = 12;
  const planted = randomMatrix(n, 200n).map((row, i) => row.map((c) => c >> BigInt(Math.max(0, 120 - 25 * i))));
  const triangular = (isUpper) =>
    randomMatrix(n, 8n).map((row, i) => row.map((c, j) => i === j ? 1n : i < j === isUpper ? c : 0n));
  const skew = multiplyIntegers(multiplyIntegers(triangular(true), triangular(false)), planted);
  const { passes } = new SkewReduction(n).reduce(longMatrix(skew, 30));
  const change = tabulate(n, (i) => beforePasses(passes, tabulate(n, (j) => BigInt(i === j))));
  assertEquals(integerDeterminant(change) ** 2n, 1n);
  const shortest = [planted[0], planted[0].map((c) => -c)].map(String);
  assert(multiplyIntegers(change, skew).some((row) => shortest.includes(`${row}`)));
});

const generatorRow = (label) => readRows("generators").find((row) => row.label === label);

/** The multiple of the generator that a search to some depth finds, as far as heights tell. */
function multipleFound({ ainvs, regulator }, even, odd, depth) {
  const { model } = curve(ainvs);
  const point = new FibreSearch(new RealLocus(model, ctx), even, odd, ctx).search(depth, () => {}, ctx);
  const multiple = Math.sqrt(roughHeight(model, point, ctx) / regulator);
  assert(multiple > 0.5 && Math.abs(multiple - Math.round(multiple)) < 1e-5, `${ainvs}: ${multiple}`);
  return Math.round(multiple);
}

Deno.test("the products of each degree give a multiple of the generator, however their two algebras split", () => {
  // The last two are nearly singular, so that the point and its tangents are very short vectors.
  const shapes = {
    "225264bm1": "2,2 9",
    "140350u4": "4 3,6",
    "348084d1": "4 3,3,3",
    "220464k2": "4 3,6",
    "494424ba1": "4 9",
  };
  for (const [label, shape] of Object.entries(shapes)) {
    const row = generatorRow(label);
    const { quartic, four, cubic, nine } = sidesOf(curve(row.ainvs).model, ctx);
    assertEquals([four, nine].map(({ algebra }) => algebra.fields.map((F) => F.degree)).join(" "), shape);
    for (const [even, odd, depth] of [[four, cubic, 3], [quartic, nine, 2], [four, nine, 1]]) {
      multipleFound(row, even, odd, depth);
    }
  }
});

Deno.test("a point far below the reach of a search is still found", () => {
  const row = generatorRow("494424ba1");
  const { quartic, nine } = sidesOf(curve(row.ainvs).model, ctx);
  assertEquals(multipleFound(row, quartic, nine, 5), 1);
});

Deno.test("of the coverings that differ by known points one is kept, unless the primes merge too many", () => {
  const counts = (input, pointsOf) => {
    const E = curve(input);
    const { four, nine } = sidesOf(E.model, ctx);
    return [four, nine].map((side) =>
      [side, upToTranslation(side, E.model, pointsOf(E), ctx)].map(({ curves }) => curves.length)
    );
  };
  assertEquals(counts("389a1", (E) => [E.point(0, 0).onBase]), [[2, 1], [9, 3]]);
  // No prime at which the point of order 3 is divisible tells the coverings of P and 4 P apart.
  assertEquals(counts("124a1", (E) => torsionSubgroup(E.model, ctx).generators), [[1, 1], [9, 9]]);
});

Deno.test("at rank 2, a second generator of height 1386 is found beside a small one", () => {
  const report = rank("[0,0,1,-964026553195729,7482961368063206768358]", { timeout: 600 });
  assertEquals([report.saturated, report.heights.map(Math.round)], [true, [5, 1386]]);
});

Deno.test("fibre products in the language", () => {
  const setUp = "curve E = [0, 7823]\nQ = covering(basis(selmer(E, 2))[1])\nC = covering(basis(selmer(E))[1])\n";
  run(`${setUp}assert [len(fibre_products(Q, C, n)) for n in [12, 18, 36]] == [1, 3, 3]
    P = search_covering(fibre_products(Q, C, 12, E)[1], 200)[1]
    assert abs(height(P) - regulator(E)) < 1/10^6
    assert fibre_products(2y^2 - x^4 + 17, x^3 + 17x z^2 - y^2 z) == []`);
  assertThrows(() => run(`${setUp}fibre_products(Q, C, 6)`), InputError, "degree 12, 18 or 36");
  assertThrows(() => run(`${setUp}fibre_products(y^2 - x^4 - 1, C)`), InputError, "Jacobian");
  assertThrows(() => run(`${setUp}fibre_products(C, C)`), InputError, "quartic");
});

Deno.test("a congruent number gets its generator of height 1586", () => {
  const report = rank([-534216271801, 0], { timeout: 600 });
  assertEquals([report.saturated, report.heights.map(Math.round)], [true, [1586]]);
  assert(report.steps.some((step) => step.includes("36-covering")));
});

Deno.test("Watkins' generator of height 3239 is shortened in the text, and whole in the JSON", async () => {
  const [text, json] = await Promise.all(
    [[], ["--json"]].map((flags) =>
      ctp(["rank", "[0,1,1,-4912150272,-132513750628709]", "--timeout", "600", "--jobs", "1", ...flags])
    ),
  );
  const { generators: [[x]], heights, saturated, claims } = JSON.parse(json.stdout);
  const [numerator] = x.match(/\d+/);
  assertEquals([saturated, heights.map(Math.round)], [true, [3239]]);
  assert(!JSON.stringify(claims).includes("digits]"));
  assertStringIncludes(text.stdout, `${numerator.slice(0, 10)}...${numerator.slice(-10)}[${numerator.length} digits]`);
  assertMatch(text.stdout, /--json/);
});

Deno.test("a search on arcs is shared among threads, and passes over the arcs that a checkpoint has seen", () =>
  inTemporaryFolder(async (folder) => {
    const file = `${folder}/saved`;
    const search = async (jobs) => {
      const args = ["rank", "[1,0,1,-3640275522826,-67773301194635100452]", "--timeout", "600", "--json"];
      return JSON.parse((await ctp([...args, "--checkpoint", file, "--jobs", jobs])).stdout);
    };
    const first = await search("2");
    const saved = Deno.readTextFileSync(file);
    assertEquals(first.heights.map(Math.round), [2158]);
    assertStringIncludes(saved, "# search arcs");
    assertEquals((await search("1")).generators, first.generators);
    assertEquals(Deno.readTextFileSync(file), saved);
  }));
