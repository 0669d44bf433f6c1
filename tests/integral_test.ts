// The integral points: the elliptic logarithms, the enumeration, and the report.
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, run } from "./helpers.ts";
import { curve, InputError, integral, LimitError, MordellWeilGroup } from "../mod.ts";
import { RealCircle } from "../lib/analytic/periods.ts";
import { exactRoot } from "../lib/arith/integer.ts";
import { cartesian, tabulate } from "../lib/arith/list.ts";
import { midpointOf, RealBalls, signOf } from "../lib/arith/real_ball.ts";
import { Context } from "../lib/context.ts";
import { asRationalPoint } from "../lib/curve/curve.ts";
import { IntegralBounds } from "../lib/integral/bounds.ts";
import { Shells } from "../lib/integral/shells.ts";
import { ellipsoidOf, EMPTY_TAIL, pointsWith } from "../lib/linear/ellipsoid.ts";

const ctx = new Context();
const abscissas = ({ integral_points: points }) => [...new Set(points.map(([x]) => Number(x)))];

Deno.test("the elliptic logarithm is a homomorphism to 2000 bits, and has PARI's value", () => {
  for (const [input, x, y, value] of [["37a1", 1, 0, 0.378917283], [[0, 17], -2, 3, 0.43277102]]) {
    const E = curve(input);
    const R = new RealBalls(2100);
    const circle = new RealCircle(R, E.model.rational.c4, E.model.rational.c6, ctx);
    const at = (k) => circle.logarithm(asRationalPoint(E.point(x, y).times(k).onBase));
    assertEquals(Math.abs(midpointOf(at(1))).toFixed(8), value.toFixed(8));
    for (const k of [2, -3, 7]) {
      const gap = R.sub(at(k), R.mul(R.from(BigInt(k)), at(1)));
      const error = R.sub(gap, R.from(BigInt(Math.round(midpointOf(gap)))));
      assert(!signOf(error) && R.upperLog2(error) < -2000);
    }
  }
});

Deno.test("an ellipsoid lists each pair of its points once, those on its boundary too", () => {
  const gram = [[4, 1, -2], [1, 6, 3], [-2, 3, 9]];
  const R = new RealBalls(80);
  const ellipsoid = ellipsoidOf(R, gram.map((row) => row.map((c) => R.fromRational({ num: BigInt(c), den: 100n }))));
  const value = (v) => gram.reduce((sum, row, i) => sum + row.reduce((s, c, j) => s + c * v[i] * v[j], 0), 0);
  const range = tabulate(21, (i) => i - 10);
  const wanted = [...cartesian([range, range, range])].filter((v) => value(v) <= 100 && (v.findLast(Boolean) ?? 1) > 0);
  assert(wanted.some((v) => value(v) === 100));
  assertEquals([...pointsWith(ellipsoid, EMPTY_TAIL)].map(String).sort(), wanted.map(String).sort());
});

Deno.test("the bound starts above 10^100, and is reduced to just above the largest integral point", () => {
  const E = curve([0, 17]);
  const bounds = new IntegralBounds(E.model, new MordellWeilGroup(E).generators().map((P) => P.onBase), 1n, ctx);
  const shells = new Shells(bounds);
  const reduced = shells.reducedBound(bounds.firstBound(), ctx);
  const largest = E.point(5234, 378661).height();
  assert(bounds.firstBound() > 10n ** 100n && shells.coreHeight < largest && largest < reduced && reduced < 100);
});

Deno.test("known sets of integral points are found, and complete", () => {
  const known = {
    "[0,17]": [-2, -1, 2, 4, 8, 43, 52, 5234],
    "37a1": [-1, 0, 1, 2, 6],
    "5077a1": [-3, -2, -1, 0, 1, 2, 3, 4, 8, 11, 14, 21, 37, 52, 93, 342, 406, 816],
    "[0,1]": [-1, 0, 2],
    "[0,7]": [],
    "[0,7823]": [],
    "[0,1090]": [-9, -1, 28187351],
    "[-25,0]": [-5, -4, 0, 5, 45],
    "6y^2 = x(x+1)(2x+1)": [-1, 0, 1, 24],
    "y(y-1)/2 = x(x-1)(x-2)/6": [0, 1, 2, 3, 5, 10, 22, 36],
  };
  for (const [input, wanted] of Object.entries(known)) {
    const report = integral(input);
    assertEquals([abscissas(report), report.complete, report.advice], [wanted, true, []], input);
  }
  assertEquals(integral([0, 17]).integral_points.slice(0, 2), [["-2", "3"], ["-2", "-3"]]);
  assertEquals(integral("m^2 = n^3 - 2").integral_points, [["-5", "3"], ["5", "3"]]);
  assertEquals(integral("y^2 / x = x^2 - 1").integral_points, [["-1", "0"], ["1", "0"]]);
});

Deno.test("on models that are not minimal, no point that brute force finds is missed", () => {
  const bound = 3000n;
  let count = 0;
  for (let i = 0; i < 25; i++) {
    const u = BigInt(1 + ctx.below(6));
    const [a2, a4, a6] = ctx.smallVector(3, 9).map((c, k) => c * u ** BigInt(2 * k + 2) + BigInt(k === 2 && u === 1n));
    const found = tabulate(2 * Number(bound) + 1, (k) => BigInt(k) - bound).filter((x) => {
      const square = ((x + a2) * x + a4) * x + a6;
      return square >= 0n && exactRoot(square, 2) !== undefined;
    });
    const report = integral([0, a2, 0, a4, a6]);
    assertEquals([abscissas(report).filter((x) => Math.abs(x) <= bound), report.complete], [found.map(Number), true]);
    count += found.length;
  }
  assert(count > 15, `${count}`);
});

Deno.test("other equations are complete just when their rational solutions are finite", () => {
  const summary = (input) => {
    const { integral_points: points, complete } = integral(input);
    return [points.join(" "), complete];
  };
  assertEquals(summary("x^3 + y^3 = 2"), ["1,1", true]);
  assertEquals(summary("3x^3 + 4y^3 = 5"), ["", true]);
  assertEquals(summary("y^2 = x^4 + 1"), ["0,1 0,-1", true]);
  assertEquals(summary("x^3 + y^3 = 1729"), ["1,12 9,10 10,9 12,1", false]);
  assertStringIncludes(summary("y^2 = 2x^4 - 1")[0], "13,239");
  assertStringIncludes(summary("x^2 + 24 = y^2, x^2 + 48 = z^2")[0], "1,5,7");
  assertMatch(integral("y^2 = 2x^4 - 1").advice[0], /may be more/);
  assertThrows(() => integral("[a, 1]", { field: "a^2 - 2" }), InputError, "only over Q");
});

Deno.test("without every generator, or without the time to finish, the list is not complete", () => {
  const stoppedAt = (pattern, input) => {
    let stage = "";
    return integral(input, { timeout: 600, progress: (name) => stage = name, stopped: () => pattern.test(stage) });
  };
  const unfinished = stoppedAt(/reduction of the bound/, [0, 17]);
  assertEquals([unfinished.complete, unfinished.saturated, abscissas(unfinished).includes(-2)], [false, true, true]);
  assertMatch(unfinished.advice[0], /not finished/);
  const undecided = stoppedAt(/9-covering/, [0, 0, 1, -5115523309, -140826120488927]);
  assertEquals(undecided.complete, false);
  assertMatch(undecided.advice[0], /generator may be missing/);
});

Deno.test("the command, the batch and the language give them, whatever the threads", async () => {
  const input = "[0,0,1,-23737,960366]";
  const runs = await Promise.all(
    ["1", "2"].map((jobs) => ctp(["integral", input, "--json", "--jobs", jobs, "--timeout", "600"])),
  );
  const [one, two] = runs.map(({ stdout }) => JSON.parse(stdout));
  assertEquals([one.rank, one.complete, one.integral_points], [8, true, two.integral_points]);
  assertStringIncludes((await ctp(["integral", "y^2 = x^3 - 2"])).stdout, "(3, -5)\nIt has no others.");
  const batch = await ctp(["batch", "-", "--task", "integral"], { stdin: "[0,-2]\n" });
  assertEquals(JSON.parse(batch.stdout).integral_points, [["3", "5"], ["3", "-5"]]);
  run("curve E = [0, -2]\nassert integral_points(E) == [point(E, 3, 5), point(E, 3, -5)]");
  assertThrows(() => run('integral_points("x^3 + y^3 = 1729")'), LimitError, "may be more");
});
