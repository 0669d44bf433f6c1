import { QX, ZX } from "../lib/arith/factor_rational.ts";
import { abs, coprimePart, exactRoot, product } from "../lib/arith/integer.ts";
import { equal, power, productOf } from "../lib/arith/ring.ts";
import { Context } from "../lib/context.ts";
import { LimitError } from "../lib/errors.ts";
import { element } from "../lib/field/algebra.ts";
import { extensionOfQ } from "../lib/field/extension.ts";
import { kthRoots } from "../lib/field/factor.ts";
import { Involution } from "../lib/field/involution.ts";
import { numberField } from "../lib/field/number_field.ts";
import { powerRoot } from "../lib/field/power_root.ts";
import { expand } from "../lib/units/expand.ts";
import { chooseFactorBase } from "../lib/units/factor_base.ts";
import { InvertedPart } from "../lib/units/part.ts";
import { PrimeTable } from "../lib/units/prime_table.ts";
import { searchRelations } from "../lib/units/relation_search.ts";
import { denseLayout, Relations } from "../lib/units/relations.ts";
import { SUnits } from "../lib/units/s_units.ts";
import { Sieve } from "../lib/units/sieve.ts";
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
  const [a, b, c] = [89n, 107n, 127n].map((k) => 2n ** k - 1n);
  const twisted = [5n * a ** 3n * b ** 3n * c ** 9n, a ** 2n * b ** 2n * c ** 6n, 0n, 1n];
  assertEquals(numberField(ZX.compose(twisted, [0n, a ** 4n * c]), [7n, 97n], ctx).field.discriminant, -679n);
});

Deno.test("K(S,3) has PARI's dimension, and its expanded generators are S-units times cubes", () => {
  for (const { field, primes, dimension } of FIELDS) {
    const units = new SUnits(field, 3, primes, true, ctx);
    assertEquals(units.generators.length, dimension, `${field.polynomial}`);
    const [x] = expand(units, units.generators.at(-1).exponents, ctx)
      .entries;
    assert(exactRoot(coprimePart(field.order.norm(x), primes), 3) !== undefined);
    assertEquals(kthRoots(field, element(x), 3, ctx), []);
  }
});

Deno.test("the search for relations ends when the shortest elements of its only lattice are rational", () => {
  const { field, root } = numberField([57n, 0n, 1n], undefined, ctx);
  const { primes, bound } = chooseFactorBase(field, [3n], 17, true, ctx);
  const table = new PrimeTable(field, primes, bound);
  const part = new InvertedPart(table, 3, Involution.negating(extensionOfQ(field), root, ctx));
  const relations = new Relations(part, denseLayout(part), [3n], ctx);
  searchRelations(relations, new Sieve(table), undefined, new Context({ timeout: 60 }));
  const [{ top, bottom }] = relations.members;
  assert((primes[0].valuation(top.element) - primes[0].valuation(bottom.element)) % 3 !== 0);
});

Deno.test("every relation has exactly its recorded factorisation, even beside primes of higher degree outside the base", () => {
  for (const { field, primes } of FIELDS) {
    for (const seed of [1, 2, 3]) {
      const { relations, table: { base } } = new SUnits(field, 3, primes, false, new Context({ seed }));
      for (const { top: { element }, valuations } of relations) {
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
  const { field, primes } = FIELDS[2];
  const units = new SUnits(field, 3, primes, true, ctx);
  for (const { exponents } of units.generators) {
    const [x] = expand(units, exponents, ctx).entries;
    const inverse = productOf(
      field,
      units.relations.map((relation, i) => power(field, element(relation.top.element), (3 - exponents[i]) % 3)),
    );
    assertEquals(kthRoots(field, field.mul(element(x), inverse), 3, ctx).length, 1);
  }
});

Deno.test("cube roots are found, three of them where there is zeta", () => {
  for (const [index, count] of [[4, 3], [6, 1]]) {
    const { field } = FIELDS[index];
    const a = element(ctx.smallVector(field.degree, 1000), 7n);
    const roots = kthRoots(field, power(field, a, 3), 3, ctx);
    assertEquals([roots.length, roots.some((root) => equal(field, root, a))], [count, true]);
  }
});

Deno.test("a search on a copy of the data gives the same relations", () => {
  const { field } = numberField(big([-443873, 28985, -31274, 4577, -2285, -7, 7, -4, 1]), undefined, ctx);
  let shared = 0;
  const sharing = (work, data) => {
    const run = work.prepare(structuredClone(data));
    return (jobs) =>
      jobs.map((job) => {
        shared++;
        return work.decode(work.encode(run(job, new Context())));
      });
  };
  const [alone, together] = [{}, { sharing }].map((options) =>
    new SUnits(field, 3, [3n], true, new Context(options)).relations
  );
  assert(shared > 0);
  assertEquals(together.map(({ element }) => element), alone.map(({ element }) => element));
});

Deno.test("a proof without GRH is made, or refused with an estimate", () => {
  const { field, dimension } = FIELDS[6];
  const proved = new SUnits(field, 3, [3n], true, new Context({ unconditional: true }));
  assertEquals([new SUnits(field, 3, [3n], true, ctx).assumesGRH, proved.assumesGRH, proved.generators.length], [
    true,
    false,
    dimension,
  ]);
  assertThrows(
    () => new SUnits(FIELDS[8].field, 3, [3n], true, new Context({ unconditional: true })),
    LimitError,
    "hours",
  );
});

Deno.test("K(S,p) has PARI's dimension for p = 2, 5 and 7, and no generator is a p-th power", () => {
  for (const [polynomial, p, primes, dimension] of PARI.units) {
    const { field } = numberField(big(polynomial), undefined, ctx);
    const units = new SUnits(field, p, big(primes), true, ctx);
    assertEquals(units.generators.length, dimension, `${polynomial}, p = ${p}`);
    for (const { exponents } of units.generators) {
      const [x] = expand(units, exponents, ctx).entries;
      assert(exactRoot(abs(coprimePart(field.order.norm(x), big(primes))), p) !== undefined);
      assertEquals(powerRoot(field, element(x), p, ctx), undefined);
    }
  }
});

Deno.test("roots by lifting are those that factoring finds", () => {
  for (const { field } of FIELDS.slice(0, 7)) {
    for (const r of [2, 3]) {
      const a = element(ctx.smallVector(field.degree, 10 ** 6), 14n);
      assert(equal(field, power(field, powerRoot(field, power(field, a, r), r, ctx), r), power(field, a, r)));
      assertEquals(powerRoot(field, a, r, ctx) === undefined, kthRoots(field, a, r, ctx).length === 0);
    }
  }
});
