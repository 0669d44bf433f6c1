import { jacobi } from "../lib/arith/primality.ts";
import { QQ } from "../lib/arith/rational.ts";
import { equal } from "../lib/arith/ring.ts";
import { isOnCurve } from "../lib/curve/weierstrass.ts";
import { CliffordAlgebra } from "../lib/algebra/clifford.ts";
import { InputError, pairing, Workspace } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { cubeFromForm } from "../lib/pairing/cube_from_form.ts";
import { areEquivalentCubes, bothCubes } from "../scripts/cubes.ts";
import { transpose } from "../lib/linear/matrix.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { big, descentOf, PARI, ROOT, run } from "./helpers.ts";

Deno.test("xi and eta are central and satisfy the equation of the Jacobian, also when F(0,0,1) = 0", () => {
  for (const F of [big(PARI.cubics[0][0]), big(PARI.cubics[1][0]).with(9, 0n), big([0, 1, 0, 0, 3, 2, 0, 5, 0, 0])]) {
    const { words, xi, eta, jacobian } = new CliffordAlgebra(QQ, F.map(QQ.from));
    assert(isOnCurve(words, jacobian.map((c) => words.scalar(c)), [xi, eta]));
    for (const z of [xi, eta]) {
      for (const letter of ["x", "y"]) {
        assert(equal(words, words.mul(z, words.word(letter)), words.mul(words.word(letter), z)));
      }
    }
  }
});

Deno.test("for points of infinite order, the cube has the cubic as determinant and the point as sum(H' - H)", () => {
  run(`
    for case in [["37a1", 0, 0], ["389a1", -1, 1], ["5077a1", 2, 0], ["28042a1", 698, 675]] {
      curve E = case[1]
      for a in basis(selmer(E)) {
        C = covering(a)
        for P in [point(E, case[2], case[3]), -2 point(E, case[2], case[3])] {
          M = cube(C, P)
          assert det(x M[1] + y M[2] + z M[3]) == C
          assert point(jacobian(C), cube_point(M)) == P
          assert selmer_element(cubics(M)[2]) == a + selmer_element(P)
        }
      }
    }
  `);
});

/**
 * Structure constants of the cyclic algebra i^3 = a, j^3 = b, j i = w i j, on the basis i^r j^s with the identity last.
 */
const SYMBOL_ALGEBRA = `
  field K = Q[w]/(w^2 + w + 1)
  entry(a, b, m, n, k) = if k == 3 ((m // 3 + n // 3) % 3) + (m + n) % 3 then w^((m % 3) (n // 3)) a^((m // 3 + n // 3) // 3) b^((m % 3 + n % 3) // 3) else 0
  symbol(a, b) = algebra([[[entry(a, b, 8 - m, 8 - n, 8 - k) for k in 0..8] for n in 0..8] for m in 0..8], K)
`;

Deno.test("the invariants of a symbol algebra are Hilbert symbols, and only a split one is trivialised", () => {
  const workspace = new Workspace();
  workspace.run(`${SYMBOL_ALGEBRA}
    for b in [7, 3 + w, 6] {
      A = symbol(2w, b)
      for p in [2, 3, 7] { for P in primes_above(K, p) { assert local_invariant(A, P) == hilbert(2w, b, P) } }
      assert sum([place[2] for place in local_invariants(A)]) == 0
    }
    M = trivialise(symbol(5 + w, -4 - w))
    assert M[9] == M[9]^0 and M[6]^3 == (5 + w) M[9] and M[8] M[6] == w M[6] M[8]
  `);
  assertThrows(() => workspace.run("trivialise(symbol(2, 7))"), InputError, "a prime of norm 7 above 7");
  assertThrows(
    () => workspace.run("c = structure_constants(A); algebra([if i == 1 then c[2] else c[i] for i in 1..9])"),
    InputError,
  );
});

Deno.test("the two routes give the same matrix", () => {
  for (const label of ["17127b1", "182b3", "300b2", "448c5"]) {
    const [flex, algebra] = ["flex", "algebra"].map((method) => pairing(label, { method, check: label !== "17127b1" }));
    assertEquals([algebra.pairing_rank, algebra.cubics, algebra.matrix], [2, flex.cubics, flex.matrix], label);
  }
});

Deno.test("a form f with the wrong divisor, torsion point or scaling is refused", () => {
  const workspace = new Workspace({ timeout: 200 });
  workspace.run(Deno.readTextFileSync(`${ROOT}examples/appendix.ctp`));
  assertThrows(() => workspace.run("pair(C1, f1 + x^3, gamma)"), InputError, "three times a divisor");
  assertThrows(() => workspace.run("pair(C1, u x^3, gamma)"), InputError, "not the torsion point T");
  assertThrows(() => workspace.run("pair(-C1, f1, gamma)"), InputError, "-T");
  assertThrows(() => workspace.run("pair(C1, 2f1, gamma)"), InputError, "scaling");
  assertThrows(() => workspace.run("pair(C1, f1, beta)"), InputError, "3, 11 and 173");
  workspace.run("assert pair(C1, beta (u + 5)^3 f1/8 + u C1, gamma) == 1");
});

for (const p of [3, 5]) {
  Deno.test(`for p = ${p}, phi is the invariant of A_rho, is somewhere non-zero, and satisfies the product formula`, () => {
    run(`
      nonzero = 0
      for label in ${p === 3 ? '["11a1", "14a1", "19a2"]' : '["11a1"]'} {
        curve E = label
        t = generator(torsion_algebra(E, ${p}))
        for w in ${p === 3 ? "[t + 1, t^2 - 2, t^2 + t + 4, t + 7]" : "[t + 1]"} {
          a = corestriction(w)
          values = [[v, phi(a, v)] for v in obstruction_primes(a) if phi(a, v) != 0]
          assert values == local_invariants(obstruction_algebra(a))
          assert sum([value[2] for value in values]) == 0
          nonzero = nonzero + len(values)
        }
      }
      assert nonzero > 0
    `);
  });

  Deno.test(`for p = ${p}, phi vanishes on the image of E(Q_v)`, () => {
    // A point (x, sqrt d) with d a square in Q_v is a rational point of the twist by d, which is isomorphic to E over
    // Q_v.
    const cases = [];
    for (const v of [BigInt(p), 11n, 31n]) {
      for (let x = 0n, found = 0; found < 2; x++) {
        const d = x ** 3n - 13392n * x - 1080432n;
        if (jacobi(d, v) === 1) {
          found++;
          cases.push([v, x, d]);
        }
      }
    }
    for (const [v, x, d] of cases) {
      run(
        `curve E = [-13392 (${d})^2, -1080432 (${d})^3]; assert phi(point_class(point(E, ${
          d * x
        }, (${d})^2), ${p}), ${v}) == 0`,
      );
    }
  });
}

Deno.test("the cube from f is equivalent to the one from a search, and not to its transpose", () => {
  const ctx = new Context();
  const descent = descentOf("182b3", ctx);
  const torsor = descent.torsor([1, 0], ctx);
  const entries = cubeFromForm(torsor, descent.form(torsor, [1, 0], "flex", ctx).f, ctx);
  const j = descent.torsion.fields.findIndex(({ degree }) => degree === 2);
  const [ours, searched] = bothCubes(torsor, entries, j, ctx);
  const verdicts = [ours, ours.map(transpose)].map((cube) =>
    areEquivalentCubes(descent.torsion.fields[j], cube, searched)
  );
  assertEquals(verdicts, [true, false]);
});

Deno.test("a point of order 3 has its cube where no search ends, on any multiple of the cubic", () => {
  run(
    `
    curve E = 17127b1
    C = covering(basis(selmer(E))[1])
    T = torsion_point(E)
    assert len(trivialise(specialise(C, T))) == 9
    cubic D = -2(3x^3 + 4y^3 + 5z^3)
    field K = Q[a]/(a^2 + 3)
    points = lift_x(clifford(D).jacobian, 0 a)
    assert len(points) == 2 and all([cube_point(cube(D, [P.x, P.y])) == P for P in points])
    M = cube(C, T)
    assert det(x M[1] + y M[2] + z M[3]) == C`,
    { timeout: 200 },
  );
});
