import { Slot } from "../repl/batch/pool.ts";
import { readRows } from "../scripts/tables.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { CTP, ctp, execute, installed, inTemporaryFolder, ROOT, until } from "./helpers.ts";

const records = (text) => text.trim().split("\n").map((line) => ({ ...JSON.parse(line), seconds: 0 }));
const table = (name, count) => readRows(name).slice(0, count).map((row) => row.ainvs).join("\n");

Deno.test("a bad line or a time-out costs only its curve", async () => {
  const stdin = '11a1\n[0,0]\nnonsense "\u001b\n[0,0,1,-30001,500000]\n37a1\n';
  const { stdout, code } = await ctp(["batch", "-", "--timeout", "5", "--jobs", "2"], { stdin });
  assertEquals([code, records(stdout).map(({ input }) => input)], [0, stdin.trim().split("\n")]);
  assertEquals(records(stdout).map((record) => record.code ?? record.rank_bound), [0, 2, 2, 3, 1]);
});

Deno.test("a worker that crashes or hangs is replaced", async () => {
  const script = `postMessage(null); onmessage = ({ data }) => {
    if (data.input === "crash") throw new Error("boom");
    while (data.input === "hang");
    postMessage({ seconds: 1 });
  };`;
  const slot = new Slot(() => new Worker(`data:text/javascript,${encodeURIComponent(script)}`, { type: "module" }));
  const outcomes = [];
  for (const input of ["crash", "fine", "hang", "fine"]) {
    outcomes.push(await slot.run({ input, settings: { timeout: 0.01 } }));
  }
  slot.close();
  assertEquals(outcomes.map((outcome) => outcome.code), [4, undefined, 3, undefined]);
});

Deno.test("after kill -9 the same command resumes, with nothing lost or doubled", () =>
  inTemporaryFolder(async (folder) => {
    const path = `${folder}/curves.txt`;
    const out = `${folder}/out.jsonl`;
    const args = ["batch", path, "--out", out, "--jobs", "2"];
    Deno.writeTextFileSync(path, table("sha3", 40));
    Deno.writeTextFileSync(out, "");
    const child = new Deno.Command(CTP[0], { args: [...CTP.slice(1), ...args], stderr: "null" }).spawn();
    await until(() => Deno.readTextFileSync(out).split("\n").length > 3);
    child.kill("SIGKILL");
    await child.status;
    // The kill may also fall in the middle of a line.
    const before = Deno.readTextFileSync(out).slice(0, -30);
    assert(before.split("\n").length < 40);
    Deno.writeTextFileSync(out, before);
    assertEquals((await ctp(args)).code, 0);
    const after = Deno.readTextFileSync(out);
    assert(after.startsWith(before.slice(0, before.lastIndexOf("\n"))));
    assertEquals(records(after), records((await ctp(["batch", path])).stdout));
    await ctp(args);
    assertEquals(Deno.readTextFileSync(out), after);
  }));

Deno.test("two runs on one output file double nothing", () =>
  inTemporaryFolder(async (folder) => {
    const start = () => ctp(["batch", "-", "--out", `${folder}/out`], { stdin: table("small", 30) });
    assertEquals((await Promise.all([start(), start()])).map(({ code }) => code), [0, 0]);
    assertEquals(
      records(Deno.readTextFileSync(`${folder}/out`)).map(({ input }) => input).join("\n"),
      table("small", 30),
    );
  }));

Deno.test("a file of other results, or of anything else, is never overwritten", () =>
  inTemporaryFolder(async (folder) => {
    for (const content of ['{"input":"37a1","line":1}\n', "my notes", "my notes\n"]) {
      Deno.writeTextFileSync(`${folder}/out`, content);
      const { code, stderr } = await ctp(["batch", "-", "--out", `${folder}/out`], { stdin: "11a1" });
      assertEquals([code, Deno.readTextFileSync(`${folder}/out`)], [2, content]);
      assertStringIncludes(stderr, "left as it is");
    }
  }));

Deno.test("stored results of format 1 are resumed", () =>
  inTemporaryFolder(async (folder) => {
    const stored = Deno.readTextFileSync(`${ROOT}tests/data/batch.format1.jsonl`);
    Deno.writeTextFileSync(`${folder}/out`, stored);
    await ctp(["batch", "-", "--out", `${folder}/out`], { stdin: "681b1\n[0,0]\n37a1\n" });
    assertEquals(records(Deno.readTextFileSync(`${folder}/out`).replace(stored, "")).map(({ input }) => input), [
      "37a1",
    ]);
  }));

Deno.test("shards add up to the whole", async () => {
  const stdin = table("small", 11);
  const shard = async (...args) => (await ctp(["batch", "-", ...args], { stdin })).stdout;
  assertEquals(
    records(await shard("--shard", "1/3") + await shard("--shard", "2/3") + await shard("--shard", "3/3")),
    records(await shard()),
  );
});

Deno.test(
  "the documented command for GNU parallel",
  { ignore: !installed("parallel") },
  () =>
    inTemporaryFolder(async (folder) => {
      const [, commands] = Deno.readTextFileSync(`${ROOT}docs/batch.md`).match(/```sh\n(parallel [^`]*)```/);
      Deno.writeTextFileSync(`${folder}/curves.tsv`, table("small", 9));
      Deno.writeTextFileSync(`${folder}/ctp`, `#!/bin/sh\nexec ${CTP.map((word) => `'${word}'`).join(" ")} "$@"\n`, {
        mode: 0o755,
      });
      await execute(["bash", "-ec", commands], { cwd: folder, env: { PATH: `${folder}:${Deno.env.get("PATH")}` } });
      assertEquals(
        records(Deno.readTextFileSync(`${folder}/results.jsonl`)).map(({ input }) => input).join("\n"),
        table("small", 9),
      );
    }),
);

Deno.test("a file is not resumed with other options", () =>
  inTemporaryFolder(async (folder) => {
    const start = (stdin, ...options) => ctp(["batch", "-", "--out", `${folder}/out`, ...options], { stdin });
    await start("11a1", "--seed", "3");
    const before = Deno.readTextFileSync(`${folder}/out`);
    for (const options of [["--seed", "4"], ["--check"], ["--unconditional"], ["--task", "selmer"]]) {
      const { code, stderr } = await start("11a1\n37a1", "--seed", "3", ...options);
      assertEquals([code, Deno.readTextFileSync(`${folder}/out`)], [2, before]);
      assertStringIncludes(stderr, `this run is with ${options.join(" ")}`);
    }
    assertEquals((await start("11a1\n37a1", "--seed", "3", "--timeout", "99")).code, 0);
  }));

Deno.test("stored results resume in format 2, and in format 1 where a table is now read better", () =>
  inTemporaryFolder(async (folder) => {
    const mwrank = Deno.readTextFileSync(`${ROOT}tests/data/inputs/mwrank.txt`);
    const cases = [
      ["batch.format2.jsonl", "681b1\n[0,0]\n37a1\n", ["37a1"]],
      ["mwrank.format1.jsonl", mwrank, []],
      ["totals.format1.jsonl", "name,a4,a6\nfirst,1,2\nTotal,1,2\nlater,1,1\n", ["[1,1]"]],
    ];
    for (const [name, stdin, added] of cases) {
      const stored = Deno.readTextFileSync(`${ROOT}tests/data/${name}`);
      Deno.writeTextFileSync(`${folder}/out`, stored);
      assertEquals((await ctp(["batch", "-", "--out", `${folder}/out`], { stdin })).code, 0, name);
      const rest = Deno.readTextFileSync(`${folder}/out`).replace(stored, "");
      assertEquals(rest === "" ? [] : records(rest).map(({ input }) => input), added);
    }
  }));

Deno.test("a table without a curve gets one message, and - is standard output", () =>
  inTemporaryFolder(async (cwd) => {
    const { code, stdout, stderr } = await ctp(["batch", "/dev/stdin"], { stdin: "1 + 1\napples\n" });
    assertEquals([code, stdout, stderr.trim().split("\n").length], [2, "", 1]);
    for (const out of ["-", "/dev/stdout"]) {
      assertEquals(records((await ctp(["batch", "-", "--out", out], { stdin: "11a1", cwd })).stdout).length, 1);
    }
    assertEquals([...Deno.readDirSync(cwd)], []);
  }));
