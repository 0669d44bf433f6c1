import { AssertionFailed, InputError, LimitError, Workspace } from "../mod.ts";
import { assertEquals, assertMatch, assertThrows } from "./assert.ts";
import { ctp, ROOT, run } from "./helpers.ts";

Deno.test("products by juxtaposition bind as on paper", () => {
  const same = [
    ["7x^2 y", "7*(x^2)*y"],
    ["99xyz", "99*x*y*z"],
    ["xy^2z", "x*(y^2)*z"],
    ["x^2y", "(x^2)*y"],
    ["-x^2", "-(x^2)"],
    ["2^3^2", "512"],
    ["x(y + 1)^2", "x*((y + 1)^2)"],
    ["(x + 1)(x - 1)", "x*x - 1"],
    ["1/2 x", "x/2"],
    ["2^-1", "1/2"],
    ["x - y", "x + (-1)*y"],
    ["2x -1", "2*x - 1"],
    ["2x² − 3·y**3", "2*x^2 - 3*y^3"],
    ["-7 % 3", "2"],
    ["-7 // 2", "-4"],
    ["2 3^2", null],
  ];
  for (const [text, meaning] of same) {
    meaning ? assertEquals(run(text), run(meaning), text) : assertThrows(() => run(text), InputError);
  }
  assertThrows(() => run("1/xy"), InputError, "add brackets");
  assertEquals(run("f(a) = a + 1; f(2)^2; 2f(2)"), ["9", "6"]);
});

Deno.test("statements, blocks and continuation lines", () => {
  const script = `
    α = [1,   # a comment
      2]; total = 0 +
      10
    for n in α { total = total + n }
    if total > 20 { print "large" } else if total == 13 { print "total", total }
    else { print "small" }
    def first_square(numbers) {
      for n in numbers { if n in [k^2 for k in 1..9] { return n } }
    }
    first_square(5..20)
    first_square([2])
    _ + 1
    print([[m, n] for m in 1..2 for n in m..2], "a \\"b\\"")
    1 < 2 <= 2 and not 3 in α`;
  assertEquals(run(script), ["total 13", "9", "10", '[[1, 1], [1, 2], [2, 2]] a "b"', "true"]);
});

Deno.test("printed values can be pasted back", () => {
  const workspace = new Workspace();
  workspace.run("field K = Q[a]/(a^3 - 2); curve E = 389a1; P = point(E, 0, 0); A = clifford(x^3 + 2y^3 + z^3 + xyz)");
  const values = [
    "-3/4",
    "(1 - a)/6",
    "-a^2/3",
    "(a/2 + 1) x^2 y - a x/3 + (1 - a)/2 + y/5 - a y^2",
    '"a\\n\\"b\\""',
    "[[1, a], []]",
    "matrix([[1, -a], [x, 1/2]])",
    "E",
    "5P",
    "0P",
    "selmer(E)",
    "basis(selmer(E))",
    "covering(P)",
    "pairing(basis(selmer(E)))",
    "primes_above(K, 5)",
    "A.xi",
    "mod3(2)",
    "hessian(a x^3 + y^3 + z^3 + xyz)",
  ];
  for (const text of values) workspace.run(`pasted = ${workspace.run(text)[0]}\nassert pasted == ${text}`);
});

Deno.test("an etale algebra has zero divisors", () => {
  assertEquals(
    run("field A = Q[e]/(e^3 - e); norm(e + 2); is_cube(e + 7e^2); is_cube(7e^2 + 1); 1/(e + 2) * (e + 2)"),
    ["6", "false", "true", "1"],
  );
  assertThrows(() => run("field A = Q[e]/(e^3 - e); 1/e"), InputError, "zero divisor");
  assertThrows(() => run("field A = Q[e]/(e^2)"), InputError, "repeated factor");
});

Deno.test("errors give the place, the line, a marker and the cause", () => {
  const message = (text) => assertThrows(() => run(text)).message;
  assertEquals(
    message('a = 1\n  b = conducter("11a1")'),
    '<script>:2:7: conducter is not defined; did you mean conductor?\n    b = conducter("11a1")\n        ^^^^^^^^^',
  );
  assertMatch(message("tamagawa([0, 1], 4)"), /:1:18: 4 is not a prime number/);
  assertMatch(message("gcd(1)"), /use gcd\(a, b\)/);
  assertMatch(message("1.5"), /exact/);
  assertMatch(message("[1, 2][3]"), /not between 1 and 2/);
  assertMatch(message("pair(1, 1)"), /no curve yet/);
  assertMatch(message('pairing("11a1").rank_bund'), /did you mean rank_bound/);
  assertThrows(() => run("assert 2 + 2 == 5"), AssertionFailed, "the left side is 4");
});

Deno.test("a script cannot reach JavaScript", () => {
  for (
    const text of [
      "constructor",
      "__proto__",
      "Deno",
      "globalThis",
      "toString(1)",
      "[].length",
      "x.constructor",
      '"a".length',
      'pairing("11a1").__proto__',
      "selmer.body",
    ]
  ) {
    assertThrows(() => run(text), InputError);
  }
});

Deno.test("sizes beyond the limits are refused", () => {
  const texts = [
    "10^10^10",
    "(".repeat(50000),
    "-".repeat(50000) + "1",
    "2^".repeat(50000) + "2",
    "x^100000",
    "1..10^9",
    "f(n) = f(n + 1); f(1)",
    "a = 3; while true { a = a^2 }",
    's = "ab"; while true { s = s + s }',
    "field K = Q[a]/(a^999 - 2)",
    "field K = Q[a]/(a^2 - 3); a^(10^30)",
    "curve E = 37a1; 10^9 point(E, 0, 0)",
    "9".repeat(200000),
  ];
  for (const text of texts) assertThrows(() => run(text), LimitError);
  assertEquals(
    run(
      `${"(".repeat(150)}1${")".repeat(150)}; f(n) = if n == 0 then 0 else 1 + f(n - 1); f(200); (-1)^(10^30); ${
        "1 + ".repeat(30000)
      }1`,
    ),
    ["1", "200", "1", "30001"],
  );
});

Deno.test("a field is matched with the curve, or the error says how", () => {
  assertThrows(
    () => run("curve E = 681b1; field L = Q[u]/(u^8 - 5u^6 + 6u^4 - 3); pair(u, u)"),
    InputError,
    "is not the 3-torsion algebra of E",
  );
  const workspace = new Workspace();
  workspace.run("curve E = 14a1; T = torsion_point(E); a = element(point(E, 2, 2))");
  // A copy of the algebra under another name has lost its torsion point, and has many automorphisms.
  const copy = (text) => workspace.run(text)[0].replaceAll("t", "s");
  workspace.run(`field M = ${copy("torsion_algebra(E)")}; b = ${copy("a")}`);
  const { message } = assertThrows(() => workspace.run("selmer_element(b)"), InputError, "depends on the choice");
  workspace.run(`${message.match(/set_torsion_point\(.*\)/)[0]}; b in selmer(E)`);
  workspace.run(
    `set_torsion_point(E, ${copy("T[1]")}, ${copy("T[2]")}); assert selmer_element(b) == selmer_element(a)`,
  );
  assertThrows(() => workspace.run("set_torsion_point(point(E, 2, 2))"), InputError, "points of order 3");
});

Deno.test("costly results are computed once", () => {
  const stages = [];
  const workspace = new Workspace({ progress: (stage) => stages.push(stage) });
  workspace.run("curve E = 681b1; S = basis(selmer(E)); pair(S[1], S[2])");
  stages.length = 0;
  workspace.run("curve F = [1, 1, 0, -1154, -15345]; rank_bound(F); pair(S[2], S[1]); covering(S[1])");
  assertEquals(stages, []);
});

Deno.test("a workspace converts values both ways", () => {
  const workspace = new Workspace();
  const C = workspace.call("cubic", [3, 0, 0, 0, 0, 0, 4, 0, 0, 5n]);
  workspace.set("C", C);
  assertEquals([`${C}`, workspace.call("c6", C), workspace.evaluate("[pair(C, C), 1 == 1]")], [
    "3x^3 + 4y^3 + 5z^3",
    20995200n,
    [0, true],
  ]);
  assertThrows(() => workspace.call("c6", 0.5), InputError, "not an exact value");
});

Deno.test("an indented line that starts with an operator continues its statement, and a stray one is warned of", async () => {
  const wrapped = Deno.readTextFileSync(`${ROOT}tests/data/inputs/wrapped.ctp`);
  const warnings = [];
  const warned = (text) => run(text, { warn: (message) => warnings.push(message) });
  assertEquals(warned(wrapped), []);
  assertEquals(warned("if true {\n  a = 1  # one\n\n\t+ 2\n    * 3\n  print a\n}\na = 1; -a"), ["7", "-1"]);
  assertEquals(warned("curve E = y^2 + y\n  = x^3 - x\nconductor(E)"), ["37"]);
  assertEquals(warnings, []);
  assertEquals(warned("a = 1\n- 2\nb = x\n  (x + 1)"), ["-2", "x + 1"]);
  assertEquals(warnings.map((message) => message.match(/:(\d):\d: warning/)[1]), ["2", "4"]);
  const piped = await ctp([], { stdin: `${wrapped}a = 1\n- 2\n` });
  assertEquals([piped.stdout, piped.stderr.match(/warning|assert/g)], ["-2\n", ["warning"]]);
});

Deno.test("the language takes a curve in every form that the command line takes", () => {
  const forms = [
    "37a1",
    "'37a'",
    "y^2 + y = x^3 - x",
    "v^2 + v == u^3 - u",
    "EllipticCurve(QQ, [0, 0, 1, -1, 0])",
    "EllipticCurve([Rationals() | 0, 0, 1, -1, 0])",
    "mwrank_EllipticCurve([0, 0, 1, -1, 0])",
    "b^2 c + b c^2 = a^3 - a c^2",
    "(y + 1)/x = (x^2 - 1)/y",
    '"0 0 1 -1 0"',
  ];
  for (const form of forms) assertEquals(run(`conductor(${form})`), ["37"], form);
  const declared = [
    "0 0 1 -1 0",
    "0,0,1,-1,0",
    "y2 + y = x3 - x",
    "Elliptic Curve defined by y^2 + y = x^3 - x over Rational Field",
  ];
  for (const form of [...forms, ...declared]) assertEquals(run(`curve E = ${form}\nconductor(E)`), ["37"], form);
  assertEquals(run("n = 6; a1 = 5; conductor(v^2 = u^3 - 432n^2); dim(selmer(681b1)); conductor(11a1)"), [
    "972",
    "2",
    "11",
  ]);
  assertEquals(run("E = EllipticCurve('681b1'); L = torsion_algebra(E); pair(generator(L)^3, generator(L)^3)"), ["0"]);
  assertThrows(() => run("curve E = y^2 = x^3 + k"), InputError, "k is not defined");
  assertThrows(() => run("gcd(1 = 2, 3)"), InputError, "use == to compare");
  for (
    const form of ["EllipticCurve([GF(7)|0,0,1,-1,0])", "EllipticCurve(GF(7), [1, 1])", "ellinit([1, 1] * Mod(1, 7))"]
  ) {
    assertThrows(() => run(`curve E = ${form}`), InputError, "only over Q");
  }
});

Deno.test("a torsion algebra and its elements can be pasted back, whatever t means", () => {
  for (const start of ["", "t = 5", "element(point(curve(389a1), 0, 0))"]) {
    const workspace = new Workspace();
    workspace.run(`${start}\ncurve E = 37a1`);
    for (const text of ["element(point(E, 0, 0))", "torsion_algebra(E)", "torsion_point(E)"]) {
      workspace.run(`pasted = ${workspace.run(text)[0]}\nassert pasted == ${text}`);
    }
  }
});

Deno.test("loops can be left, and lists and numbers updated", () => {
  const script = `
    v = [1, 2, 3]; w = v; M = matrix([[1, 2], [3, 4]])
    v[2] = 5; v[3] += 1; M[2, 1] = 0; M[1][2] *= 3
    for p in primes(30) { if p < 20 { continue }; w.append(p); while true { break } }
    w += [0]
    for n in 1..9 { if n == 3 { break } }
    print v, w, n, M == [[1, 6], [0, 4]], curve("37a1").conductor(), curve("37a1").selmer().dim()`;
  assertEquals(run(script), ["[1, 5, 4] [1, 2, 3, 23, 29, 0] 3 true 37 1"]);
  assertThrows(() => run("f(n) = n; def g() { break }; for n in 1..2 { g() }"), InputError, "inside a loop");
  assertThrows(() => run("v = [1]; v[2] = 1"), InputError, "not between 1 and 1");
  assertThrows(() => run("k += 1"), InputError, "k is not defined");
  assertThrows(() => run('curve("37a1").conductor'), InputError, "write .conductor()");
});

Deno.test("the names of other systems point to ours", async () => {
  assertThrows(() => run('curve("37a1").three_selmer_rank()'), InputError, "use dim(selmer(E))");
  assertThrows(() => run("ThreeSelmerGroup(1)"), InputError, "use selmer(E)");
  assertThrows(() => run("ellrank(1)"), InputError, "use rank(E)");
  assertMatch((await ctp([], { stdin: "?sha" })).stdout, /^In ctp, use pairing\(E\)\.\n\npairing\(E\)/);
});
