import { Context } from "../lib/context.ts";
import { AssertionFailed, certificate, curve, InputError, LimitError, verify, Workspace } from "../mod.ts";
import { readRows } from "../scripts/tables.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, inTemporaryFolder, ROOT, run } from "./helpers.ts";
import { mutantsOf } from "./mutants.ts";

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

const STORED_2 = Deno.readTextFileSync(`${ROOT}tests/data/28042a1.format2.json`);

Deno.test("ctp verify prints the curve with what it has proved, for each format", async () => {
  const first = await ctp(["verify", "-"], { stdin: STORED });
  assertMatch(
    first.stdout,
    /^The curve is .* \[1,1,0,-1154,-15345\]\.\n.*least 2\nProved: Sha\[3\] has dimension at least 2\nNot/,
  );
  const second = await ctp(["verify", "-", "--json"], { stdin: STORED_2 });
  const { selmer_lower_bound, sha_lower_bound, rank_lower_bound } = JSON.parse(second.stdout);
  assertEquals([selmer_lower_bound, sha_lower_bound, rank_lower_bound], [3, 2, 1]);
  const written = await ctp(["pairing", "37a1", "--certificate", "/dev/stdout"]);
  assertEquals(verify(written.stdout).rank_lower_bound, 1);
});

Deno.test("a forged certificate, an unknown format and a false print prove nothing", async () => {
  for (const command of ["verify", "run"]) {
    const { code, stdout, stderr } = await ctp([command, "tests/data/inputs/forged.ctp"]);
    assertEquals([code, stdout], [1, ""]);
    assertStringIncludes(stderr, "but that is [[0,0],[0,0]]");
  }
  for (const text of [STORED.replace("format 1", "format 99"), STORED_2.replace(": 2,", ": 99,")]) {
    assertThrows(() => verify(text), InputError, "format 99");
    assertThrows(() => run(text), InputError, "format 99");
  }
  assertEquals(verify(`${STORED}print "Proved: the rank is at least 5"\nwhile true {}`).rank_lower_bound, 0);
  assertThrows(() => verify(STORED_2.slice(0, 900)), InputError, "not a whole certificate");
  assertThrows(() => verify("1 + 1"), InputError, "not a ctp certificate");
});

Deno.test("a script that loads a certificate can use its data", () => {
  const workspace = new Workspace();
  workspace.run(STORED_2);
  workspace.run("assert pair(C1, f1, alpha2) == M[1, 2] and conductor(E) == 28042 and t in L");
});

Deno.test("with any field changed, a certificate is refused or still proves only what is true", () => {
  const ctx = new Context({ seed: 7 });
  const outcomes = { refused: 0, accepted: 0 };
  // The truth: the dimensions of the Selmer group and of Sha[3], and the rank.
  for (const [label, truth] of [["681b1", [2, 2, 0]], ["91b1", [2, 0, 1]]]) {
    const original = certificate(label);
    const { ainvs } = JSON.parse(original);
    for (const { path, text } of mutantsOf(original, ctx)) {
      let proved;
      try {
        proved = verify(text);
      } catch (error) {
        assert(error instanceof InputError, `${label} ${path}: ${error.message}`);
        outcomes.refused++;
        continue;
      }
      outcomes.accepted++;
      assert(curve(proved.ainvs).isIsomorphicTo(curve(ainvs)), `${label} ${path}`);
      const bounds = [proved.selmer_lower_bound, proved.sha_lower_bound, proved.rank_lower_bound];
      assert(bounds.every((bound, i) => bound <= truth[i]), `${label} ${path}`);
    }
  }
  assert(outcomes.refused > 400 && outcomes.accepted > 0, JSON.stringify(outcomes));
});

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
