// The rank and the generators.
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, inTemporaryFolder, run } from "./helpers.ts";
import { curve, InputError, LimitError, MordellWeilGroup, rank } from "../mod.ts";
import { rankDisagreement, readRows } from "../scripts/tables.ts";

/** These tests wait for answers, however slow the machine is. */
const PATIENT = { timeout: 600 };

/** A twist of rank 1. Its generator has height 11513, which takes an hour. */
const STUBBORN = "[1,-1,1,668553319121470,300487697240912055847]";

Deno.test("curves with large generators get their rank, a basis and Cremona's regulator", () => {
  const rows = readRows("generators").filter(({ height }) => Number(height) < 400).filter((_, i) => i % 9 === 0);
  assert(rows.some((row) => row.rank === "2"));
  for (const row of rows) {
    const report = rank(row.ainvs, PATIENT);
    assertEquals(rankDisagreement(row, report), undefined, row.label);
    for (const [x, y] of report.generators) assert(curve(row.ainvs).contains(x, y));
  }
});

Deno.test("9-coverings find a generator for every image", () => {
  const curves = [
    ["y^2 = x^3 + 7823", 77.6177737686],
    ["y^2 = x^3 + 428843415", 217.955784834],
    ["y^2 = x(x^2 + 877)", 95.980371988],
    ["x^3 + y^3 = 382", 81.0134279418],
    ["y^2 = x^3 - 157^2 x", 54.600889294],
  ];
  for (const [equation, height] of curves) {
    const { heights, saturated } = rank(equation, PATIENT);
    assertEquals([heights, saturated], [[height], true]);
  }
});

Deno.test("generators are on the model as given, and the JSON has the keys of the manual", async () => {
  const { code, stdout } = await ctp(["rank", "[0,109,0,224,0]", "--json"]);
  const report = JSON.parse(stdout);
  const expected = {
    input: "[0,109,0,224,0]",
    ainvs: ["1", "0", "1", "-234", "1352"],
    torsion: [6],
    rank_lower_bound: 1,
    rank_bound: 1,
    rank_decided: true,
    generators: [["-4", "28"]],
    heights: [1.51870218673],
    regulator: 1.51870218673,
    saturated: true,
    advice: [],
  };
  assertEquals([code, Object.keys(expected).map((key) => report[key])], [0, Object.values(expected)]);
});

Deno.test("an isogenous curve gives a sharper bound", () => {
  const { rank_bound, steps } = rank("5514a3", PATIENT);
  assertEquals(rank_bound, 0);
  assertMatch(steps.at(-1), /isogenous/);
});

Deno.test("an open rank is reported as open, with advice, and nothing is overstated", async () => {
  const { code, stdout } = await ctp(["rank", STUBBORN, "--timeout", "3", "--json"]);
  const report = JSON.parse(stdout);
  assertEquals([code, report.rank_lower_bound, report.rank_decided, report.saturated], [0, 0, false, false]);
  assertStringIncludes(report.advice.join(), "--timeout");
  const group = new MordellWeilGroup(curve(STUBBORN, { timeout: 1 }));
  for (const part of ["generators", "regulator"]) assertThrows(() => group[part](), LimitError, "The time ran out");
  assertThrows(() => new MordellWeilGroup(curve("5077a1", { maxDiscriminant: 3 })).rank(), LimitError, "not decided");
});

Deno.test("without a descent there is no upper bound, and the points still count", () => {
  const report = rank("5077a1", { maxDiscriminant: 3 });
  assertEquals([report.rank_lower_bound, report.rank_bound, report.saturated], [3, null, false]);
  assertMatch(report.advice.join(), /A limit stopped the 2-descent.*A limit stopped the 3-descent/);
  assert(report.claims.every(({ statement }) => !statement.includes("generate")));
});

Deno.test("given points are used, and saturated", () => {
  const E = curve([0, 7823]);
  const [P] = new MordellWeilGroup(E).generators();
  const report = rank([0, 7823], { points: [P.times(2).coordinates.map(String)] });
  assertEquals([report.generators, report.steps[0]], [
    [P.coordinates.map(String)],
    "the given points: rank at least 1",
  ]);
  assertThrows(() => rank([0, 7823], { points: [[1, 1]] }), InputError, "not on the curve");
});

Deno.test("an equation gets its own solutions, or the reason that it has none", () => {
  const fruit = rank("a/(b+c)+b/(a+c)+c/(a+b)=4");
  assert(fruit.solutions.some((solution) => `${solution}` === "11,4,-1"));
  const [[x, y]] = rank("x^3 + y^3 = 382", PATIENT).solutions;
  run(`assert (${x})^3 + (${y})^3 == 382`);
  for (const equation of ["3x^3 + 4y^3 + 5z^3", "x^3 + 2y^3 + 4z^3", "x^3 + y^3 = 5"]) {
    assertEquals(rank(equation).solution_count, "none", equation);
  }
  // The smallest point of this cubic is far beyond a direct search.
  const [cubic] = run("covering(basis(selmer([0, 7823]))[1])");
  const report = rank(cubic, PATIENT);
  assertEquals([report.cubic.has_point, report.solution_count], [true, "infinitely many"]);
  run(`assert evaluate(${cubic}, [${report.solutions[0]}]) == 0`);
});

Deno.test("the number of threads does not change the answer", async () => {
  const answers = await Promise.all(
    ["1", "3"].map((jobs) => ctp(["rank", "335559q1", "--jobs", jobs, "--timeout", "600"])),
  );
  assertStringIncludes(answers[0].stdout, "of height 490.");
  assertEquals(answers[1], answers[0]);
});

Deno.test("ctp batch --task rank", () =>
  inTemporaryFolder(async (folder) => {
    Deno.writeTextFileSync(`${folder}/t.txt`, "11a1\n389a1\n");
    const { stdout } = await ctp(["batch", `${folder}/t.txt`, "--task", "rank"]);
    const records = stdout.trim().split("\n").map((line) => JSON.parse(line));
    assertEquals(records.map((r) => [r.rank_bound, r.generators.length, r.options.task]), [[0, 0, "rank"], [
      2,
      2,
      "rank",
    ]]);
  }));

Deno.test("a script's own product ap is not taken for the built-in", () => {
  assertEquals(run('a = variable("a")\nap(11a1, 13)\np = variable("p")\nap == a*p'), ["4", "true"]);
});

Deno.test("the obvious points of a cubic are reported even if its discriminant cannot be factored", () => {
  const k = 10n ** 2000n + 7n;
  const { solutions, rank_bound } = rank(`x^3 - y^3 + 7z^3 + ${k} x y z`, PATIENT);
  assertEquals([solutions, rank_bound], [[["1", "1", "0"]], null]);
});
