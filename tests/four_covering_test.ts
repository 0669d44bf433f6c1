// The 4-coverings, and the search on them.
import { assert, assertEquals, assertMatch } from "./assert.ts";
import { run } from "./helpers.ts";
import { curve, FourCovering, rank, TwoSelmerGroup } from "../mod.ts";

Deno.test("a quartic has soluble coverings just when it is in the kernel of Cassels' pairing, for every Galois action", () => {
  const curves = ["571a1", "389a1", "[17, 0]", "[-24649, 0]", "210e5", "66b3", "[0, 7823]"];
  const overFields = ["571a1 over a^2 - 10", "[0, a, 0, 7, 0] over a^2 + 5", "[a, 1] over a^3 - 2"];
  for (const text of [...curves, ...overFields]) {
    const { basis, curve: E } = new TwoSelmerGroup(curve(text));
    const expected = basis.map((a) => basis.some((b) => a.pair(b) === 1) ? 0 : 2 ** (basis.length - 1));
    assertEquals(basis.map((a) => FourCovering.of(a.fieldCovering(), E).length), expected, text);
  }
});

Deno.test("a quartic with a rational root has a covering for each Selmer class, and an insoluble one has none", () => {
  assertEquals(FourCovering.of([0, 4, 0, -28, 25], curve("5077a1")).length, 8);
  assertEquals(run("len(coverings(y^2 + x^4 + 1))"), ["0"]);
});

Deno.test("search_covering gives a solution of the quartic as it was written, over any field", () => {
  run(`
    g = covering(basis(selmer([0, 7823], 2))[1])
    for f in [g, g(x, 3y + x^2)] {
      found = [P for D in coverings(f) for P in search_covering(D, 110)]
      assert f(found[1][1], found[1][2]) == 0
    }
    field K = Q[a]/(a^2 + 2)
    h = covering(basis(selmer([0, a, 1, -1, 0], 2))[1])
    P = search_covering(coverings(h)[1], 30)[1]
    assert h(P[1], P[2]) == 0
  `);
});

Deno.test("ctp rank goes to the 4-coverings when the 3-descent is refused", () => {
  const report = rank([1, 1, 0, 607063345, -239180032116], { maxDiscriminant: 14, timeout: 600 });
  assert(report.saturated);
  assertMatch(report.steps.join("\n"), /a search on a 4-covering/);
});
