import * as fc from "fast-check";
import { InputError } from "../lib/errors.ts";
import { Context } from "../lib/context.ts";
import { gcd, maxAbs, primitive } from "../lib/arith/integer.ts";
import { cartesian, tabulate } from "../lib/arith/list.ts";
import { QQ } from "../lib/arith/rational.ts";
import { ZZ } from "../lib/arith/ring.ts";
import { det3, identity } from "../lib/linear/matrix.ts";
import { asIntegersOfQ, BaseField, placeOfQ } from "../lib/field/base_field.ts";
import { weierstrassInvariants } from "../lib/curve/weierstrass.ts";
import { evaluateForm, FormRing } from "../lib/cubic/form.ts";
import { cubicInvariants, smoothInvariants } from "../lib/cubic/invariants.ts";
import { jacobian } from "../lib/cubic/jacobian.ts";
import { insolublePrimes, LocalPoints, provedPrecision } from "../lib/cubic/local_point.ts";
import { minimise } from "../lib/cubic/minimise.ts";
import { reduce } from "../lib/cubic/reduce.ts";
import { searchPoints } from "../lib/cubic/search.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { big, PARI, property, run } from "./helpers.ts";

const ctx = new Context();
const forms = new FormRing(ZZ);
const SELMER = big([3, 0, 0, 0, 0, 0, 4, 0, 0, 5]);
const lists = (length, entry) => fc.array(entry, { minLength: length, maxLength: length });
const isSmooth = (C) => !QQ.isZero(cubicInvariants(QQ, C.map(QQ.from)).discriminant);

Deno.test("the Jacobian is PARI's ellfromeqn, and has the invariants of the cubic", () => {
  for (const [C, expected] of PARI.cubics) {
    const { c4, c6, discriminant } = weierstrassInvariants(ZZ, big(expected));
    assertEquals(smoothInvariants(big(C)), { c4, c6, discriminant });
    assertEquals(jacobian(QQ, big(C).map(QQ.from)).map(({ num }) => num), big(expected));
  }
  assertThrows(() => smoothInvariants(big([0, 0, 0, 0, 1, 0, 0, 0, 0, 0])), InputError, "singular");
});

Deno.test("minimisation and reduction undo any change of coordinates", () => {
  const entry = fc.tuple(
    fc.bigInt({ min: -99n, max: 99n }),
    fc.constantFrom(1n, 2n, 9n, 11n, 121n, 10007n, 10007n ** 2n),
  ).map(([a, b]) => a * b);
  property(
    150,
    fc.constantFrom(SELMER, ...PARI.cubics.slice(0, 5).map(([C]) => big(C))),
    lists(3, lists(3, entry)),
    (C, change) => {
      fc.pre(det3(ZZ, change) !== 0n);
      const { cubic } = reduce(minimise(forms.substitute(C, change), ctx), ctx);
      assertEquals(smoothInvariants(cubic), smoothInvariants(minimise(C, ctx).cubic));
      assert(maxAbs(cubic) <= 8n * maxAbs(C), `${cubic} is not small`);
    },
  );
  const skewed = forms.substitute(SELMER, [[1n, 10n ** 40n, 7n], [0n, 1n, 10n ** 60n], [0n, 0n, 1n]]);
  assertEquals(reduce({ cubic: skewed, change: identity(ZZ, 3) }, ctx).cubic, SELMER);
});

const localPoints = (C, p) => LocalPoints.of(asIntegersOfQ(C), placeOfQ(p), ctx);

/** Solubility by lifting every primitive solution, until Hensel's lemma applies or none is left. */
function solubleByLifting(C, p) {
  const digits = tabulate(Number(p), BigInt);
  const steps = [...cartesian([digits, digits, digits])];
  let points = steps.filter((P) => P.find((c) => c !== 0n) === 1n).map((P) => ({ P, lead: P.indexOf(1n) }));
  for (let q = p; points.length > 0; q *= p) {
    points = points.filter(({ P }) => evaluateForm(ZZ, C, P) % q === 0n);
    if (points.some(({ P }) => provedPrecision(asIntegersOfQ(C), asIntegersOfQ(P), placeOfQ(p)) > 0)) return true;
    if (points.length > 3000) return undefined;
    points = points.flatMap(({ P, lead }) =>
      steps.filter((step) => step[lead] === 0n).map((step) => ({ P: P.map((c, i) => c + q * step[i]), lead }))
    );
  }
  return false;
}

Deno.test("local solubility agrees with exhaustive lifting, and its witnesses are points", () => {
  const verdicts = { true: 0, false: 0 };
  for (const p of [2n, 3n, 11n]) {
    for (let i = 0; i < 300; i++) {
      const raw = ctx.smallVector(10, 4).map((c, at) =>
        c * p ** BigInt([0, 1, 1, 1, 1, 1, 1, 2, 2, 2][at] * (i % 2) || ([0, 6, 9].includes(at) ? 0 : ctx.below(2)))
      );
      if (!isSmooth(raw)) continue;
      const C = primitive(raw);
      const expected = solubleByLifting(C, p);
      const points = localPoints(C, p);
      if (expected === undefined) continue;
      assertEquals(points !== undefined, expected, `${C} at ${p}`);
      verdicts[expected]++;
      if (points) assertEquals(evaluateForm(ZZ, C, points.certified(12, ctx).flat()) % p ** 12n, 0n);
    }
  }
  assert(verdicts.true > 50 && verdicts.false > 20, JSON.stringify(verdicts));
});

Deno.test("insoluble cubics at large primes: a triple line, concurrent lines and a norm form", () => {
  const p = 1000003n;
  const failing = (C) => insolublePrimes(BaseField.Q, asIntegersOfQ(C), ctx);
  assert(failing([1n, 0n, 0n, 0n, 0n, 0n, p, 0n, 0n, p * p]).includes(p));
  assertEquals(localPoints(big([1, 0, 0, 0, 0, 0, 2, 0, 0, 103]), 103n), undefined);
  assertEquals(localPoints(big([1, 103, 0, 0, -6, 0, 2, 0, 0, 4]), 103n), undefined);
  assertEquals(failing(SELMER), []);
});

Deno.test("the sieve finds every point that a plain search finds", () => {
  const range = tabulate(17, (i) => BigInt(i - 8));
  const box = [...cartesian([range, range, range])].filter(([x, y, z]) => gcd(gcd(x, y), z) === 1n);
  property(40, lists(10, fc.bigInt({ min: -3n, max: 3n })), (C) => {
    fc.pre(isSmooth(C));
    const found = [...searchPoints(C, 40, ctx)];
    const both = new Set(found.flatMap((P) => [`${P}`, `${P.map((c) => -c)}`]));
    assert(found.every((P) => evaluateForm(ZZ, C, P) === 0n));
    assertEquals(both.size, 2 * found.length);
    assert(box.every((P) => evaluateForm(ZZ, C, P) !== 0n || both.has(`${P}`)));
  });
});

Deno.test("classes of cubics: change of model, sign, sum and equivalence", () => {
  run(`
    curve E = 1913b1
    a = basis(selmer(E))[1]; b = basis(selmer(E))[2]
    C = covering(a); D = covering(b)
    moved = C(2x + y, 3y - z, x + 5z)
    assert selmer_element(moved) == a and selmer_element(-moved/7) == -a
    assert selmer_element(reduce(minimise(moved))) == a
    assert selmer_element(add_cubics(C, D)) == a b
    assert are_equivalent(C, moved) and are_equivalent(C, -C) and not are_equivalent(C, D)
    assert not are_equivalent(C, 3x^3 + 4y^3 + 5z^3)
    assert is_class_of(moved, element(a)) and not is_class_of(moved, element(-a))
    assert not are_independent([C, D, a/b])
  `);
});
