// Code of Sage, Magma and PARI/GP gives the curve that it gives there, or is refused by name.

import * as fc from "fast-check";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, property, ROOT } from "./helpers.ts";
import { curve, InputError, LimitError } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { rootsInField } from "../lib/field/factor.ts";

/** Whether some isomorphism of their fields takes one model to the other. */
function isSameModel(E, F) {
  const [from, to] = [F, E].map(({ field }) => field.algebra);
  if (from.degree !== to.degree) return false;
  const roots = rootsInField(to, F.field.polynomial.map((c) => to.fromRational(c)), new Context());
  return roots.some((root) => F.ainvs.every((c, i) => E.ainvs[i].equals(E.field.wrap(from.mapTo(to, root)(c.value)))));
}

const understood = (text, options = {}) => `[${curve(text, options).ainvs}] over ${curve(text, options).field}`;

Deno.test("every paste of the table gives its curve", () => {
  const rows = Deno.readTextFileSync(`${ROOT}tests/data/inputs/pastes.tsv`).trim().split("\n").slice(1);
  assertEquals(rows.length, 15);
  for (const [text, field, plain] of rows.map((row) => row.split("\t"))) {
    assert(isSameModel(curve(text), curve(plain, { field })), text);
  }
  assert(!isSameModel(curve("[a, 1] over a^2 - 8"), curve("[a, 1] over a^2 - 2")));
});

Deno.test("each system keeps its own meaning", () => {
  const cases = {
    "K = nfinit(Pol([1,0,-2],a)); ellinit([a,1],K)": "[0,0,0,a,1] over Q[a]/(a^2 - 2)",
    "K = nfinit(Pol(Vecrev([-1,-1,1]))); ellinit([Pol(Vecrev([1,2])),1],K)": "[0,0,0,2a + 1,1] over Q[a]/(a^2 - a - 1)",
    "w = quadgen(5); E = ellinit([w, -2^2]) \\\\ over the golden field": "[0,0,0,w,-4] over Q[w]/(w^2 - w - 1)",
    "? ellinit([t, 1] * Mod(1, t^2 + 2))": "[0,0,0,t,1] over Q[t]/(t^2 + 2)",
    "ellinit([I, 2^3^2])": "[0,0,0,i,512] over Q[i]/(i^2 + 1)",
    "K<r> := QuadraticField(-12); EllipticCurve([K.1, K!1/2]);": "[0,0,0,r,1/2] over Q[r]/(r^2 + 3)",
    "K<r> := QuadraticField(2);\nP<x> := PolynomialRing(K);\nE := EllipticCurve(x^3\n + r, x);":
      "[1,0,0,0,r] over Q[r]/(r^2 - 2)",
    "sage: K.<r> = QuadraticField(-12)\nsage: EllipticCurve([K.0, K([1, 2])])": "[0,0,0,r,2r + 1] over Q[r]/(r^2 + 12)",
    "K.<r> = QuadraticField(2); EllipticCurve([r^2, 1])  # still over K": "[0,0,0,2,1] over Q[r]/(r^2 - 2)",
    "K.<r> = QuadraticField(2); x, y = var('x y'); EllipticCurve(K, y^2 == x^3 + sqrt(8))":
      "[0,0,0,0,2r] over Q[r]/(r^2 - 2)",
    "K = NumberField(x^3 - 2, names='c'); c = K.gen(); v = [c, 1]; EllipticCurve([v[1], v[0]])":
      "[0,0,0,1,c] over Q[c]/(c^3 - 2)",
    "EllipticCurve(QQ[sqrt(2)], '11a1')": "[0,-1,1,-10,-20] over Q[a]/(a^2 - 2)",
    "EllipticCurve([-1, (2)])": "[0,0,0,-1,2] over Q",
    "EllipticCurve(y² + y = x³ − x).": "[0,0,1,-1,0] over Q",
    "[sqrt(2), 1]": "[0,0,0,a,1] over Q[a]/(a^2 - 2)",
    "y^2 = x^3 + √-4 x + sqrt(-9)": "[0,0,0,a,3a/2] over Q[a]/(a^2 + 4)",
    "[sqrt(5), a] over 2.2.5.1": "[0,0,0,2a - 1,a] over Q[a]/(a^2 - a - 1)",
    "[sqrt(-2) sqrt(-3) + sqrt(6), 1]": "[0,0,0,0,1] over Q[theta]/(theta^4 + 10theta^2 + 1)",
    "y^2 = x^3 + zeta3 over Q(zeta3)": "[0,0,0,0,zeta3] over Q[zeta3]/(zeta3^2 + zeta3 + 1)",
  };
  for (const [text, expected] of Object.entries(cases)) assertEquals(understood(text), expected, text);
  assertEquals(understood("EllipticCurve([a, 1])", { field: "QuadraticField(3)" }), "[0,0,0,a,1] over Q[a]/(a^2 - 3)");
});

Deno.test("the rest is refused by name", () => {
  const cases = {
    "E = EllipticCurve([1, 0]).quadratic_twist(5)": "as Sage: quadratic_twist is not read",
    "E := QuadraticTwist(EllipticCurve([1, 0]), 5);": "as Magma: QuadraticTwist is not read",
    "E = ellinit(ellfromj(5))": "as PARI/GP: ellfromj is not read",
    "EllipticCurve(j=5)": "the option j of EllipticCurve",
    "K = nfinit(a^2 - 5); ellinit([[0, 1]~, 1], K)": "a column is not read",
    "K = nfinit(a^2 - 5); ellinit([x, 1], K)": "x is not defined",
    "for n in [1, 2]: EllipticCurve([n, 1])": "for is not read",
    "K.<a> = CyclotomicField(5); EllipticCurve([sqrt(5), a])": "sign of sqrt(5)",
    "K.<a> = QuadraticField(2)": "makes no curve",
    "EllipticCurve([constructor(1), 1])": "constructor is not read",
    "[Mod(a, a^2 - 2), Mod(a, a^2 - 3)]": "different fields",
    "[1, 1] over F_7": "only over Q and number fields",
    "[1, 1] over R": "only over Q and number fields",
    "[sqrt(3), 1] over a^2 - 2": "sqrt(3) is not in the field",
    "2.2.5.1-31.1-a1": "LMFDB's label of a curve over a number field",
  };
  for (const [text, cause] of Object.entries(cases)) assertThrows(() => curve(text), InputError, cause);
  assertThrows(() => curve("K.<a> = CyclotomicField(10^9); EllipticCurve([a, 1])"), LimitError, "degree at most 6");
});

const sumIn = (name, coefficients) => coefficients.map((c, k) => `(${c})*${name}^${k}`).join(" + ");

/** Ways to write the curve with the coefficients `ainvs`, on the powers of a root `g` of f, from the constant up. */
const WRITERS = [
  (g, f, ainvs) => `K.<${g}> = NumberField(${sumIn("x", f)}); E = EllipticCurve(K, [${ainvs.map((c) => sumIn(g, c))}])`,
  (g, f, ainvs) =>
    `R.<T> = QQ[]\nK = NumberField(R([${f}]), '${g}')\nEllipticCurve([${ainvs.map((c) => `K([${c}])`)}])`,
  (g, f, ainvs) =>
    `K.<${g}> = QQ.extension(${sumIn("x", f)}); A = [${ainvs.map((c) => sumIn(g, c))}]; EllipticCurve(A)`,
  (g, f, ainvs) =>
    `K<${g}> := NumberField(Polynomial([${f}]));\nE := EllipticCurve([K | ${ainvs.map((c) => sumIn(g, c))}]);`,
  (_, f, ainvs) =>
    `R<X> := PolynomialRing(Rationals()); K := ext<Rationals() | R![${f}]>; EllipticCurve([${
      ainvs.map((c) => `K![${c}]`)
    }]);`,
  (g, f, ainvs) =>
    `K = nfinit(Pol([${f.toReversed()}], ${g})); ellinit([${ainvs.map((c) => `Polrev([${c}], ${g})`)}], K)`,
  (g, f, ainvs) => `F = Polrev([${f}], '${g}); ellinit([${ainvs.map((c) => `Mod(${sumIn(g, c)}, F)`)}])`,
  (g, f, ainvs) => `[${ainvs.map((c) => sumIn(g, c))}] over ${sumIn(g, f)}`,
];

Deno.test("generated pastes give the curve that they were made from", () => {
  const number = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom("", "", "/2", "/3")).map((c) => c.join(""));
  const ofDegree = (degree) => {
    const list = (item) => fc.array(item, { minLength: degree, maxLength: degree });
    // The polynomials are Eisenstein's at 3.
    const f = list(fc.integer({ min: -2, max: 2 })).map(([c, ...rest]) => [9 * c + 3, ...rest.map((d) => 3 * d), 1]);
    return fc.tuple(f, fc.array(list(number), { minLength: 5, maxLength: 5 }));
  };
  const data = fc.integer({ min: 2, max: 4 }).chain(ofDegree);
  property(25, data, fc.constantFrom("a", "r", "y", "phi", "w2"), ([f, ainvs], name) => {
    fc.pre(ainvs[4][1][0] !== "0");
    const expected = curve(`[${ainvs.map((c) => sumIn("a", c))}]`, { field: sumIn("a", f) });
    const coefficients = (E) =>
      `${E.field.polynomial.map(({ num }) => num)} ${E.ainvs.map((c) => `[${c.coefficients()}]`)}`;
    for (const write of name === "y" ? WRITERS.slice(0, -1) : WRITERS) {
      const text = write(name, f, ainvs);
      assertEquals(coefficients(curve(text)), coefficients(expected), text);
    }
  });
});

Deno.test("the report shows the field, the curve, and what the other names stand for", async () => {
  const text = "F.<r> = QuadraticField(2); R.<t> = F[]; M.<y> = F.extension(t^2 - r); EllipticCurve(M, [y^4 - 3, 0])";
  const { stdout } = await ctp(["rank", text, "--timeout", "0.5"]);
  assertStringIncludes(stdout, "E: y^2 = x^3 - x\nIts field K is given by a^4 - 2 = 0.\n");
  assertStringIncludes(stdout, "The input is read with r as a^2 and y as a.");
});
