// The 36-coverings, and the search along their real points.

import { assert, assertEquals, assertMatch, assertStringIncludes } from "./assert.ts";
import { ctp, inTemporaryFolder } from "./helpers.ts";
import { curve, rank } from "../mod.ts";
import { tabulate } from "../lib/arith/list.ts";
import { Context } from "../lib/context.ts";
import { FourDescent } from "../lib/covering/four_descent.ts";
import { SecondDescent } from "../lib/covering/second_descent.ts";
import { roughHeight } from "../lib/height/height.ts";
import { fastestProduct, plainProduct } from "../lib/kernels/products.ts";
import { integerDeterminant, multiplyIntegers } from "../lib/linear/integer_matrix.ts";
import { longMatrix, longProduct, toIntegers } from "../lib/linear/long_matrix.ts";
import { beforePasses, SkewReduction } from "../lib/linear/skew_reduction.ts";
import { pairingMatrix } from "../lib/pairing/matrix.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { FibreSearch } from "../lib/search/fibre_search.ts";
import { RealLocus } from "../lib/search/real_locus.ts";
import { reduceBy } from "../lib/linear/matrix.ts";
import { readRows } from "../scripts/tables.ts";

const ctx = new Context();
const randomMatrix = (n, bits) => tabulate(n, () => tabulate(n, () => ctx.bigBelow(2n << bits) - (1n << bits)));

Deno.test("long matrices multiply exactly, in SIMD as in the reference", () => {
  for (const n of [5, 12, 36]) {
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

/** The search above the one open class of each Selmer group of a curve of rank 1. */
function searchOn(input) {
  const { model } = curve(input);
  const [two, three] = [new TwoDescent(model, ctx), new ThreeDescent(model, ctx)];
  const open = (kernel, known) => kernel.find((row) => reduceBy(known.field, known.torsionSpan, row).some(Boolean));
  const quartic = two.quartic(open(two.matrix(false, ctx).kernel, two.points(ctx)), ctx);
  const cubic = three.torsor(open(pairingMatrix(three, {}, ctx).kernel, three.points(ctx)), ctx);
  const [ofQuartic, ofCubic] = [
    new FourDescent(two.torsion, quartic, ctx),
    new SecondDescent(three.localConditions, cubic, ctx),
  ];
  const four = { descent: ofQuartic, coverings: [...ofQuartic.coverings(false, ctx)] };
  const nine = { descent: ofCubic, coverings: ofCubic.solubleCoverings(ctx) };
  return new FibreSearch(new RealLocus(model, ctx), four, nine, ctx);
}

Deno.test("the 36-coverings give a multiple of the generator, however their two algebras split", () => {
  // The last two are nearly singular, so that the point and its tangents are very short vectors.
  const shapes = {
    "405342b1": "4 9",
    "415400l2": "2,2 9",
    "140350u4": "2,2 3,6",
    "466582e2": "4 3,3,3",
    "220464k2": "4 3,6",
    "494424ba1": "4 9",
  };
  const rows = readRows("generators");
  for (const [label, shape] of Object.entries(shapes)) {
    const { ainvs, regulator } = rows.find((row) => row.label === label);
    const search = searchOn(ainvs);
    const degrees = [search.four.descent.algebra, search.nine.descent.flexes].map(({ fields }) =>
      fields.map((F) => F.degree)
    );
    assertEquals(degrees.join(" "), shape);
    const multiple = Math.sqrt(roughHeight(search.locus.curve, search.search(1, () => {}, ctx), ctx) / regulator);
    assert(multiple > 0.5 && Math.abs(multiple - Math.round(multiple)) < 1e-5, `${label}: ${multiple}`);
  }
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
    const run = async (jobs) => {
      const args = ["rank", "[1,0,1,-3640275522826,-67773301194635100452]", "--timeout", "600", "--json"];
      return JSON.parse((await ctp([...args, "--checkpoint", file, "--jobs", jobs])).stdout);
    };
    const first = await run("2");
    const saved = Deno.readTextFileSync(file);
    assertEquals(first.heights.map(Math.round), [2158]);
    assertStringIncludes(saved, "# search arcs");
    assertEquals((await run("1")).generators, first.generators);
    assertEquals(Deno.readTextFileSync(file), saved);
  }));
