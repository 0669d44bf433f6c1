// Two quadrics as input.
import { assert, assertEquals, assertMatch, assertThrows } from "./assert.ts";
import { ctp, run } from "./helpers.ts";
import { InputError, rank } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { checkRandomPair } from "../scripts/random_quadrics.ts";

const PATIENT = { timeout: 600 };

Deno.test("a^2 + b^2 = c^2, a b = 314 has Zagier's triangle of area 157", async () => {
  const { stdout } = await ctp(["rank", "a^2 + b^2 = c^2, a b = 314"]);
  assertMatch(stdout, /infinitely many rational solutions \(a, b, c\)/);
  assertMatch(
    stdout,
    /\(411340519227716149383203\/21666555693714761309610, 6803298487826435051217540\/411340519227716149383203, /,
  );
});

Deno.test("homogeneous quadrics have their solutions in integers, and at rank 0 they get them all", () => {
  const five = rank("x^2 + 5y^2 = z^2, x^2 - 5y^2 = t^2", PATIENT);
  assertEquals([five.variables, five.solution_count], [["t", "x", "y", "z"], "infinitely many"]);
  assert(five.solutions.some((solution) => `${solution}` === "31,41,12,49"));
  const one = rank("x^2 + y^2 = z^2, x^2 - y^2 = t^2", PATIENT);
  assertEquals([one.solution_count, one.solutions.length, one.torsion_solutions.length], ["all", 4, 4]);
  assertEquals(rank("a^2 + b^2 = c^2, a b = 2", PATIENT).solution_count, "none");
});

Deno.test("quadrics without a point name the places, or else fail the Hasse principle", () => {
  const real = rank("x^2 + y^2 + z^2 = -1, x y = 3z + x^2", PATIENT);
  assert(real.quadrics.insoluble_at.includes("infinity"));
  // This is Lind and Reichardt's curve.
  const { quadrics, solution_count } = rank("u^2 - 17w^2 = 2z^2, u w = v^2", PATIENT);
  assertEquals([quadrics.insoluble_at, quadrics.has_point, solution_count], [[], false, "none"]);
});

Deno.test("a singular pair, and equations that are not two quadrics, are refused", () => {
  assertThrows(() => rank("x^2 + y^2 = z^2, x y = 0"), InputError, "smooth curve");
  assertThrows(() => rank("x^2 + y^2 = z^2, x + y = 1"), InputError, "degree 2");
  assertThrows(() => rank("x^2 + y^2 = z^2, x y = t^2 + 1"), InputError, "four if they are homogeneous");
  assertThrows(() => rank("x^2 + y^2 = z^2, x y = 3", { field: "a^2 + 1" }), InputError, "rational coefficients");
});

Deno.test("on random pairs the verdict agrees with brute force, globally and modulo prime powers", () => {
  const random = new Context();
  for (let i = 0; i < 25; i++) assertEquals(checkRandomPair(random).fault, undefined);
});

Deno.test("the language has a value for two quadrics", () => {
  run(`
    D = quadrics(x^2 + y^2 - z^2, x y - 12)
    assert rank(D) == 1 and jacobian(D) == curve([-36, 0]) and is_locally_soluble(D)
    assert c4(D)^3 - c6(D)^2 == 1728 discriminant(D) and [3, 4, 5, 1] in points(D)
    assert abs(height(covering_map(D, [3, 4, 5])) - 16 regulator(D)) < 1/10^9
  `);
});

Deno.test("equations with one Jacobian keep their own solutions within a script", () => {
  run(`
    assert [3, 4, 5] in mordell_weil(quadrics(x^2 + y^2 - z^2, x y - 12)).solutions
    opposite = mordell_weil(quadrics(x^2 + y^2 - z^2, x y + 12)).solutions
    assert [3, -4, 5] in opposite and not ([3, 4, 5] in opposite)
    assert [0, 2] in mordell_weil("y^2 = x^4 + 4").solutions
    assert [0, 1] in mordell_weil("y^2 = 4x^4 + 1").solutions
  `);
});
