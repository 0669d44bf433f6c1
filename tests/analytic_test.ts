// The L-function: its coefficients, its values, and its place in the strategy.
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, run } from "./helpers.ts";
import { CheckError, curve, InputError, LFunction, LimitError, periods, rank } from "../mod.ts";
import { LSeries } from "../lib/analytic/l_series.ts";
import { leadingTerm } from "../lib/analytic/leading_term.ts";
import { binAt, binNumber, Moments } from "../lib/analytic/moments.ts";
import { RealBalls, signOf } from "../lib/arith/real_ball.ts";
import { primesFrom } from "../lib/arith/small.ts";
import { Context } from "../lib/context.ts";
import { traceOfFrobenius } from "../lib/curve/counting.ts";
import { fastTrace } from "../lib/kernels/traces.ts";
import { Findings } from "../lib/rank/findings.ts";
import { analyticDisagreement, readRows } from "../scripts/tables.ts";

const ctx = new Context();

Deno.test("the kernel's traces are those of its reference, up to its last prime", () => {
  for (const [A, B] of [[2500, 7], [0, 1], [1, 0], [43, 166]]) {
    for (const [start, count] of [[230, 400], [4e6, 100], [2 ** 29 - 300, 5]]) {
      const primes = primesFrom(start).filter((p) => (4 * A ** 3 + 27 * B ** 2) % p !== 0).take(count).toArray();
      const decided = primes.filter((p) => fastTrace(p, A % p, B) !== undefined);
      assert(decided.length > 0.95 * count);
      const reference = (p) => traceOfFrobenius([0, 0, 0, A, B].map(BigInt), BigInt(p), ctx);
      assertEquals(decided.map((p) => fastTrace(p, A % p, B) + 0), decided.map((p) => reference(p) + 0));
    }
  }
});

Deno.test("the moments hold the coefficients of eta(q)^2 eta(q^11)^2", () => {
  const terms = 3000;
  const series = [0, 1, ...new Array(terms - 1).fill(0)];
  for (let n = 1; n < terms; n++) {
    for (const step of [n, n, 11 * n, 11 * n]) {
      for (let i = terms; i > step; i--) series[i] = series[i] - series[i - step] | 0;
    }
  }
  const moments = new Moments({ ainvs: [0n, -1n, 1n, -10n, -20n], badPrimes: [11], terms, fineness: 3, order: 2 }, ctx);
  for (let number = 1; number <= binNumber(terms, 3); number++) {
    const { first, width } = binAt(number, 3);
    const part = series.slice(first, first + width);
    const sums = [0, 1].map((j) => part.reduce((sum, a, i) => sum + a * (2 * i + 1 - width) ** j, 0));
    assertEquals(moments.of(number).map(({ mid }) => Number(mid)), width === 1 ? sums.slice(0, 1) : sums);
  }
});

Deno.test("values, derivatives and periods have the digits that PARI/GP gives", () => {
  const L = new LFunction(curve("37a1"));
  assertEquals([0, 1, 2, 3].map((k) => L.derivative(k, 25)), [
    "0",
    "0.3059997738340523018204837",
    "0.3730955945363239283476347",
    "-0.8207487785831259978154933",
  ]);
  assertEquals(new LFunction(curve("389a1")).derivative(0), "0 +- 1e-12");
  assertEquals(new LFunction(curve([0, 0, 1, 250, 3])).derivative(1, 10), "12.16670981");
  assertEquals(periods(curve("11a1")), ["1.26920930428", "2.91763323388"]);
  assertEquals(periods(curve([0, 0, 8, -16, 0])), ["2.99345864623", "2.45138938199"]);
});

Deno.test("a coarse ball holds the fine one, for every order", () => {
  const R = new RealBalls(400);
  for (const input of ["11a1", "5077a1", "[0,0,1,116,1]", "[1,-1,0,-79,289]"]) {
    const at = (bits) => new LSeries(curve(input).model.rational, ctx).taylor(4, bits, ctx).plain;
    const fine = at(60);
    for (const bits of [4, 12, 30]) {
      at(bits).forEach((ball, k) => assert(!signOf(R.sub(ball, fine[k])), `${input} ${k}`));
    }
  }
});

Deno.test("a wrong conductor fails the functional equation", () => {
  const series = new LSeries(curve("5077a1").model.rational, ctx);
  series.conductor += 1n;
  assertThrows(() => series.sign(30, ctx), CheckError, "functional equation");
});

Deno.test("with the L-function, ranks 0 and 1 assume nothing, and Sha is the table's", () => {
  const hasOrderNine = (row) => ["15675f1", "19215t1", "20787d1", "22077e1"].includes(row.label);
  const rows = [...readRows("small"), ...readRows("sha3")].filter((row, i) => i % 60 === 0 || hasOrderNine(row));
  for (const row of rows) assertEquals(analyticDisagreement(row, rank(row.ainvs, { analytic: true })), undefined);
  assertEquals(rank([0, 0, 1, -79, 342], { analytic: true }).analytic.rank, 5);
});

Deno.test("it is not computed for a curve that the descents decide at once, and its values are no claims", () => {
  assertEquals([rank("37a1").analytic, rank("37a1").rank], [null, 1]);
  const { claims, steps } = rank("37a1", { analytic: true });
  assert(steps.some((step) => step.includes("Kolyvagin")));
  assert(claims.every(({ statement }) => !/analytic|0\.30599/.test(statement)));
});

Deno.test("it proves rank 1 before the generator is found, and says what height to expect", () => {
  const stages = [];
  const stopped = () =>
    stages.at(-1)?.includes("12558 is expected") && stages.some((stage) => /36-cov.*; /.test(stage));
  const report = rank([0, 0, 1, -5115523309, -140826120488927], {
    timeout: 600,
    progress: (stage) => stages.push(stage),
    stopped,
  });
  assertEquals([report.rank, report.rank_lower_bound, report.rank_bound, report.rank_decided], [1, 0, 1, false]);
  assertEquals([report.assumes, report.analytic.sha, Math.round(report.analytic.regulator_times_sha)], [
    [],
    null,
    12558,
  ]);
  assertMatch(report.advice.join(), /height of about 12558.*takes about \d+ (second|minute)/);
});

Deno.test("a conductor that is too large gets an estimate of the time, and a number field an error", () => {
  const huge = [0, 0, 1, -(10n ** 9n), 0];
  assertThrows(() => new LFunction(curve(huge)).analyticRank(), LimitError, "years");
  assertThrows(() => rank("[a, 1]", { field: "a^2 - 2", analytic: true }), InputError, "over Q");
  assertThrows(() => run("l_value(37a1, -1)"), InputError, "order");
});

Deno.test("a contradiction between the L-function and a descent is a failed check", () => {
  const findings = new Findings(curve("37a1").model);
  findings.addBound({ rank: 0, assumesGRH: true }, "a false descent");
  assertThrows(() => findings.addAnalytic(leadingTerm(findings.curve, 20, ctx)), CheckError);
});

Deno.test("the threads share the coefficients, and do not change a digit", async () => {
  const withJobs = async (jobs) =>
    JSON.parse((await ctp(["rank", "[0,0,1,1160,2]", "--analytic", "--json", "--jobs", jobs])).stdout).analytic;
  const [one, two] = await Promise.all(["1", "2"].map(withJobs));
  assertEquals(one, two);
  assertStringIncludes(`${one.leading_coefficient}`, "2.24178399");
});
