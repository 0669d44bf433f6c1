// Heights, saturation, isogenies and the searches for points.
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { PARI, run } from "./helpers.ts";
import {
  CasselsTatePairing,
  curve,
  EllipticCurve,
  heightPairing,
  InputError,
  Interrupted,
  Isogeny,
  MordellWeilGroup,
  NineCovering,
  PlaneCubic,
  reducePoints,
  regulator,
  saturate,
  SelmerGroup,
} from "../mod.ts";
import { exactBall, midpointOf } from "../lib/arith/real_ball.ts";
import { Context } from "../lib/context.ts";
import { normalisePoint } from "../lib/cubic/equation.ts";
import { searchPoints } from "../lib/cubic/search.ts";
import { CubicSearch } from "../lib/search/cubic_search.ts";
import { SmallField } from "../lib/arith/finite_field.ts";
import { BabySteps } from "../lib/curve/baby_steps.ts";
import { addPoints } from "../lib/curve/weierstrass.ts";
import { heightLowerBound, indexBound } from "../lib/height/height_bound.ts";
import { readRows } from "../scripts/tables.ts";

function assertClose(actual, expected, message) {
  assert(Math.abs(actual - expected) <= 1e-10 * Math.max(1, Math.abs(expected)), `${message}: ${actual}, ${expected}`);
}

Deno.test("root numbers, torsion, a_p, twists and isogenous curves agree with PARI", () => {
  for (const [ainvs, sign, torsion, traces, d, twist, neighbours] of PARI.arithmetic) {
    const E = new EllipticCurve(ainvs);
    assertEquals(E.rootNumber(), sign, ainvs);
    const { invariants, generators } = E.torsion();
    assertEquals([invariants, generators.map((T) => T.order())], [torsion, torsion], ainvs);
    assertEquals(traces.map(([p]) => [p, E.ap(p)]), traces, ainvs);
    assertEquals(E.twist(d).ainvs.map(String), twist, ainvs);
    const found = Isogeny.from(E).filter(({ degree }) => degree <= 3).map(({ degree, codomain }) =>
      `${degree} ${codomain.ainvs}`
    );
    // With complex multiplication, an isogeny can lead back to the curve, and two can lead to one curve.
    const others = found.filter((text) => !text.endsWith(` ${E.minimalModel().ainvs}`));
    assertEquals([...new Set(others)].sort(), neighbours.toSorted(), ainvs);
  }
});

Deno.test("an isogeny is a homomorphism, its forms give its map, and its dual multiplies by the degree", () => {
  for (const [ainvs, x, y] of [[[0, 109, 0, 224, 0], -4, 28], [[0, 0, 0, -25, 0], -4, 6], [[0, 0, 0, 0, 9], -2, 1]]) {
    const E = new EllipticCurve(ainvs);
    const P = E.point(x, y);
    const isogenies = Isogeny.from(E);
    assert(isogenies.length > 0);
    for (const phi of isogenies) {
      const image = phi.map(P);
      assert(phi.codomain.contains(...image.coordinates));
      assert(phi.map(P.times(3)).equals(image.times(3)));
      assert(phi.dual().map(image).equals(P.times(phi.degree)));
      assertClose(image.height(), phi.degree * P.height(), ainvs);
    }
  }
  run(`curve E = [0, 109, 0, 224, 0]
    for f in isogenies(E) {
      v = [evaluate(g, [-4, 28, 1]) for g in f.forms]
      assert point(f.codomain, v) == isogeny_image(f, point(E, -4, 28))
    }`);
});

Deno.test("isogenies of degree 5, 7 and 13 are found, over any field, and the other degrees are named", () => {
  const codomains = (E) => Isogeny.from(E).map(({ degree, codomain }) => `${degree} ${codomain.ainvs}`).sort();
  assertEquals(codomains(curve("11a1")), [`5 ${curve("11a2").ainvs}`, `5 ${curve("11a3").ainvs}`]);
  assertEquals(codomains(curve("26b1")), [`7 ${curve("26b2").ainvs}`]);
  assertEquals(codomains(curve("147b1")), [`13 ${curve("147b2").ainvs}`]);
  const cases = [["11a3", 0, 0, 1], ["[1, 0] over Q(i)", "0", "0", 5], ["[0, 2] over a^2 + 3", -1, 1, 6], [
    "441f1",
    4,
    4,
    1,
  ]];
  for (const [text, x, y, count] of cases) {
    const E = curve(text);
    const P = E.point(x, y);
    const isogenies = Isogeny.from(E);
    assert(isogenies.length >= count, text);
    for (const phi of isogenies) {
      assert(phi.map(P).isZero() || phi.codomain.contains(...phi.map(P).coordinates), text);
      assert(phi.dual().map(phi.map(P)).equals(P.times(phi.degree)), text);
    }
  }
  assertEquals(["11a1", "121a1", "1225h1"].map((label) => Isogeny.degreesLeft(curve(label))), [[], [11], [37]]);
});

Deno.test("heights and saturation agree with PARI, and the lower bound for heights is below them", () => {
  PARI.heights.forEach(([ainvs, first, second, [hP, hPQ, hQ, saturated]], i) => {
    const E = new EllipticCurve(ainvs);
    const [P, Q] = [first, second].map(([x, y]) => E.point(x, y));
    heightPairing([P, Q]).flat().forEach((entry, k) => assertClose(entry, [hP, hPQ, hPQ, hQ][k], ainvs));
    assertClose(regulator(reducePoints([P.add(Q.times(7)), Q])), hP * hQ - hPQ ** 2, ainvs);
    const p = [2, 3, 5, 7, 11, 13][i % 6];
    const basis = saturate([P.times(p).add(Q), Q, P.times(2 * p)]);
    assertEquals(basis.length, 2);
    assertClose(regulator(basis), saturated, ainvs);
    assert(midpointOf(heightLowerBound(E.model, new Context())) < basis[0].height());
  });
});

Deno.test("a large prime index is removed from many small points", () => {
  // The differences P_i - 2 P_(i+1) around a cycle of 7 points have index 2^7 - 1.
  const points = new MordellWeilGroup(curve([-6544, 7375129], { timeout: 600 })).points().slice(0, 7);
  const differences = points.map((P, i) => P.add(points[(i + 1) % 7].times(-2)));
  assertClose(regulator(differences) / regulator(points), 127 ** 2);
  assertClose(regulator(saturate(differences)) / regulator(points), 1);
});

Deno.test("a division brings the bound on the index within reach", () => {
  // The index alone is beyond the reach of saturation, but its prime factors are small.
  const E = curve("5077a1");
  const [P, Q, R] = [[-2, 3], [-1, 3], [0, 2]].map(([x, y]) => E.point(x, y));
  assertClose(regulator(saturate([P.times(59), Q.times(53), R.times(47)])), 0.417143558758384);
});

Deno.test("the bound on the index allows for the densest lattices that are known", () => {
  // The rank, determinant and minimum of E8, Lambda_9, K_12, the Barnes-Wall lattice and the Leech lattice.
  for (const [rank, det, minimum] of [[8, 1, 2], [9, 512, 4], [12, 729, 4], [16, 256, 4], [24, 1, 4]]) {
    const bound = indexBound(rank, exactBall(BigInt(det * 1000 ** 2)), exactBall(BigInt(minimum)));
    assert(bound >= 1000 && bound < 2500, `rank ${rank}: ${bound} for a sublattice of index 1000`);
  }
});

Deno.test("baby steps and giant steps find every logarithm, for points of every order", () => {
  // y^2 = x^3 + 2x + 3 has 100 points over F_97.
  const F = new SmallField(97);
  const residues = [...Array(97).keys()];
  const affine = residues.flatMap((x) =>
    residues.filter((y) => (x ** 3 + 2 * x + 3 - y * y) % 97 === 0).map((y) => [x, y])
  );
  const points = [null, ...affine];
  assertEquals(points.length, 100);
  points.forEach((P, i) => {
    const multiples = [null];
    while (multiples.length <= 60) multiples.push(addPoints(F, 2, multiples.at(-1), P));
    const steps = new BabySteps(F, 2, P, i % 8);
    for (const Q of points) {
      assertEquals([...steps.logarithms(Q, 60)], [...multiples.keys()].filter((k) => `${multiples[k]}` === `${Q}`));
    }
  });
});

Deno.test("a large real number is printed without digits that are not known", () => {
  assertEquals(run("height(point(37a1, 0, 0)) * 10^20"), ["5.111140824e18"]);
});

Deno.test("torsion has height 0, and dependent points have regulator 0", () => {
  const E = curve([0, 109, 0, 224, 0]);
  const P = E.point(-4, 28);
  const { points, generators: [T] } = E.torsion();
  assertEquals(points.map((R) => R.height()), [0, 0, 0, 0, 0, 0]);
  assertEquals(regulator([P, P.times(5).add(T)]), 0);
  assertEquals(saturate(points), []);
  assertClose(saturate([P.times(6).add(T)])[0].height(), P.height(), "a multiple plus torsion");
  assertThrows(() => reducePoints([P, T]), InputError, "dependent");
  assertThrows(() => regulator([P, curve("37a1").point(0, 0)]), InputError, "different curves");
});

Deno.test("the lattice search on a cubic finds every point that the sieve finds", () => {
  const bound = 2500;
  const cubics = [
    [-1, 0, 0, 0, 0, 7, 0, 1, 1, -6],
    [1, 0, 0, 0, 0, 0, 1, 0, 0, -19],
    [1, -3, -3, -3, -5, -3, 1, -3, -3, 1],
    [0, 1, 2, -1, 3, 1, 0, 5, -2, 0],
  ];
  for (const cubic of cubics.map((row) => row.map(BigInt))) {
    const within = (points) =>
      new Set([...points].map(normalisePoint).filter((P) => P.every((c) => c * c <= bound ** 2)).map(String));
    const expected = within(searchPoints(cubic, bound, new Context()));
    assert(expected.size > 6);
    assertEquals(within(CubicSearch.overQ(cubic, new Context()).points(bound, () => {}, new Context())), expected);
  }
});

Deno.test("points(C, bound) reaches far, shows its progress, and can be stopped", () => {
  const cubic = [1, 0, 0, 0, 0, 0, 1, 0, 0, -6];
  assert(
    new PlaneCubic(cubic).points(3000000).some((P) =>
      `${P}` === "2237723,-1805723,960540" || `${P}` === "-2237723,1805723,-960540"
    ),
  );
  let reports = 0;
  const options = { progress: () => reports++, cancelled: () => reports > 3 };
  assertThrows(() => new PlaneCubic(cubic, options).points(10 ** 10), Interrupted);
});

Deno.test("for every image, a cubic has soluble coverings just when it is in the kernel of the pairing", () => {
  const byImage = (rows) => [...new Map(rows.toReversed().map((row) => [row.image, row])).values()];
  const withSha = byImage(readRows("sha3"));
  const withPoints = byImage(readRows("small").filter(({ rank }) => rank === "1"));
  assertEquals(new Set([...withSha, ...withPoints].map(({ image }) => image)).size, 8);
  for (const { label, ainvs } of [...withSha, ...withPoints, { label: "5514a3", ainvs: "5514a3" }]) {
    const E = curve(ainvs);
    const { basis } = new SelmerGroup(E);
    const matrix = new CasselsTatePairing(E).matrix();
    const expected = matrix.map((row) => row.every((c) => c === 0) ? 3 ** basis.length : 0);
    assertEquals(basis.map((a) => NineCovering.of(a.covering()).length), expected, label);
  }
  assertEquals(NineCovering.of(new PlaneCubic([1, 0, 0, 0, 0, 0, 2, 0, 0, 4])), []);
});
