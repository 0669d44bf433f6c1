// What curves of high rank need: the sieve, square classes without class groups, and saturation.

import { assert, assertEquals } from "./assert.ts";
import { curve, rank, regulator, saturate } from "../mod.ts";
import { gcd } from "../lib/arith/integer.ts";
import { tabulate } from "../lib/arith/list.ts";
import { midpointOf } from "../lib/arith/real_ball.ts";
import { Context } from "../lib/context.ts";
import { squareClasses } from "../lib/descent/square_classes.ts";
import { element } from "../lib/field/algebra.ts";
import { asIntegersOfQ } from "../lib/field/base_field.ts";
import { powerRoot } from "../lib/field/power_root.ts";
import { heightLowerBound } from "../lib/height/height_bound.ts";
import { plainRowKernel, simdRowKernel } from "../lib/kernels/ratios.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { quarticJacobian, QuarticTorsor } from "../lib/quartic/quartic.ts";
import { sieveModels, sieveQuartic } from "../lib/quartic/sieve.ts";
import { SUnits } from "../lib/units/s_units.ts";
import { readRows } from "../scripts/tables.ts";

const ctx = new Context();
const WIDE = readRows("wide");

function torsorOf(coefficients) {
  const form = asIntegersOfQ(coefficients);
  return QuarticTorsor.allOf(quarticJacobian(curve("11a1").model.base, form, ctx), form, ctx)[0];
}

Deno.test("the row kernel in SIMD gives what its reference gives, also when two searches take turns", () => {
  const random = new Context({ seed: 5 });
  const searches = [0, 7, 255, 256, 1500].map((bound) => {
    const primes = [3, 5, 13, 17, 67, 199].map((q) => Uint8Array.from({ length: q + 1 }, () => +(random.below(5) > 0)));
    return [simdRowKernel(primes, bound), plainRowKernel(primes, bound)];
  });
  for (const y of [...tabulate(70, (i) => i), 199, 3315, 100003]) {
    for (const [simd, plain] of searches) assertEquals(simd(y), plain(y));
  }
  assert(searches.at(-1)[0](1).length > 100);
});

Deno.test("the sieve on a quartic finds just the points that brute force finds", () => {
  const g = [1n, 0n, -5n, 3n, 4n];
  const bound = 150;
  const expected = tabulate(bound + 1, BigInt).flatMap((z) =>
    tabulate(2 * bound + 1, (i) => BigInt(i - bound)).filter((x) => {
      const value = Number(g.reduce((total, c, i) => total * x + c * z ** BigInt(i), 0n));
      return gcd(x, z) === 1n && (z > 0n || x > 0n) && Number.isInteger(Math.sqrt(value));
    }).map((x) => [x, z])
  );
  assert(expected.length > 8);
  assertEquals(sieveQuartic(torsorOf(g), bound, ctx).map(([[x], [z]]) => [x, z]).toArray(), expected);
});

Deno.test("a sieve that other threads share finds the same point", () => {
  // The second is g(x, z) = (x^2 + z^2)^2 + (20011 x - 30011 z)(2 x^3 + 3 x z^2 + 6 z^3), and the first is negative.
  const models = [[-1n, 0n, 0n, 0n, -3n], [40023n, -60022n, 60035n, 30033n, -180065n]].map(torsorOf);
  let jobs = 0;
  const sharing = (work, data) => {
    const run = work.prepare(structuredClone(data));
    return (batch) => batch.map((job) => (jobs++, work.decode(work.encode(run(job, new Context())))));
  };
  const [alone, shared] = [{}, { sharing }].map((options) => sieveModels(models, 31000, new Context(options)));
  assertEquals(alone.ratio, [[30011n], [20011n]]);
  assertEquals([shared.model, shared.ratio], [models[1], alone.ratio]);
  assert(jobs > 2);
});

/** Quadratic fields of both signs, most with elements of order 4 in their class groups. */
const QUADRATIC = [-1, 2, -14, 34, 82, -89, 145, -1155, 4669, -4895, 2 * 17 * 97 * 313].map((d) =>
  new TwoDescent(curve([0, 0, 0, -d, 0]).model, ctx).torsion.fields.find(({ degree }) => degree === 2)
);

Deno.test("the theory of genera gives as many square classes as the class group does, and they are independent", () => {
  for (const field of QUADRATIC) {
    for (const S of [[], [2n], [3n, 7n], [2n, 5n, 17n, 41n]]) {
      const group = squareClasses(field, S, [], ctx);
      assertEquals(group.dimension, new SUnits(field, 2, S, true, ctx).generators.length, `${field.discriminant} ${S}`);
      for (let tries = 0; tries < 8; tries++) {
        const powers = tabulate(group.dimension, () => ctx.below(2));
        const [product] = group.expand(powers, ctx).entries;
        assertEquals(powerRoot(field, element(product), 2, ctx) !== undefined, !powers.includes(1));
      }
    }
  }
});

Deno.test("square roots in quadratic fields are found, whatever their norm and trace", () => {
  for (const field of QUADRATIC) {
    for (const root of [[3n, 0n], [0n, 5n], [7n, -2n], [-1n, 2n], [10n ** 20n, 3n]].map((x) => element(x, 11n))) {
      const square = field.mul(root, root);
      const found = powerRoot(field, square, 2, ctx);
      assertEquals(field.mul(found, found), square);
      assertEquals(powerRoot(field, field.mul(square, field.from(1000003n)), 2, ctx), undefined);
    }
  }
});

Deno.test("the lower bound for heights is below the generators of curves with torsion and long fibres", () => {
  const rows = readRows("small").filter((row) => row.rank > 0 && row.torsion > 1);
  assert(rows.length > 50);
  for (const { ainvs } of [...rows, ...WIDE.filter((row) => /quadruple|Dujella/.test(row.family)).slice(1, 5)]) {
    const least = midpointOf(heightLowerBound(curve(ainvs).model, ctx));
    assert(least > 0 && least <= Math.min(...rank(ainvs).heights), ainvs);
  }
});

Deno.test("every large curve that PARI decides gets that rank and a saturated basis", () => {
  for (const row of WIDE.filter((row) => row.pari_points === row.rank_bound)) {
    const { rank_lower_bound, rank_bound, saturated, assumes } = rank(row.ainvs, { timeout: 600 });
    assertEquals([rank_lower_bound, rank_bound, saturated], [+row.rank_bound, +row.rank_bound, true], row.ainvs);
    if (row.torsion % 2 === 0) assertEquals(assumes, []);
  }
});

Deno.test("a point is divided by 5 where every reduction has an order that 5 divides", () => {
  // The other curve of this class has a point of order 5.
  const [[x, y]] = rank("123a2").generators;
  const generator = curve("123a2").point(x, y);
  assertEquals(regulator(saturate([generator.times(5)])), generator.height());
});
