import { AssertionFailed, InputError, LimitError, Workspace } from "../mod.ts";
import { readRows } from "../scripts/tables.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, inTemporaryFolder, ROOT, run } from "./helpers.ts";

Deno.test("a certificate passes for a curve of each image, with no search for relations or points", () =>
  inTemporaryFolder(async (folder) => {
    const rows = [...readRows("sha3"), ...readRows("small").filter((row) => row.rank > 0)];
    const path = `${folder}/proof.ctp`;
    const labels = [...Map.groupBy(rows, (row) => row.image).values()].map(([row]) => row.label);
    assertEquals(labels.length, 8);
    for (const label of [...labels, "28042a1", "11a1"]) {
      const report = JSON.parse((await ctp(["pairing", label, "--json", "--certificate", path])).stdout);
      const stages = new Set();
      const printed = run(Deno.readTextFileSync(path), { seed: 99, progress: (stage) => stages.add(stage) });
      assertEquals(printed.slice(0, 2).map((line) => Number(line.split(" ").at(-1))), [
        report.selmer_dim,
        report.pairing_rank,
      ], label);
      assertEquals([...stages], ["the 3-torsion algebra"]);
    }
    Deno.writeTextFileSync(path, "my notes");
    assertStringIncludes((await ctp(["pairing", "11a1", "--certificate", path])).stderr, "is not a certificate");
    assertEquals(Deno.readTextFileSync(path), "my notes");
  }));

/** A certificate of format 1. Every later version must still check it. */
const STORED = Deno.readTextFileSync(`${ROOT}tests/data/681b1.format1.ctp`);

Deno.test("a stored certificate passes", () => {
  assertEquals(run(STORED)[1], "Proved: Sha[3] has dimension at least 2");
});

Deno.test("changing a number on any line of a certificate makes it fail", () => {
  const lines = STORED.split("\n");
  const secondCubic = lines.findIndex((line) => line.startsWith("cubic C2"));
  let changed = 0;
  lines.forEach((line, i) => {
    const numbers = /^(#|print)/.test(line) ? [] : [...line.matchAll(/(?<![\w^])\d+/g)];
    if (numbers.length === 0 || (i > secondCubic && !/^(assert (terms|row|rank)|M)/.test(line))) return;
    const { 0: digits, index } = numbers[i % numbers.length];
    const altered = line.slice(0, index) + (BigInt(digits) + 1n) + line.slice(index + digits.length);
    const error = assertThrows(() => new Workspace().run(lines.with(i, altered).join("\n")));
    assert(
      [AssertionFailed, InputError, LimitError].some((kind) => error instanceof kind),
      `${altered}: ${error.message}`,
    );
    changed++;
  });
  assert(changed > 25);
});
