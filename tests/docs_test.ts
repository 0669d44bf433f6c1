// Every example in the help, the manual and examples/ is run.
import { BUILTINS } from "../dsl/builtins/index.ts";
import { KEYWORDS } from "../dsl/help.ts";
import { host, useHost } from "../dsl/input/host.ts";
import { LIMITS } from "../dsl/limits.ts";
import { Workspace } from "../mod.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { CTP, execute, inTemporaryFolder, ROOT, run } from "./helpers.ts";

import * as library from "../mod.ts";

const namesIn = (folder) => [...Deno.readDirSync(ROOT + folder)].map(({ name }) => `${folder}/${name}`).sort();
const PAGES = [
  "README.md",
  ...namesIn("docs").filter((name) => name.endsWith(".md") && !name.endsWith("reference.md")),
];
const blocks = (page, language) =>
  [...Deno.readTextFileSync(ROOT + page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((
    [, body],
  ) => body);

// What the examples write in this process stays in memory.
const written = new Map();
const computer = host;
useHost({
  ...computer,
  writeFile: (path, text, flag) => written.set(path, (flag === "a" ? written.get(path) ?? "" : "") + text),
  readFile: (path) => written.has(path) ? new TextEncoder().encode(written.get(path)) : computer.readFile(path),
});

Deno.test("the example of every built-in uses it, asserts something and passes", () => {
  assertEquals(new Set(BUILTINS.map(({ name }) => name)).size, BUILTINS.length);
  for (const { name, example } of BUILTINS) {
    assert(example.includes(`${name}(`) && example.includes("assert "), name);
    run(example);
  }
  for (const { example } of Object.values(KEYWORDS)) run(example);
});

// The survey writes a file, and survey_test.ts runs it.
for (const path of namesIn("examples").filter((name) => name !== "examples/twists.ctp")) {
  Deno.test(`${path} passes`, async () => {
    const program = path.endsWith(".ts") ? [Deno.execPath(), "run", "--quiet", "--check"] : [...CTP, "run"];
    const { code, stderr } = await execute([...program, path]);
    assertEquals([code, stderr], [0, ""]);
  });
}

/** The lines that a program says it prints, in the comments after its calls of console.log. */
const shownBy = (program) => [...program.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, shown]) => shown);

Deno.test("every class and function of the library has an example, which prints what it shows", () =>
  inTemporaryFolder(async (folder) => {
    const source = ["mod.ts", "dsl/workspace.ts", ...namesIn("lib/api")].map((path) =>
      Deno.readTextFileSync(ROOT + path)
    );
    const examples = [
      ...source.join("").matchAll(/^ \* ```ts\n([^]*?)^ \* ```\n \*\/\nexport (?:class|function) (\w+)/gm),
    ];
    const needed = Object.keys(library).filter((name) => !(library[name].prototype instanceof Error));
    assertEquals(examples.map(([, , name]) => name).sort(), needed.sort());
    const program = examples.map(([, body]) => `{\n${body.replace(/^ \*/gm, "")}}`).join("\n");
    const imports = `import { ${needed} } from "${new URL("../mod.ts", import.meta.url)}";`;
    Deno.writeTextFileSync(`${folder}/all.ts`, `${imports}\n${program}`);
    const { stdout, stderr } = await execute([
      Deno.execPath(),
      "run",
      "--quiet",
      "--check",
      "--allow-read",
      `${folder}/all.ts`,
    ]);
    assertEquals([stderr, ...stdout.trimEnd().split("\n")], ["", ...shownBy(program)]);
  }));

for (const page of PAGES) {
  Deno.test(`the examples in ${page} run, and print what it shows`, () =>
    inTemporaryFolder(async (folder) => {
      // The scripts and REPL exchanges of a page share their variables, in the order in which they stand.
      const workspace = new Workspace();
      for (const block of blocks(page, "(?:ctp|repl)")) {
        if (!block.startsWith("ctp> ")) workspace.run(block);
        for (const [, input, shown] of block.matchAll(/^ctp> (.*)\n((?:(?!ctp> ).*\n)*)/gm)) {
          assertEquals(workspace.run(input).join("\n"), shown.trimEnd(), input);
        }
      }
      const define = `ctp() { ${CTP.map((word) => `'${word}'`).join(" ")} "$@"; }`;
      for (
        const [, command, shown] of blocks(page, "console").flatMap((
          block,
        ) => [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)])
      ) {
        const local = command.replace("npx -y deno", `'${Deno.execPath()}'`);
        const { stdout, stderr } = await execute(["bash", "-c", `${define}; ${local}`], {
          cwd: local === command ? folder : ROOT,
        });
        assertEquals((stdout + stderr).trimEnd(), shown.trimEnd(), command);
      }
      for (const [i, block] of blocks(page, "ts").entries()) {
        Deno.writeTextFileSync(
          `${folder}/${i}.ts`,
          block.replace('"./mod.ts"', JSON.stringify(new URL("../mod.ts", import.meta.url))),
        );
        const { stdout } = await execute([Deno.execPath(), "run", "--allow-read", `${folder}/${i}.ts`]);
        assertEquals(
          stdout.trimEnd().split("\n"),
          shownBy(block),
        );
      }
    }));
}

Deno.test("the table of names in other systems has only functions that exist", () => {
  const [, table] = Deno.readTextFileSync(`${ROOT}docs/interfaces.md`).split("## Names in other systems");
  const ours = table.match(/^\|[^|]*/gm).join().match(/\w+(?=\()/g);
  assert(ours.length > 20);
  assertEquals(ours.filter((name) => !BUILTINS.some((builtin) => builtin.name === name)), []);
});

Deno.test("the page on limits has every limit of the language", () => {
  for (const limit of Object.values(LIMITS)) {
    assertStringIncludes(Deno.readTextFileSync(`${ROOT}docs/limits.md`), ` ${limit} `);
  }
});
