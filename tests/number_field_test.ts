// Curves over number fields: Tate's algorithm, input, reports and certificates.
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, execute, installed, inTemporaryFolder, PARI, run } from "./helpers.ts";
import {
  certificate,
  CertificateRefused,
  curve,
  InputError,
  LimitError,
  pairing,
  rank,
  selmer,
  SelmerGroup,
  verify,
} from "../mod.ts";

/** A curve over Q(sqrt 2) that is no base change. Its rank is 0, and Sha[3] has dimension 2. */
const SHA = "[5, 0, a + 6, -25a - 150, -209a - 1016]";
const ROOT_TWO = { field: "a^2 - 2" };

Deno.test("Tate's algorithm over number fields agrees with PARI, also on models that are not minimal", () => {
  for (const [field, ainvs, expected] of PARI.field_curves) {
    const E = curve(ainvs, { field });
    const found = [2, 3, 5].flatMap((p) => E.field.primesAbove(p)).map((P) => {
      const { kodaira, conductorExponent, tamagawa } = E.reduction(P);
      return `${P.norm} ${kodaira} ${conductorExponent} ${tamagawa}`;
    });
    assertEquals(found.sort(), expected.toSorted(), `${ainvs} over ${field}`);
  }
});

Deno.test("a curve with its field, as people paste it", () => {
  const texts = [
    "[0, a, 1, 2a - 3, 1/2] over a^2 - a - 1",
    "y^2 + y = x^3 + a x^2 + (2a - 3) x + 1/2 over Q[a]/(a^2 - a - 1)",
    "[0, a, 1, 2*a - 3, 1/2] over 2.2.5.1",
    "Elliptic Curve defined by y^2 + y = x^3 + a*x^2 + (2*a-3)*x + 1/2 over Number Field in a with defining polynomial x^2 - x - 1",
    "K.<a> = NumberField(x^2 - x - 1); E = EllipticCurve(K, [0, a, 1, 2*a - 3, 1/2])",
    "R.<x> = PolynomialRing(QQ); K.<a> = NumberField(R([-1, -1, 1]))\nE = EllipticCurve([K([0,0]),K([0,1]),K([1,0]),K([-3,2]),K([1/2,0])])",
    "R<x> := PolynomialRing(Rationals()); K<a> := NumberField(R![-1, -1, 1]);\nE := EllipticCurve([K![0,0],K![0,1],K![1,0],K![-3,2],K![1/2,0]]);",
    "K<a> := NumberField(x^2 - x - 1); E := EllipticCurve([K | 0, a, 1, 2*a - 3, 1/2]);",
    "K = nfinit(Polrev([-1, -1, 1]));\nE = ellinit([Polrev([0,0]),Polrev([0,1]),Polrev([1,0]),Polrev([-3,2]),Polrev([1/2,0])], K);",
    "ellinit([0, a, 1, 2*a - 3, 1/2], nfinit(a^2 - a - 1))",
    "[0, Mod(y, y^2 - y - 1), 1, Mod(2*y - 3, y^2 - y - 1), 1/2]",
  ];
  for (const text of texts) {
    const E = curve(text);
    assertEquals([`${E.field}`, `${E.ainvs}`], ["Q[a]/(a^2 - a - 1)", "0,a,1,2a - 3,1/2"], text);
  }
  assertEquals(`${curve("K.<i> = QuadraticField(-1); EllipticCurve(K, [i, 0])").field}`, "Q[i]/(i^2 + 1)");
  assertEquals(`${curve("11a1", { field: "x^2 + 1" }).field}`, "Q[a]/(a^2 + 1)");
});

Deno.test("a field that is no base is refused at once", () => {
  assertThrows(() => curve("[a, 1]", { field: "a^2 - 1" }), InputError, "irreducible");
  assertThrows(() => curve("[a, 1]", { field: "a^7 - 2" }), LimitError, "degree at most 6");
  assertThrows(() => curve("[a, 1] over a^2 - 3", ROOT_TWO), InputError, "the field is given as");
  assertThrows(() => curve("[b, 1]", ROOT_TWO), InputError, "not defined");
  assertThrows(() => curve("[1, 1] over Finite Field of size 7"), InputError, "only over Q and number fields");
  assertThrows(() => curve("3x^3 + 4y^3 + 5z^3", ROOT_TWO), InputError, "Weierstrass");
  assertThrows(() => selmer("[a, 100003]", ROOT_TWO), LimitError, "above the limit");
});

Deno.test("the answer does not depend on the model, the seed or the name of the field", () => {
  const essentials = (
    { conductor, selmer_dim, pairing_rank, rank_bound },
  ) => [conductor, selmer_dim, pairing_rank, rank_bound];
  const expected = essentials(pairing(SHA, { ...ROOT_TWO, check: true }));
  assertEquals(expected.slice(1), [2, 2, 0]);
  const { c4, c6 } = curve(SHA, ROOT_TWO);
  const scaled = `[-27 (${c4}) (a + 3)^4 / 5^4, -54 (${c6}) (a + 3)^6 / 5^6]`;
  assertEquals(essentials(pairing(scaled, { ...ROOT_TWO, seed: 5 })), expected);
  assertEquals(essentials(pairing(SHA.replaceAll("a", "((w - 1)/3)"), { field: "w^2 - 2w - 17" })), expected);
});

Deno.test("the cubics are short, and minimal when the class number is prime to 3", () => {
  for (const field of ["a^2 - 2", "a^2 + 5", "a^2 - 10"]) {
    const E = curve("[0, 1, 1, -2, 0]", { field });
    for (const C of new SelmerGroup(E).basis.map((a) => a.covering())) {
      assert(C.c4.equals(E.c4) && C.c6.equals(E.c6), `${C} over ${field}`);
      assertMatch(`${C}`, /^(\D*\d{1,3}(?!\d))*\D*$/);
    }
  }
});

Deno.test("a certificate over a number field is verified, and its mutants are refused", async () => {
  const text = certificate(SHA, ROOT_TWO);
  const { field, sha_lower_bound } = verify(text);
  assertEquals([field, sha_lower_bound], ["a^2 - 2", 2]);
  const mutations = [
    (data) => data.base.polynomial[0] = "-3",
    (data) => data.base.generator = data.base.generator.map((c) => c.startsWith("-") ? c.slice(1) : `-${c}`),
    (data) => data.ainvs[4][0] = "7",
    (data) => data.matrix.reverse(),
    (data) => data.classes[0].cubic = data.classes[1].cubic,
    (data) => data.classes[0].form = data.classes[1].form,
    (data) => data.classes[0].cubic = data.classes[0].cubic.map(() => []),
    (data) => data.points = [[["0"], ["1"]]],
  ];
  for (const mutate of mutations) {
    const data = JSON.parse(text);
    mutate(data);
    assertThrows(() => verify(JSON.stringify(data)), CertificateRefused);
  }
  const { stdout } = await ctp(["run", "-"], { stdin: text });
  assertStringIncludes(stdout, "over Q[a]/(a^2 - 2)");
});

Deno.test("the algebra route gives the same matrix where it is within reach, and elsewhere says so", () => {
  const byRoute = (method) => pairing("5514a2", { field: "a^2 + a + 1", method, check: true }).matrix;
  assertEquals(byRoute("algebra"), byRoute("flex"));
  assertThrows(() => pairing("681b1", { ...ROOT_TWO, method: "algebra" }), LimitError, "degree 16");
});

Deno.test("ctp rank reports the bounds, with given points and without GRH", () => {
  const report = rank("[0, 0, 1, -1, 0]", { field: "a^2 + 1", points: [[0, 0]] });
  assertEquals([report.rank_lower_bound, report.rank_bound, report.saturated, report.generators], [1, 1, true, [[
    "0",
    "0",
  ]]]);
  // E(K)[3] has dimension 2 here, and there are points of order 9.
  const full = selmer("54b3", { field: "a^2 + a + 1", unconditional: true });
  assertEquals([rank("54b1", { field: "a^2 + a + 1" }).rank_bound, full.assumes], [0, []]);
  assertEquals(pairing("27a1", { field: "a^2 + a + 1" }).torsion_dim, 2);
  assertEquals(rank("54b3", { field: "a^2 + a + 1" }).rank_decided, true);
});

Deno.test("points give a lower bound even when the descent is refused, and torsion does not", () => {
  const bounds = (curve, field, points = []) => {
    const report = rank(curve, { field, points, maxDiscriminant: 0.1 });
    return [report.rank_lower_bound, report.rank_bound];
  };
  assertEquals(bounds("[0, 0, 1, 1234567a + 1, 0]", "a^2 - 2"), [1, null]);
  // These have points of order 5 and of order 7. The L-functions of their twists over Q prove the rank 0.
  assertEquals(bounds("11a3", "a^2 + 1", [[0, 0]]), [0, 0]);
  assertEquals(bounds("26b1", "a^2 - 2", [[1, 0]]), [0, 0]);
  // Complex multiplication doubles the rank 1 over Q. The prime 5 is inert in the field.
  assertEquals(bounds("[0, 2]", "a^2 + a + 1"), [2, 2]);
});

Deno.test("a point that is divisible by 3 counts towards the rank", () => {
  // This is 3 (0, 0), whose Selmer class is trivial.
  const report = rank("[0, 0, 1, -1, 0]", { field: "a^2 + 1", points: [[-1, -1]] });
  assertEquals([report.generators, report.steps[0]], [[["0", "0"]], "the given points: rank at least 1"]);
});

Deno.test("the language takes the field from the coefficients, and matches a field over K with L", () => {
  run(`field K = Q[a]/(a^2 - 2)
    curve E = ${SHA}
    assert rank_bound(E) == 0 and curve(ainvs(E), K) == E
    curve F over K = 681b1
    field M = K[t]/(t^8 - 6t^4 + 235t^2 - 3)
    u = basis(selmer(F))[1]
    v = basis(selmer(F))[2]
    assert 3 torsion_point(F, M) == 0
    assert pair(element(u, M), element(v, M)) == pair(u, v) and pair(u, v) != 0
    assert selmer_element(-2 covering(u)) == -u and is_locally_soluble(covering(u))
    assert sum([phi(u, P) for p in [3, 227] for P in primes_above(K, p)]) == 0`);
});

Deno.test("a table has a column of fields, and an export carries the field", () =>
  inTemporaryFolder(async (folder) => {
    Deno.writeTextFileSync(`${folder}/t.tsv`, `field\tainvs\na^2-2\t${SHA}\nQ\t[0,0,1,-1,0]\n\t[0,0,1,-1,0]\n`);
    const { stdout } = await ctp(["batch", `${folder}/t.tsv`]);
    const records = stdout.trim().split("\n").map((line) => JSON.parse(line));
    assertEquals(records.map((r) => [r.field, r.rank_bound]), [["a^2 - 2", 0], [undefined, 1], [undefined, 1]]);
    if (!installed("gp")) return;
    const exported = await ctp(["pairing", "[0, t, 1, -1, 0]", "--field", "t^2 + 2", "--format", "gp"]);
    const script =
      `${exported.stdout}\nprint(#points > 0 && ellisoncurve(E, points[1]) && ellinit(ellfromeqn(subst(cubics[1], z, 1))).j == E.j)`;
    assertEquals((await execute(["gp", "-q"], { stdin: script })).stdout.trim(), "1");
  }));
