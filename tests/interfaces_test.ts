// The files for PARI/GP and Python, the second checker, and the completions, each in the program that it is for.
import { Context } from "../lib/context.ts";
import { certificate, verify } from "../mod.ts";
import { INTERFACES } from "../repl/installation.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { CTP, ctp, execute, installed, inTemporaryFolder, ROOT } from "./helpers.ts";
import { checkedByPari } from "../scripts/certificates.ts";
import { mutantsOf } from "./mutants.ts";
import { inTerminal } from "./terminal.ts";

const gp = (file, lines, env = {}) =>
  execute(["gp", "-q", "-f", "-s", "200M", `${ROOT}interfaces/${file}`], { stdin: `${lines.join("\n")}\n`, env });

/** Runs a body with the environment in which the command ctp is that of this checkout. */
const withCommand = (body) =>
  inTemporaryFolder((folder) => {
    const script = `#!/bin/sh\nexec ${CTP.map((word) => `'${word}'`).join(" ")} "$@"\n`;
    Deno.writeTextFileSync(`${folder}/ctp`, script, { mode: 0o755 });
    return body({ PATH: `${folder}:${Deno.env.get("PATH")}` }, folder);
  });

Deno.test("ctp path names files that exist", async () => {
  assertEquals((await ctp(["path"])).stdout, `${ROOT}interfaces\n`);
  for (const path of Object.values(INTERFACES)) assert(Deno.statSync(ROOT + path).isFile);
});

Deno.test(
  "the gp file returns PARI's own objects, and turns errors into PARI's",
  { ignore: !installed("gp") },
  () =>
    withCommand(async (env, folder) => {
      const jacobians = (cubics) => `[ellinit(ellfromeqn(subst(C, z, 1))).c6 == E.c6 | C <- ${cubics}]`;
      const failure = (call) => `print(iferr(${call}, e, component(e, 1)[1], errname(e) == "e_USER"))`;
      const { stdout, stderr } = await gp("ctp.gp", [
        "a = 5; E = ellinit([1, 1, 0, -1154, -15345]); [M, cubics, bounds, grh] = ctppairing(E, 0, 1);",
        `print([M[1, 2]^2, matrank(M), bounds, grh, ${jacobians("cubics")}])`,
        "E = ellchangecurve(ellinit([0, 7823]), [2, 1, 1/3, 5]); [r, R, points, saturated] = ctprank(E);",
        "print([r, R, saturated, round(ellheight(E, points[1]))])",
        "K = nfinit(y^2 + 2); E = ellinit([0, y, 1, -1, 0], K); [r, R, points] = ctprank(E);",
        "print([r, R, ellisoncurve(E, points[1]), ellorder(E, points[1])])",
        "[d, cubics] = ctpselmer(E); print([d, #variables(cubics[1])])",
        failure(`ctpselmer("'; touch ${folder}/touched; \\"")`),
        failure("ctpselmer(ellinit([1, 1], 7))"),
        "print(ctpintegral(ellinit([0, -2])))",
      ], env);
      const [pairing, rank, overField, selmer, quoted, finite, integral] = stdout.split("\n");
      assertEquals(integral, "[[[3, 5], [3, -5]], 1, 0]");
      assertEquals([stderr, pairing, rank, overField, selmer], [
        "",
        "[Mod(1, 3), 2, [0, 0], 0, [1, 1]]",
        "[1, 1, 1, 78]",
        "[1, 1, 1, 0]",
        "[1, 4]",
      ]);
      assertEquals([quoted, finite].map((line) => line.slice(0, 4)), ["ctp:", "ctp:"]);
      assertEquals([...Deno.readDirSync(folder)].map(({ name }) => name), ["ctp"]);
    }),
);

Deno.test("the Python module works without Sage", { ignore: !installed("python3") }, () =>
  withCommand(async (env) => {
    const program = `import ctp
from fractions import Fraction
print(ctp.rank([0, 109, 0, 224, Fraction(0)]).generators, ctp.pairing("3x^3 + 4y^3 + 5z^3").rank_bounds)
try: ctp.selmer("--help")
except ValueError as error: print(type(error).__name__)`;
    const { stdout, stderr } = await execute(["python3", "-B", "-c", program], {
      env: { ...env, PYTHONPATH: `${ROOT}interfaces` },
    });
    assertEquals([stderr, stdout], ["", "[(Fraction(-4, 1), Fraction(28, 1))] (0, 0)\nInputError\n"]);
  }));

Deno.test("the second checker accepts a certificate for each image", { ignore: !installed("gp") }, async () => {
  const truths = {
    "182b3": [2, 2, 0],
    "448c5": [2, 2, 0],
    "681b1": [2, 2, 0],
    "1638j3": [3, 2, 0],
    "5075d2": [2, 2, 0],
    "5514a2": [3, 2, 0],
    "6241a1": [2, 2, 0],
    "10082b1": [2, 2, 0],
    "389a1": [2, 0, 2],
    "27a3": [1, 0, 0],
  };
  assertEquals(await checkedByPari(Object.keys(truths).map((label) => certificate(label))), Object.values(truths));
});

Deno.test("the second checker refuses mutants, or proves only what is true", { ignore: !installed("gp") }, async () => {
  const ctx = new Context({ seed: 7 });
  for (const [label, truth, stride] of [["681b1", [2, 2, 0], 9], ["91b1", [2, 0, 1], 13]]) {
    const mutants = mutantsOf(certificate(label), ctx).filter((_, i) => i % stride === 0);
    const verdicts = await checkedByPari(mutants.map(({ text }) => text));
    verdicts.forEach((bounds, i) => {
      // Only a change that takes nothing false into the proof may pass, such as one to the hints for factoring.
      if (!bounds) return;
      assert(bounds.every((bound, k) => bound <= truth[k]), `${label} ${mutants[i].path}`);
      if (mutants[i].path[0] !== "primes") verify(mutants[i].text);
    });
    assert(verdicts.filter((bounds) => !bounds).length > 0.8 * mutants.length);
  }
});

Deno.test(
  "the second checker sees through changes that keep the shape of f",
  { ignore: !installed("gp") },
  async () => {
    const original = certificate("681b1");
    const changed = (change) => {
      const data = JSON.parse(original);
      change(data.classes[0], data);
      return JSON.stringify(data);
    };
    const times = (n) => (c) => c.replace(/^-?\d+/, (top) => `${BigInt(top) * n}`);
    const verdicts = await checkedByPari([
      changed((first) => first.form = first.form.map((c) => c.map(times(8n)))),
      changed((first) => first.form = first.form.map((c) => c.map(times(2n)))),
      // The polynomial of this field is even, and t -> -t takes T to -T.
      changed((first) => first.form = first.form.map((c) => c.map((a, i) => times(i % 2 ? -1n : 1n)(a)))),
      changed((first) => first.cubic = first.cubic.map(times(-1n))),
      changed((first, data) => data.classes[1] = first),
      changed((_, data) => data.matrix.reverse().forEach((row) => row.reverse())),
      original.replace('"primes"', '"primes", write("touched", 1), "primes"'),
    ]);
    assertEquals(verdicts, [[2, 2, 0], null, null, null, null, null, null]);
  },
);

Deno.test(
  "fish completes commands, values and files, each in its place",
  { ignore: !installed("fish") },
  () =>
    withCommand(async (env, folder) => {
      const lines = [
        "ctp pai",
        "ctp completion ",
        "ctp pairing --cer",
        "ctp rank --format ",
        "ctp verify ",
        "ctp rank ",
      ];
      const script =
        `ctp completion fish | source; for line in $argv; echo (complete -C $line | string split -f1 \\t); end`;
      const { stdout, stderr } = await execute(["fish", "--no-config", "-c", script, ...lines], { env, cwd: folder });
      assertEquals([stderr, ...stdout.split("\n")], [
        "",
        "pairing",
        "bash fish zsh",
        "--certificate",
        "gp latex magma sage",
        "ctp",
        "",
        "",
      ]);
    }),
);

Deno.test(
  "zsh completes without an earlier compinit",
  { ignore: !installed("zsh") || !installed("tmux") },
  () =>
    withCommand(async (env, folder) => {
      Deno.writeTextFileSync(`${folder}/.zshrc`, `cd ${folder}; eval "$(ctp completion zsh)"; PS1='ctp> '`);
      Deno.writeTextFileSync(`${folder}/zebra.json`, "");
      const environment = [`PATH=${env.PATH}`, `ZDOTDIR=${folder}`];
      await inTerminal(folder, environment, async ({ keys, shows, screen }) => {
        await keys("ctp pai", "Tab", "--cer", "Tab", "ze", "Tab");
        await shows(/ctp> ctp pairing --certificate zebra\.json/);
        await keys("C-u", "ctp completion z", "Tab");
        await shows(/ctp> ctp completion zsh/);
        assertStringIncludes((await screen()).trim().split("\n")[0], "ctp> ctp completion");
      }, ["zsh", "--no-globalrcs", "-i"]);
    }),
);

Deno.test(
  "the manual's examples for gp, and its command for the checker, run",
  { ignore: !installed("gp") },
  () =>
    withCommand(async (env, cwd) => {
      const blockOf = (page, opening) => Deno.readTextFileSync(ROOT + page).split(opening)[1].split("```")[0];
      for (const page of ["README.md", "docs/interfaces.md"]) {
        const { stdout, stderr } = await execute(["gp", "-q", "-f"], { stdin: blockOf(page, "```gp\n"), env });
        assertEquals([stderr, stdout.slice(0, 6)], ["", "[1, 1,"]);
      }
      await ctp(["rank", "37a1", "--certificate", "rank.json"], { cwd });
      const { stdout } = await execute(["bash", "-c", blockOf("docs/certificates.md", "```sh\n")], { env, cwd });
      assertStringIncludes(stdout, "rank");
    }),
);
