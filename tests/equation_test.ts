// Answers in the coordinates of the question.
import { Context } from "../lib/context.ts";
import { ZZ } from "../lib/arith/ring.ts";
import { cross } from "../lib/linear/matrix.ts";
import { normalisePoint } from "../lib/cubic/equation.ts";
import { evaluateForm } from "../lib/cubic/form.ts";
import { pointAbove } from "../lib/descent/fibre.ts";
import { curve, InputError, pairing, PlaneCubic, rank, SelmerGroup } from "../mod.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { run } from "./helpers.ts";

Deno.test("an affine equation gets affine solutions, or is proved to have none", () => {
  const five = pairing("x^3 + y^3 = 5");
  assertEquals([five.cubic.has_point, five.solutions, five.solution_count], [true, [], "none"]);
  assertEquals(pairing("x^3 + y^3 = 6").solutions[0], ["17/21", "37/21"]);
  const one = pairing("b^3 + a^3 = 1");
  assertEquals([one.solutions, one.solution_count], [[["0", "1"], ["1", "0"]], "all"]);
  assertEquals(pairing("y^2 = 4x^3 + 1").solutions, [["0", "-1"], ["0", "1"]]);
  assertEquals(pairing("y^2 = x^3 + 1").solutions, undefined);
});

Deno.test("solutions that make a denominator zero do not count", () => {
  const three = pairing("a/(b+c) + b/(a+c) + c/(a+b) = 3");
  assertEquals([three.cubic.has_point, three.solution_count], [true, "none"]);
  const { solutions } = pairing("a/(b+c) + b/(a+c) + c/(a+b) = 4");
  assert(solutions.length > 5);
  for (const [a, b, c] of solutions) run(`a = ${a}; b = ${b}; c = ${c}; assert a/(b+c) + b/(a+c) + c/(a+b) == 4`);
});

Deno.test("points are on the model as given, and can be given back", () => {
  const { given_points, points } = pairing([0, 109, 0, 224, 0]);
  assert(curve([0, 109, 0, 224, 0]).contains(...given_points[0]));
  assert(curve([1, 0, 1, -234, 1352]).contains(...points[0]));
  assertEquals(pairing([0, 109, 0, 224, 0], { points: given_points }).given_points, given_points);

  assertEquals(pairing("x^3 + y^3 = 9", { points: [[1, 2]] }).rank_decided, true);
  assertThrows(() => pairing("x^3 + y^3 = 9", { points: [[1, 3]] }), InputError, "does not satisfy the equation");
});

Deno.test("the maps to and from the Jacobian are inverse, also at their exceptional points, and fit the covering map", () => {
  const ctx = new Context();
  const cubics = [[1, 0, 0, 0, 0, 0, 1, 0, 0, -9], [0, 0, 1, 1, -6, 0, 0, 0, 1, 0], [1, 0, -1, 0, 1, 0, 2, 0, 0, -3]];
  // Random cubics through two of the coordinate points.
  for (let i = 0; i < 12; i++) cubics.push(ctx.smallVector(10, 3).with(0, 0n).with(9, 0n));
  for (const coefficients of cubics) {
    const C = new PlaneCubic(coefficients);
    if (C.discriminant.isZero()) continue;
    const E = C.jacobian();
    const points = C.points(12).slice(0, 6);
    for (const base of points.slice(0, 3)) {
      const { to, from } = C.jacobianMaps(base, E);
      for (const P of points) {
        const image = C.toJacobian(base, P, E);
        assertEquals(C.fromJacobian(base, image), normalisePoint(P));
        assert(C.coveringMap(base, E).sub(C.coveringMap(P, E)).equals(image.times(3)), `${C} ${base} ${P}`);
        const moved = to.map((form) => evaluateForm(ZZ, form, P));
        if (moved[2] !== 0n) {
          assert(
            image.equals(
              E.point(`${moved[0] * moved[2]}/${moved[2] ** 2n}`, `${moved[1] * moved[2]}/${moved[2] ** 2n}`),
            ),
          );
        }
        assertEquals(cross(ZZ, from.map((form) => evaluateForm(ZZ, form, moved)), P), [0n, 0n, 0n]);
        assert(C.evaluate(C.fromJacobian(base, image.neg())).isZero());
      }
    }
  }
});

Deno.test("a point of the Jacobian with the class of a cubic lifts to it", () => {
  const ctx = new Context();
  const E = curve("5077a1");
  const [P, Q] = [E.point(0, 2), E.point(2, 0)];
  for (const R of [P, P.times(7).sub(Q.times(5)), Q.times(3)]) {
    const { torsor } = new SelmerGroup(E).classOf(R).covering();
    assertEquals(torsor.image(pointAbove(torsor, R.rational, ctx)), R.rational);
  }
});

Deno.test("the solutions that the generators give are listed, however large, apart from those from torsion", () => {
  const cube = rank("x^3+y^3+z^3 = 73xyz");
  assert(cube.solutions.some((P) => `${P}` === "89200900157319,2848691279889518,1391526622949983"));
  assertEquals(cube.torsion_solutions.map(String).sort(), ["0,1,-1", "1,-1,0", "1,0,-1"]);
  const zagier = rank("157y^2 = x^3 - x");
  assertEquals(zagier.torsion_solutions, [["-1", "0"], ["0", "0"], ["1", "0"]]);
  assert(zagier.solutions.some(([x]) => x === "-166136231668185267540804/443624018997429899709925"));
  const { solutions, torsion_solutions, variables } = rank("x^4 - 3675x^2y^2 + y^4 = a^2");
  assertEquals([variables, torsion_solutions.length], [["a", "x", "y"], 4]);
  assert(solutions.length > 4);
  for (const [a, x, y] of solutions.map((P) => P.map(BigInt))) {
    assertEquals(x ** 4n - 3675n * (x * y) ** 2n + y ** 4n, a * a);
  }
});

Deno.test("a homogeneous quartic has its solutions at infinity too, and in integers", () => {
  const all = (text) => {
    const report = rank(text);
    return [report.solution_count, ...report.solutions.map(String).sort()];
  };
  assertEquals(all("x^4 + y^4 = z^2"), ["all", "0,1,-1", "0,1,1", "1,0,-1", "1,0,1"]);
  assertEquals(all("x^3 y - x y^3 = z^2"), ["all", "-1,1,0", "0,1,0", "1,0,0", "1,1,0"]);
  assertEquals(all("x^4 + y^4 = 4z^2"), ["all", "0,2,-2", "0,2,2", "2,0,-2", "2,0,2"]);
  assertEquals(rank("2w^2 = u^4 - 17v^4").solution_count, "none");
});

Deno.test("the quartic that a report shows is called a model of the given curve", () => {
  const statements = rank("y^2 + x^2y = x^4 + 1").claims.map(({ statement }) => statement);
  assert(statements.some((text) => text.startsWith("The given curve is isomorphic to Y^2 = 5X^4 + 4.")));
});
