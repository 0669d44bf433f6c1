// The relation search in large fields: the line sieve and its kernels, the sparse elimination, and checkpoints.
import * as fc from "fast-check";
import { SmallField } from "../lib/arith/finite_field.ts";
import { abs, coprimePart, exactRoot, product } from "../lib/arith/integer.ts";
import { subsets, tabulate } from "../lib/arith/list.ts";
import { passesFermat, splitSemiprime } from "../lib/arith/semiprime.ts";
import { primesFrom } from "../lib/arith/small.ts";
import { Context } from "../lib/context.ts";
import { element } from "../lib/field/algebra.ts";
import { extensionOfQ } from "../lib/field/extension.ts";
import { Involution } from "../lib/field/involution.ts";
import { numberField } from "../lib/field/number_field.ts";
import { powerRoot } from "../lib/field/power_root.ts";
import { PlainLineKernel } from "../lib/kernels/lines.ts";
import { simdLineKernel } from "../lib/kernels/simd_lines.ts";
import { rank } from "../lib/linear/matrix.ts";
import { Peeler } from "../lib/linear/peeling.ts";
import { Triangle } from "../lib/linear/triangle.ts";
import { encodeSmooth } from "../lib/units/batches.ts";
import { expand } from "../lib/units/expand.ts";
import { chooseFactorBase } from "../lib/units/factor_base.ts";
import { refactorise } from "../lib/units/factorise.ts";
import { planLines } from "../lib/units/line_plan.ts";
import { LineSieve } from "../lib/units/line_sieve.ts";
import { Poles } from "../lib/units/poles.ts";
import { PrimeTable } from "../lib/units/prime_table.ts";
import { SUnits } from "../lib/units/s_units.ts";
import { curve, selmer } from "../mod.ts";
import { StageClock } from "../repl/io/time_left.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { big, ctp, inTemporaryFolder, PARI, property } from "./helpers.ts";

const ctx = new Context();
const fieldOf = (f) => numberField(big(f), undefined, ctx);
const SEPTIC = fieldOf(PARI.large_fields.at(-1)[0]).field;

function tableOf(field, proveComplete = false) {
  const plan = planLines(field);
  const base = chooseFactorBase(field, [3n], plan.bound, proveComplete, ctx);
  return { plan, table: new PrimeTable(field, base.primes, base.bound) };
}

/** Checks the valuations of a quotient of integers, one by one and against its norm. */
function assertFactorisation(table, top, bottom, valuations) {
  const norm = (x) => abs(table.field.order.norm(x));
  const side = (sign) =>
    product([...valuations].map(([id, v]) => table.prime(id).norm ** BigInt(Math.max(sign * v, 0))));
  for (const [id, v] of valuations) assertEquals(table.prime(id).valuation(top), table.prime(id).valuation(bottom) + v);
  assertEquals(norm(top) * side(-1), norm(bottom) * side(1));
}

Deno.test("K(S,p) of a large field has PARI's dimension, and its generators expand to S-units times powers", () => {
  for (const [f, p, S, dimension] of PARI.large_fields) {
    const { field } = fieldOf(f);
    assert(planLines(field), `${f} is sieved along lines`);
    const units = new SUnits(field, p, big(S), true, ctx);
    assertEquals(units.generators.length, dimension, `${f} at ${p}`);
    const [x] = expand(units, units.generators[0].exponents, ctx).entries;
    assert(exactRoot(abs(coprimePart(field.order.norm(x), big(S))), p) !== undefined);
    assertEquals(powerRoot(field, element(x), p, ctx), undefined);
    for (const { top, bottom, valuations } of units.relations.filter((_, i) => i % 25 === 0)) {
      assertFactorisation(units.table, top.element, bottom?.element ?? field.order.one, valuations);
    }
  }
});

Deno.test("the part of K(S,p) that an involution inverts has PARI's dimension, wherever the roots of unity lie", () => {
  for (const [f, p, S, , dimension] of PARI.even_fields) {
    const { field, root } = fieldOf(f);
    const sigma = Involution.negating(extensionOfQ(field), root, ctx);
    const units = new SUnits(field, p, big(S), true, ctx, sigma);
    assertEquals(units.generators.length, dimension, `${f} at ${p}`);
    const { top, bottom, valuations } = units.relations.at(-1) ?? {};
    if (top) assertFactorisation(units.table, top.element, bottom.element, valuations);
  }
  const { field, root } = fieldOf([1, 1, 0, 0, 1]);
  assertEquals(Involution.negating(extensionOfQ(field), root, ctx), undefined);
});

Deno.test("skew fields, with roots of unity or a tiny subfield, give Selmer groups of the right parity", () => {
  for (const E of [curve([101, 0, 1000000007, 0, 0]), curve("37a1").twist(1000003)]) {
    assert(planLines(E.descent.torsion.fields.at(-1)));
    const { selmer_dim, torsion_dim } = selmer(E);
    assertEquals((-1) ** (selmer_dim - torsion_dim), E.rootNumber());
  }
});

Deno.test("the kernel of the line sieve in WebAssembly gives what its reference gives", () => {
  const { plan, table } = tableOf(SEPTIC);
  let survivors = 0;
  const both = (setting) => {
    const kernels = [simdLineKernel(setting), new PlainLineKernel(setting)];
    return {
      start: (...args) => kernels.forEach((kernel) => kernel.start(...args)),
      step: (...args) => kernels.forEach((kernel) => kernel.step(...args)),
      sieve(thresholds) {
        const [fast, plain] = kernels.map((kernel) => kernel.sieve(thresholds));
        assertEquals(fast, plain);
        survivors += plain.filter((word) => word < 0).length;
        return fast;
      },
    };
  };
  for (const width of [64, 1024]) {
    const sieve = new LineSieve(table, { ...plan, width, lines: 40 }, both);
    const poles = new Poles(table, plan);
    for (let i = 0; i < 3; i++) sieve.search(poles.next([], ctx), ctx).toArray();
  }
  assert(survivors > 100);
});

Deno.test("a factorisation is accepted only with all of its primes and its true poles", () => {
  const { plan, table } = tableOf(SEPTIC);
  const job = new Poles(table, plan).next([], ctx);
  const found = new LineSieve(table, { ...plan, largeBound: 8 * plan.bound }).search(job, ctx).toArray();
  assert(found.some(({ valuations }) => [...valuations.keys()].filter((id) => table.isLarge(id)).length === 2));
  for (const smooth of found) {
    assertEquals(refactorise(table, smooth, ctx), smooth);
    for (const id of smooth.valuations.keys()) {
      const without = [...smooth.valuations].filter(([other]) => table.prime(other).p !== table.prime(id).p);
      assertEquals(refactorise(table, { ...smooth, valuations: new Map(without) }, ctx), undefined);
    }
  }
});

Deno.test("products of two primes are told from primes, and split", () => {
  const primes = [...primesFrom(1 << 12).take(20), ...primesFrom(1 << 23).take(20)];
  const pairs = [...subsets(primes, 2)];
  assert([...primes, 2 ** 47 - 115].every(passesFermat));
  assertEquals(pairs.filter(([p, q]) => passesFermat(p * q)), []);
  const split = pairs.map(([p, q]) => [p, q, undefined].indexOf(splitSemiprime(p * q)));
  assert(!split.includes(-1) && split.filter((outcome) => outcome === 2).length < pairs.length / 50);
});

Deno.test("peeling and elimination by the triangle keep the rank of a sparse matrix", () => {
  const width = 60;
  const entry = fc.tuple(fc.integer({ min: 0, max: width - 1 }), fc.integer({ min: 1, max: 4 }));
  const rows = fc.array(fc.array(entry, { minLength: 2, maxLength: 6 }), { minLength: 70, maxLength: 70 });
  for (const p of [2, 3, 5]) {
    property(15, rows, (given) => {
      const entries = given.map((row) => [...new Map(row)].map(([j, v]) => [j, 1 + v % (p - 1)]));
      const roles = tabulate(width, (j) => j < 3 ? "dense" : "required");
      const { dense, pivots, rest } = new Peeler(entries.map((row) => row.map(([j]) => j)), roles).peel(ctx);
      const order = [...dense, ...pivots.map(({ column }) => column)];
      const sparse = (i) => ({
        columns: entries[i].map(([j]) => order.indexOf(j)),
        values: entries[i].map(([, v]) => v),
      });
      const triangle = new Triangle(p, dense.length, pivots.map(({ row }) => sparse(row)));
      const parts = [...triangle.denseParts(rest.map(sparse)).map((part) => [...part])];
      assertEquals(parts, rest.map((i) => [...triangle.eliminate([sparse(i)], [1]).subarray(0, dense.length)]));
      const whole = entries.map((row) => tabulate(width, (j) => new Map(row).get(j) ?? 0));
      assert(dense.length < width / 2);
      assertEquals(pivots.length + rank(new SmallField(p), parts), rank(new SmallField(p), whole));
    });
  }
});

Deno.test("a search goes on from a checkpoint, and takes nothing from it on trust", () => {
  const saved = new Map();
  const search = (alter) => {
    let written = 0;
    const checkpoint = {
      read: (name, job) => saved.has(name + job) ? alter(saved.get(name + job)) : undefined,
      write(name, job, result) {
        written++;
        saved.set(name + job, result);
      },
    };
    const { relations, generators } = new SUnits(SEPTIC, 3, [3n], true, new Context({ checkpoint }));
    return { written, outcome: { relations, generators } };
  };
  const first = search((text) => text);
  assert(first.written > 0);
  assertEquals(search((text) => text), { ...first, written: 0 });
  const changes = [
    (text) => text.replace(/\d(?=")/, (digit) => (Number(digit) + 1) % 10),
    (text) => text.replace(/\[\d+,1\]/, "[99999999999999,1]"),
    (text) => text.replace(/,1\]/g, ",1e9]"),
    (text) => text.slice(0, -9),
    () => "null",
  ];
  for (const change of changes) assertEquals(search(change).outcome, first.outcome);

  // These are true relations, but with primes so large that a character could be taken at one of them.
  const { plan, table } = tableOf(SEPTIC, true);
  const beyond = new LineSieve(table, { ...plan, largeBound: 8 * plan.largeBound });
  const text = encodeSmooth(beyond.search(new Poles(table, plan).next([], ctx), ctx).toArray());
  assertEquals(search(() => text), first);
});

Deno.test("--checkpoint survives a cut file, and leaves other files alone", () =>
  inTemporaryFolder(async (folder) => {
    const file = `${folder}/saved`;
    const selmer = () => ctp(["selmer", "[1,1,0,-232,-7213]", "--checkpoint", file, "--jobs", "2"]);
    const whole = await selmer();
    const text = Deno.readTextFileSync(file);
    assertStringIncludes(whole.stdout, "dimension 2");
    Deno.writeTextFileSync(file, text.slice(0, text.length / 2));
    assertEquals((await selmer()).stdout, whole.stdout);
    assert(Deno.readTextFileSync(file).length < 1.2 * text.length);
    Deno.writeTextFileSync(file, "my notes\n");
    const refused = await selmer();
    assertEquals([refused.code, Deno.readTextFileSync(file)], [2, "my notes\n"]);
  }));

Deno.test("the time left follows the recent rate of a stage", () => {
  const clock = new StageClock();
  clock.note(0, "relations", 0);
  assertEquals(clock.text(0), "relations: 0%");
  // Half of the work is read back in a second, and the rest takes 200 s.
  for (let seconds = 1; seconds <= 21; seconds++) clock.note(seconds, "relations", 0.5 + (seconds - 1) / 400);
  assertEquals(clock.text(0.55), "relations: 55%, about 3 min left");
  clock.note(22, "a matrix", 0.1);
  assertEquals(clock.secondsLeft, undefined);
});
