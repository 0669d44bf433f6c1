import { Context } from "../lib/context.ts";
import { LimitError } from "../lib/errors.ts";
import { abs, coprimePart, exactRoot, product } from "../lib/arith/integer.ts";
import { QX, ZX } from "../lib/arith/factor_rational.ts";
import { equal, power, productOf } from "../lib/arith/ring.ts";
import { element } from "../lib/field/algebra.ts";
import { expand } from "../lib/field/expand.ts";
import { kthRoots } from "../lib/field/factor.ts";
import { numberField } from "../lib/field/number_field.ts";
import { runJob, sieveFrom } from "../lib/field/relation_search.ts";
import { SUnits } from "../lib/field/s_units.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { big, PARI } from "./helpers.ts";

const ctx = new Context();
const FIELDS = PARI.fields.map(([f, discriminant, real, types, primes, dimension]) => (
  { f: big(f), ...numberField(big(f), undefined, ctx), discriminant, real, types, primes: big(primes), dimension }
));

Deno.test("discriminants, signatures and prime decompositions are PARI's", () => {
  for (const { f, field, root, discriminant, real, types } of FIELDS) {
    assertEquals([field.discriminant, field.places.real], [BigInt(discriminant), real]);
    assert(field.isZero(field.evaluate(QX.fromIntegers(f), root)));
    for (const [p, expected] of types) {
      assertEquals(
        field.primesAbove(BigInt(p), ctx).map(({ e, f }) => `${f},${e}`).sort(),
        expected.map(String).sort(),
      );
    }
  }
});

Deno.test("an index that cannot be factored is removed all the same", () => {
  const m = (2n ** 127n - 1n) * (2n ** 107n - 1n) ** 2n;
  assertEquals(numberField([-2n * m ** 3n, 0n, 0n, 1n], [2n, 3n], ctx).field.discriminant, -108n);
  // Here the primes of the index come apart with unequal exponents.
  const [a, b, c] = [89n, 107n, 127n].map((k) => 2n ** k - 1n),
    twisted = [5n * a ** 3n * b ** 3n * c ** 9n, a ** 2n * b ** 2n * c ** 6n, 0n, 1n];
  assertEquals(numberField(ZX.compose(twisted, [0n, a ** 4n * c]), [7n, 97n], ctx).field.discriminant, -679n);
});

Deno.test("K(S,3) has PARI's dimension, and its expanded generators are S-units times cubes", () => {
  for (const { field, primes, dimension } of FIELDS) {
    const units = new SUnits(field, primes, true, ctx);
    assertEquals(units.generators.length, dimension, `${field.polynomial}`);
    const [x] =
      expand(units, units.generators.at(-1).exponents, { entries: [field.order.one], valuations: new Map() }, ctx)
        .entries;
    assert(exactRoot(coprimePart(field.order.norm(x), primes), 3) !== undefined);
    assertEquals(kthRoots(field, element(x), 3, ctx), []);
  }
});

Deno.test("every relation has exactly its recorded factorisation, even beside primes of higher degree outside the base", () => {
  for (const { field, primes } of FIELDS) {
    for (const seed of [1, 2, 3]) {
      const { relations, base } = new SUnits(field, primes, false, new Context({ seed }));
      for (const { element, valuations } of relations) {
        for (const [column, v] of valuations) assertEquals(base[column].valuation(element), v);
        assertEquals(
          product([...valuations].map(([column, v]) => base[column].norm ** BigInt(v))),
          abs(field.order.norm(element)),
        );
      }
    }
  }
});

Deno.test("an expanded product is the product, up to a cube", () => {
  const { field, primes } = FIELDS[2], units = new SUnits(field, primes, true, ctx);
  for (const { exponents } of units.generators) {
    const [x] = expand(units, exponents, { entries: [field.order.one], valuations: new Map() }, ctx).entries;
    const inverse = productOf(
      field,
      units.relations.map((relation, i) => power(field, element(relation.element), (3 - exponents[i]) % 3)),
    );
    assertEquals(kthRoots(field, field.mul(element(x), inverse), 3, ctx).length, 1);
  }
});

Deno.test("cube roots are found, three of them where there is zeta", () => {
  for (const [index, count] of [[4, 3], [6, 1]]) {
    const { field } = FIELDS[index],
      a = element(ctx.smallVector(field.degree, 1000), 7n),
      roots = kthRoots(field, power(field, a, 3), 3, ctx);
    assertEquals([roots.length, roots.some((root) => equal(field, root, a))], [count, true]);
  }
});

Deno.test("a search on a copy of the data gives the same relations", () => {
  const { field } = numberField(big([-443873, 28985, -31274, 4577, -2285, -7, 7, -4, 1]), undefined, ctx);
  let shared = 0;
  const sharing = (data) => {
    const copy = sieveFrom(structuredClone(data));
    return (jobs) => jobs.map((job) => (shared++, [...runJob(copy, job, new Context())]));
  };
  const [alone, together] = [{}, { sharing }].map((options) =>
    new SUnits(field, [3n], true, new Context(options)).relations
  );
  assert(shared > 0);
  assertEquals(together.map(({ element }) => element), alone.map(({ element }) => element));
});

Deno.test("a proof without GRH is made, or refused with an estimate", () => {
  const { field, dimension } = FIELDS[6], proved = new SUnits(field, [3n], true, new Context({ unconditional: true }));
  assertEquals([new SUnits(field, [3n], true, ctx).assumesGRH, proved.assumesGRH, proved.generators.length], [
    true,
    false,
    dimension,
  ]);
  assertThrows(
    () => new SUnits(FIELDS[8].field, [3n], true, new Context({ unconditional: true })),
    LimitError,
    "hours",
  );
});
