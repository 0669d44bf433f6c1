// Real numbers with proved digits, and the exact decisions that rest on them.

import * as fc from "fast-check";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { run } from "./helpers.ts";
import { curve, InputError, preciseRegulator, rank, regulator, saturate } from "../mod.ts";
import { exponential, logarithm, pi } from "../lib/arith/elementary.ts";
import { rational } from "../lib/arith/rational.ts";
import { RealBalls } from "../lib/arith/real_ball.ts";
import { RealNumber } from "../lib/arith/real_number.ts";
import { Context } from "../lib/context.ts";

const pointsOf = (label, coordinates) => coordinates.map(([x, y]) => curve(label).point(x, y));
const RANK_TWO = pointsOf("389a1", [[0, 0], [1, 0]]);
const RANK_THREE = pointsOf("5077a1", [[1, 0], [2, 0], [0, 2]]);
const combination = (row, points) => row.map((c, i) => points[i].times(c)).reduce((P, Q) => P.add(Q));

Deno.test("a ball holds the exact result, however few bits it keeps", () => {
  const fraction = fc.tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.bigInt(1n, 10n ** 20n));
  const holds = ({ mid, radius, exponent }, num, den) => {
    const [up, down] = [Math.max(exponent, 0), Math.max(-exponent, 0)].map(BigInt);
    return ((mid - radius) * den << up) <= num << down && num << down <= ((mid + radius) * den << up);
  };
  const property = fc.property(fraction, fraction, fc.integer({ min: 12, max: 90 }), ([a, b], [c, d], bits) => {
    const R = new RealBalls(bits);
    const [x, y] = [R.fromRational(rational(a, b)), R.fromRational(rational(c, d))];
    assert(holds(R.add(x, y), a * d + b * c, b * d) && holds(R.mul(x, y), a * c, b * d));
    if (a <= 0n) return;
    assert(holds(R.inv(x), b, a) && holds(R.sqrt(R.mul(x, x)), a, b));
    assert(holds(exponential(R, logarithm(R, x)), a, b));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

Deno.test("the digits of pi, e and log 10 are right", () => {
  const digits = (rule) => new RealNumber(rule).decimal(40, new Context());
  assertEquals(digits(pi), "3.141592653589793238462643383279502884197");
  assertEquals(digits((R) => exponential(R, R.one)), "2.718281828459045235360287471352662497757");
  assertEquals(digits((R) => logarithm(R, R.from(10n))), "2.302585092994045684017991454684364207601");
});

Deno.test("the regulator of a skew basis has all its digits", () => {
  const skew = [[60, 1, 0], [0, 60, 1], [1, 0, 0]].map((row) => combination(row, RANK_THREE));
  assertEquals([regulator(skew), saturate(skew).length], [0.417143558758, 3]);
  const close = [[50, 51], [49, 50]].map((row) => combination(row, RANK_TWO));
  assertEquals(regulator(close), 0.152460177943);
  assertEquals(preciseRegulator(close, 38), "0.15246017794314375162432475704945582324");
});

Deno.test("regulators and saturation are unchanged by unimodular changes with entries up to 100", () => {
  const ctx = new Context({ seed: 20 });
  // Row operations go on for as long as the entries allow.
  const unimodular = (n) => {
    const rows = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => Number(i === j)));
    for (let step = 0; step < 60; step++) {
      const i = ctx.below(n);
      const other = rows[(i + 1 + ctx.below(n - 1)) % n];
      const k = ctx.below(9) - 4;
      const row = rows[i].map((c, j) => c + k * other[j]);
      if (row.every((c) => Math.abs(c) <= 100)) rows[i] = row;
    }
    return rows;
  };
  for (const [basis, expected, trials] of [[RANK_TWO, 0.152460177943, 5], [RANK_THREE, 0.417143558758, 2]]) {
    for (let trial = 0; trial < trials; trial++) {
      const change = unimodular(basis.length);
      const points = change.map((row) => combination(row, basis));
      assertEquals([regulator(points), regulator(saturate(points))], [expected, expected], `${change}`);
      assertEquals(regulator([...points, basis[0]]), 0, `${change}`);
    }
  }
});

Deno.test("more digits can be asked for, and a difference shows only those that are known", () => {
  const height = "0.051111408239968840235886099756942021609538202280853";
  assertEquals(rank("37a1", { digits: 50 }).decimals, { heights: [height], regulator: height });
  assertThrows(() => rank("37a1", { digits: 0 }), InputError, "number of digits");
  const script = "P = point(37a1, 0, 0); h = height(P); h - 5111140824/10^11; height(2P) - 4h; h^(1/2); digits(1/3, 4)";
  assertEquals(run(script), ["-3.11597641139e-14", "0 +- 1e-60", "0.226078323242", '"0.3333"']);
});
