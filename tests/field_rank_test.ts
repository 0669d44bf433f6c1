// Ranks and generators over number fields: the 2-descent, the searches, and subfields.
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, execute, installed, run } from "./helpers.ts";
import { curve, InputError, MordellWeilGroup, NineCovering, rank, SelmerGroup, TwoSelmerGroup } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { subfieldForms } from "../lib/curve/subfield_forms.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { CubicSearch } from "../lib/search/cubic_search.ts";
import { QuarticLatticeSearch } from "../lib/search/quartic_search.ts";
import { element } from "../lib/field/algebra.ts";

const PATIENT = { timeout: 600 };
const SILENT = () => {};

Deno.test("the 2-descent over a quadratic field bounds the sum of the ranks of two twists, with its parity", () => {
  for (const [label, d] of [["571a1", 5], ["571a1", -23], ["37a1", -1], ["66b3", 10], ["15a1", -14], ["389a1", 2]]) {
    const expected = [1, d].reduce((sum, e) => sum + new MordellWeilGroup(curve(label).twist(e)).rank(), 0);
    const ctx = new Context();
    const descent = new TwoDescent(curve(`${label} over a^2 - (${d})`).model, ctx);
    // Every entry is computed, and the matrix is checked to be alternating and to vanish on the points.
    const bound = descent.matrix(true, ctx).kernel.length - descent.torsion.rationalDimension;
    assert(bound >= expected && (bound - expected) % 2 === 0, `${label} and ${d}: ${bound}, ${expected}`);
  }
});

Deno.test("Cassels' pairing survives a base change of odd degree", () => {
  for (const field of ["a^3 - a - 1", "a^3 - 3a - 1", "a^5 - a - 1"]) {
    const quartics = new TwoSelmerGroup(curve("571a1")).basis.map((a) => a.covering());
    const group = new TwoSelmerGroup(curve(`571a1 over ${field}`));
    const [a, b] = quartics.map((g) => group.classOf(g));
    assertEquals([a.pair(b), a.pair(a)], [1, 0], field);
    assert(group.classOf(a.fieldCovering()).equals(a));
    assertThrows(() => a.covering(), InputError, "fieldCovering");
  }
});

Deno.test("a curve from Q over a field of square roots is a problem over Q for each twist", () => {
  const report = rank("[0, 7823] over a^2 - 5", PATIENT);
  const parts = [1, 5].map((d) => rank(curve([0, 7823]).twist(d), PATIENT));
  assertEquals([report.rank_bound, report.saturated], [parts[0].rank_bound + parts[1].rank_bound, true]);
  assertMatch(report.steps.join("\n"), /the points of the curve \[0,0,0,0,7823\] over Q/);
  assertMatch(report.steps.join("\n"), /descents on twists/);
  const overFour = rank("37a1 over a^4 + 1", PATIENT);
  const sum = [1, -1, 2, -2].reduce((total, d) => total + new MordellWeilGroup(curve("37a1").twist(d)).rank(), 0);
  assertEquals([overFour.rank_bound, overFour.saturated], [sum, true]);
});

Deno.test("the forms over subfields are found on any model, and their points are points of the curve", () => {
  const formsOf = (text) => subfieldForms(curve(text).model, new Context());
  const overQ = (text) => formsOf(text).forms.map((form) => `${form.curve.overQ.ainvs}`).sort();
  const tracker = curve([-4863, 0, 20123648, 0, 0]).minimalModel();
  assertEquals(overQ("[-4863,0,20123648,0,0] over 17a^3 + 255a^2 - 528a + 272"), [`${tracker.ainvs}`]);
  assertEquals(overQ("[0, 0, (a + 2)^3, -(a + 2)^4, 0] over a^3 - a - 1"), ["0,0,1,-1,0"]);
  assertEquals(
    overQ("[0, 1] over a^3 - 2"),
    ["0,0,0,0,1", "0,0,0,0,16", "0,0,0,0,4"].map((t) => `${curve(`[${t}]`).minimalModel().ainvs}`).sort(),
  );
  assertEquals(overQ("[-a^2, a^3] over a^3 - a - 1"), []);
  const { forms, isSplit } = formsOf("[a^2, 1] over a^4 - 2");
  assertEquals([forms.map((form) => form.curve.base.degree), isSplit], [[2, 2], true]);
});

Deno.test("complex multiplication doubles the points", () => {
  const report = rank("[-25, 0] over a^2 + 1", PATIENT);
  assertEquals([report.rank_bound, report.saturated, report.torsion], [2, true, [2, 2]]);
});

Deno.test("heights and Selmer groups do not depend on the model, even where a long chain meets one that is not minimal", () => {
  // A prime above 2 divides a three times, and the point lies half way along the chain of that prime.
  const [first, ...others] = ["1", "a", "2", "(a + 1)/3"].map((u) => {
    const E = curve(`[(${u}), 0, 0, 0, (${u})^6 (2a^6 - a^9)] over a^2 - a + 24`);
    const [a, scale] = ["a", u].map((text) => E.field.read(text));
    const P = E.point(a.pow(3).mul(scale.pow(2)), a.pow(3).mul(scale.pow(3)));
    return { height: P.height(), dimension: new TwoSelmerGroup(E).dimension };
  });
  for (const other of others) assertEquals(other, first);
});

Deno.test("a curve whose torsion every reduction overstates has it found over a field of degree 6", () => {
  assertEquals(curve("11a2 over a^6 - a - 1").torsion().invariants, []);
  assertEquals(curve("26b1 over a^6 - a - 1").torsion().invariants, [7]);
});

Deno.test("the lattice searches over a field find the class of a point on its quartic and on its cubic", () => {
  for (const field of ["a^2 + 5", "a^2 - 10", "a^3 - 2"]) {
    // The point (x, y) is put on the curve by the choice of a6.
    const E = curve(`[a, (7a + 30)^2 - (3a - 8)^3 - a (3a - 8)] over ${field}`);
    const P = E.point(E.field.read("3*a - 8"), E.field.read("7*a + 30"));
    const ctx = new Context();
    const two = new TwoDescent(E.model, ctx);
    const coordinates = two.points(ctx).add(P.onBase, ctx);
    const found = new QuarticLatticeSearch(two.quartic(coordinates, ctx), ctx).deepen(1e5, SILENT, ctx);
    assertEquals(two.points(ctx).add(found, ctx), coordinates, field);
  }
  const E = curve("[0, a, 1, -1, 0] over a^2 + 2");
  const ctx = new Context();
  const { residues } = new SelmerGroup(E).classOf(E.point(0, 0));
  const torsor = E.descent.torsor(residues, ctx);
  const search = new CubicSearch(torsor.base, torsor.form, torsor.metric, ctx);
  const [point] = search.within(search.lattice.reachOf(1000), SILENT, ctx);
  const image = torsor.imageOf(torsor.base.entriesOf(point).map((c) => element(c)));
  assertEquals(E.descent.points(ctx).add(image, ctx), residues);
});

Deno.test("a cubic over a field has a 9-covering for each Selmer class, and one of them gives a point", () => {
  const E = curve("[0, a, 1, -1, 0] over a^2 + 2");
  const group = new SelmerGroup(E);
  const C = group.basis[0].covering();
  const coverings = NineCovering.of(C, E);
  assertEquals(coverings.length, 3 ** group.dimension);
  const point = coverings.map((D) => D.fieldSearch(30)).find((found) => found !== null);
  assert(C.evaluate(point).isZero());
  assertThrows(() => coverings[0].search(30), InputError, "fieldSearch");
});

Deno.test("the built-ins of the rank and the 2-descent take a curve over a field", () => {
  run(`
    field K = Q[a]/(a^4 - 2)
    curve E = [a, 1]
    assert rank(E) == 1 and generators(E)[1] in [point(E, 0, 1), point(E, 0, -1)]
    assert abs(regulator(E) - height(point(E, 0, 1))) < 1/10^9
    b = basis(selmer(E, 2))[1]
    assert selmer_element(E, covering(b)) == b and b + b == 0 and b == point(E, 0, 1) and pair(b, b) == 0
    assert twist(twist(E, a + 1), a + 1) == E and twist(E, a + 1) != E
    C = x^3 + a y^3 - (1 + 8a) z^3
    assert [1, 2, 1] in points(C) and all([evaluate(C, P) == 0 for P in points(C)])
  `);
});

Deno.test("a_p over a quadratic field follows from that over Q, on a model that is not minimal", () => {
  run(`
    field K = Q[a]/(a^2 - a - 1)
    curve E over K = [0, -36, 216, -12960, -933120]
    for p in concat(primes(60), [1009]) {
      t = ap("11a1", p)
      above = primes_above(K, p)
      isInert = len(above) == 1 and p != 5
      for P in above { assert ap(E, P) == (if isInert then t^2 - 2p else t) }
    }
  `);
});

Deno.test({
  name: "--prime 2 takes --field, and its export runs in PARI/GP",
  ignore: !installed("gp"),
  async fn() {
    const args = ["pairing", "[b, 1]", "--field", "b^2 - 3", "--prime", "2"];
    assertStringIncludes((await ctp(args)).stdout, "E(K)[2] = 0");
    const { stdout } = await ctp([...args, "--format", "gp"]);
    const check =
      "print([ellinit(ellfromeqn(y^2 - g), K).j == E.j | g <- quartics] == vector(#quartics, i, 1), #quartics > 0)";
    assertEquals((await execute(["gp", "-q"], { stdin: `${stdout}\n${check}\n` })).stdout.trim(), "11");
  },
});
