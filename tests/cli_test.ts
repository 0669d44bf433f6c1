import { VERSION } from "../repl/version.ts";
import { assertEquals, assertMatch, assertStringIncludes } from "./assert.ts";
import { CTP, ctp, execute, installed, inTemporaryFolder, ROOT } from "./helpers.ts";

const PAPER = Deno.readTextFileSync(`${ROOT}examples/17127b1.ctp`);

Deno.test("the report says what is proved, and no more", async () => {
  assertMatch(
    (await ctp(["pairing", "[1,-1,1,-19163564,-34134737802]"])).stdout,
    /rank E\(Q\) = 0\nSha\[3\^inf\] = \(Z\/3\)\^2\n/,
  );
  const { stdout } = await ctp(["pairing", "15675f1", "--verbose"]);
  for (const text of ["The rank is not decided: 0 <= rank E(Q) <= 2", "GRH is assumed", "flex field", "sum"]) {
    assertStringIncludes(stdout, text);
  }
  assertEquals(stdout.includes("Sha[3^inf]"), false);
  assertStringIncludes((await ctp(["selmer", "-3x^3 + 4y^3 + 5z^3"])).stdout, "dimension 2");
});

Deno.test("--json has the promised keys", async () => {
  const record = JSON.parse((await ctp(["pairing", "681b1", "--json", "--check", "--seed", "7"])).stdout);
  const { input, ainvs, image, torsion_dim, selmer_dim, pairing_rank, rank_bound, assumes } = record;
  assertEquals([input, ainvs, image, torsion_dim, selmer_dim, pairing_rank, rank_bound, assumes], [
    "681b1",
    ["1", "1", "0", "-1154", "-15345"],
    "GL2",
    0,
    2,
    2,
    0,
    ["GRH"],
  ]);
  assertEquals([record.cubics.map((cubic) => cubic.length), record.matrix.flat().toSorted(), typeof record.seconds], [
    [10, 10],
    [-1, 0, 0, 1],
    "number",
  ]);
  assertEquals(Object.keys(JSON.parse((await ctp(["pairing", "[0,0]", "--json"])).stdout)), ["input", "error"]);
});

Deno.test("exit codes, with errors on standard error", () =>
  inTemporaryFolder(async (folder) => {
    Deno.writeTextFileSync(`${folder}/loop.ctp`, 'load "other.ctp"');
    Deno.writeTextFileSync(`${folder}/other.ctp`, 'load "loop.ctp"');
    const cases = [
      [["run", "-"], `${PAPER}\nassert pair(alpha, gamma) == 0`, 1, "assertion failed"],
      [
        ["run", "-"],
        `${PAPER}\npair(beta, gamma)`,
        2,
        "beta is not in the 3-Selmer group of E: it fails the local condition at 3, 11 and 173",
      ],
      [["pairing", "[0,0,0,0,0]"], "", 2, "singular"],
      [["pairing", "11a1", "--seed", "x"], "", 2, "whole number"],
      [["pairng"], "", 2, "no command pairng"],
      [["run", "missing.ctp"], "", 2, "no such file"],
      [["run", `${folder}/loop.ctp`], "", 3, "loads itself"],
      [["eval", "while true {}", "--timeout", "0.2"], "", 3, "time limit"],
      [["selmer", "681b1", "--max-discriminant", "10"], "", 3, "--max-discriminant 15"],
    ];
    for (const [args, stdin, code, message] of cases) {
      const result = await ctp(args, { stdin });
      assertEquals([result.code, /\n\s+at /.test(result.stderr)], [code, false], args.join(" "));
      assertStringIncludes(result.stderr, message);
    }
  }));

Deno.test("one-liners, also those that begin with a minus sign", async () => {
  for (
    const [text, printed] of [["1+1", "2"], ["-2^2", "-4"], ["-x + 1", "-x + 1"], ["-c4([1, 0])", "48"], [
      "a = 1; a; 2a",
      "1\n2",
    ]]
  ) {
    assertEquals((await ctp(["eval", text])).stdout, `${printed}\n`);
  }
  assertEquals([(await ctp(["eval", "1/0"])).code, (await ctp(["eval", "10^10^10"])).code], [2, 3]);
});

Deno.test("threads do not change a result", async () => {
  const reports = [];
  for (const jobs of ["1", "3"]) {
    reports.push({
      ...JSON.parse((await ctp(["selmer", "[1,-1,0,-127,-226]", "--json", "--jobs", jobs])).stdout),
      seconds: 0,
    });
  }
  assertEquals([reports[0].selmer_dim, reports[1]], [2, reports[0]]);
});

Deno.test("piped input to the REPL has no prompts, and outlives errors", async () => {
  const { stdout, stderr, code } = await ctp([], { stdin: "a = [1,\n 2]\nnonsense\nlen(a) +\n1\n_ * 2\n?gcd\n(1" });
  assertMatch(stdout, /^3\n6\ngcd\(a, b\)\n/);
  assertMatch(stderr, /nonsense is not defined[^]*not closed/);
  assertEquals(code, 0);
});

Deno.test("--version, --help and completion", async () => {
  assertEquals([(await ctp(["--version"])).stdout, JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`)).version], [
    `${VERSION}\n`,
    VERSION,
  ]);
  assertStringIncludes((await ctp(["--help"])).stdout, "Examples:");
  const script =
    `eval "$("$@" completion bash)"; COMP_WORDS=(ctp pairing --cer); COMP_CWORD=2; _ctp; echo "$COMPREPLY"`;
  assertEquals((await execute(["bash", "-c", script, "bash", ...CTP])).stdout, "--certificate\n");
});

Deno.test("npm and Deno install the same versions of the dependencies", () => {
  const [{ dependencies }, { imports }] = ["package.json", "deno.json"].map((name) =>
    JSON.parse(Deno.readTextFileSync(ROOT + name))
  );
  for (const [name, version] of Object.entries(dependencies)) assertEquals(imports[name], `npm:${name}@${version}`);
});

Deno.test("user text stays text in every format", async () => {
  const input = '[0,0,1,-1,0] # "); system("x") \\ $ % _ }\n';
  for (const format of ["gp", "magma", "sage"]) {
    assertStringIncludes(
      (await ctp(["pairing", input, "--format", format])).stdout,
      '= "[0,0,1,-1,0] # \\"); system(\\"x\\") \\\\ $ % _ } "',
    );
  }
  assertMatch(
    (await ctp(["pairing", input, "--format", "latex"])).stdout,
    /\\texttt\{([^\\{}$%_#]|\\symbol\{\d+\}|\\allowbreak\{\})*\} gives/,
  );
});

Deno.test("PARI/GP reads the gp format", { ignore: !installed("gp") }, async () => {
  const checks = `print([ellglobalred(E)[1], matrank(pairing), #given, vecsum([poldegree(f) | f <- fields]), #classes,
    #[C | C <- cubics, ellinit(ellfromeqn(subst(C, z, 1))).c6 == E.c6], #[P | P <- points, ellisoncurve(E, P)]])`
    .replace("\n", "");
  const expected = {
    "28042a1": "[28042, 2, 7, 8, 3, 3, 1]",
    "14a1": "[14, 0, 4, 8, 1, 1, 0]",
    "11a1": "[11, 0, 4, 8, 0, 0, 0]",
    '[0,0,1,-1,0] # "\\': "[37, 0, 17, 8, 1, 1, 1]",
  };
  for (const [input, answer] of Object.entries(expected)) {
    const { stdout } = await ctp(["pairing", input, "--format", "gp"]);
    assertEquals((await execute(["gp", "-q", "-f"], { stdin: `${stdout}${checks}\n` })).stdout.trim(), answer);
  }
});

Deno.test("a closed pipe ends quietly, and a full disk is named", async () => {
  const shell = (script) => execute(["bash", "-c", script, "bash", ...CTP]);
  const piped = await shell(`echo 'for n in 1..10^5 { print n }' | "$@" | head -1; echo "\${PIPESTATUS[1]}"`);
  assertEquals([piped.stdout, piped.stderr], ["1\n0\n", ""]);
  for (
    const command of [
      '"$@" eval 1',
      'echo 1 | "$@"',
      '"$@" pairing 11a1 --json',
      'echo 11a1 | "$@" batch -',
      '"$@" --help',
    ]
  ) {
    const { code, stderr } = await shell(`${command} > /dev/full`);
    assertEquals([code, stderr], [2, "ctp: cannot write standard output: no space left on device\n"], command);
  }
});

Deno.test("every format says what rests on GRH", async () => {
  const output = async (...args) => (await ctp(["pairing", ...args])).stdout;
  const latex = await output("681b1", "--format", "latex");
  assertStringIncludes(latex, "dimension 2 (under GRH)");
  assertStringIncludes(latex, "$\\text{Sha}[3^\\infty] = (\\mathbb{Z}/3)^{2}$ (under GRH)");
  assertStringIncludes(await output("3x^3 + 4y^3 + 5z^3", "--format", "latex"), "so it has no rational point.");
  assertStringIncludes(await output("681b1", "--format", "sage"), '"rank E(Q) = 0 (under GRH)"');
  assertMatch(await output("15675f1"), /Any further points lie on .*\(under GRH\)/);
  const { claims } = JSON.parse(await output("681b1", "--json"));
  const assumed = (start) => claims.find(({ statement }) => statement.startsWith(start)).assumes;
  assertEquals([assumed("The 3-Selmer"), assumed("Sha[3] has dimension at least 2")], [["GRH"], []]);
});
