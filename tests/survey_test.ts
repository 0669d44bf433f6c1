// What a survey needs: the language's numbers, its way past a failure, its files, and batches as CSV.
import { csvLine, tableRows } from "../dsl/csv.ts";
import { AssertionFailed, InputError, LimitError } from "../mod.ts";
import { readTable } from "../repl/batch/table.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import * as fc from "fast-check";
import { ctp, inTemporaryFolder, property, ROOT, run } from "./helpers.ts";

Deno.test("real numbers are rounded only where that is proved", () => {
  run(`
    assert floor(-sqrt(2)) == -2 and floor(exp(100)) == 26881171418161354484126255515800135873611118
    assert round(exp(log(7))) == 7 and round(-1/2) == 0 and log(1) == 0 and exp(0) == 1
    G = generators(5077a1)
    assert abs(det(height_pairing(G)) - regulator(G)) < 1/10^20
    assert abs(det([[0, sqrt(2)], [sqrt(2), 1]]) + 2) < 1/10^20`);
  assertThrows(() => run("floor(sqrt(2)^2)"), LimitError, "cannot be told");
  assertThrows(() => run("exp(10^9)"), LimitError, "limited");
  for (const text of ["log(0)", "sqrt(-1)", "divisors(0)", "range(1, 2, 0)"]) assertThrows(() => run(text), InputError);
});

Deno.test("the Kronecker symbol is multiplicative in n, and counts square roots at a prime", () => {
  run(`
    for a in -12..12 {
      assert all([kronecker(a, m n) == kronecker(a, m) kronecker(a, n) for m in -6..6 for n in 1..8 if m != 0])
      assert all([kronecker(a, p) + 1 == len([t for t in 1..p if (t^2 - a) % p == 0]) for p in primes(3, 13)])
    }
    assert [kronecker(a, 2) for a in -3..3] == [-1, 0, 1, 0, 1, 0, -1] and kronecker(-5, -1) == -1`);
});

Deno.test("slices, coordinates and labels", () => {
  run(`
    v = [10, 20, 30, 40]
    assert v[2..3] == [20, 30] and v[range(4, 1, -2)] == [40, 20] and v[5..4] == [] and "curve"[1..3] == "cur"
    M = matrix([[1, 2], [3, 4]])
    assert M[1..2, 2] == [2, 4]
    assert lift_x(37a1, 0) == [[0, -1], [0, 0]] and len(lift_x([-1, 0], 1)) == 1
    assert all([label(name) == name for name in ["11a3", "990h3", "17127b1"]])`);
  assertThrows(() => run("[1, 2][1..3]"), InputError, "not between");
  assertThrows(() => run("point(37a1).x"), InputError, "no part");
  assertThrows(() => run("label([0, 117092530])"), InputError, "tables end");
});

Deno.test("the new words stay free for scripts' own use", () => {
  assertEquals(run("try = 2; within = 3; catch = 4; log = 5; label = 6; try within catch log label"), ["720"]);
  assertEquals(run('e = variable("e"); p = variable("p"); exp == e x p'), ["true"]);
  assertEquals(run('curve E = [sqrt(2), 1]; E == curve("[sqrt(2), 1]")'), ["true"]);
});

Deno.test("try goes on after bad input and limits, and after nothing else", () => {
  assertEquals(run("for n in 0..1 { try { print 1/n; break } catch { print 'none' } }"), ["none", "1"]);
  assertStringIncludes(run("try within 1/20 { while true {} } catch why { print why }")[0], "time limit of 0.05 s");
  assertThrows(() => run("try { assert false } catch {}"), AssertionFailed);
  assertThrows(() => run("try within 50 { while true {} } catch {}", { timeout: 0.05 }), LimitError);
  assertThrows(() => run("try { 1 }"), InputError, "catch");
  const retried = "E = curve([0, 7823]); try within 1/100 { rank_bounds(E) } catch {}; len(generators(E))";
  assertEquals(run(retried).at(-1), "1");
});

Deno.test("a spreadsheet runs and rounds no cell, and every cell is read back", () => {
  const cells = ["=1+1", "-x", "@a", "11e1", "1/2", "1234567890123456", "007", "-5", "1.5", "a,b"];
  assertEquals(csvLine(cells), `'=1+1,'-x,'@a,'11e1,'1/2,'1234567890123456,'007,-5,1.5,"a,b"`);
  const cell = fc.string({ unit: fc.constantFrom(...`=-1e/,;"[]'\na`) }).filter((text) => !text.endsWith("'"));
  property(500, fc.array(cell, { minLength: 1 }), (row) => {
    assertEquals(tableRows(`a,b\n${csvLine(["a", ...row])}\n`, "t")[1], ["a", ...row]);
  });
  assertEquals(tableRows("n;curve\n1;[0, 1]\n\n", "t"), [["n", "curve"], ["1", "[0, 1]"]]);
  assertEquals(tableRows("a[,b\n", "t"), [["a[", "b"]]);
  assertThrows(() => tableRows('a\n"b\n', "t"), InputError, "row 2");
});

Deno.test("examples/twists.ctp writes its table, and never over an earlier one", () =>
  inTemporaryFolder(async (cwd) => {
    const survey = () => ctp(["run", `${ROOT}examples/twists.ctp`], { cwd });
    const { code, stderr } = await survey();
    assertEquals([code, stderr], [0, ""]);
    const text = Deno.readTextFileSync(`${cwd}/twists.csv`);
    const [, ...rows] = tableRows(text, "t");
    assertEquals(rows.length, 306);
    const decided = rows.filter(([, , , rank]) => rank !== "");
    assert(decided.length > 0);
    for (const [, , sign, rank] of decided) assertEquals(Number(sign), (-1) ** Number(rank));
    assertStringIncludes((await survey()).stderr, "exists");
    assertEquals(Deno.readTextFileSync(`${cwd}/twists.csv`), text);
  }));

Deno.test("tables in JSON keep every digit, and their fields", () => {
  const read = (text) =>
    readTable(text, "t").entries.map(({ input, field, error }) => error ? "?" : [input, field ?? "Q"]);
  assertEquals(read('["11a1",\n[0, 123456789012345678901]]'), [["11a1", "Q"], ["[0,123456789012345678901]", "Q"]]);
  assertEquals(read('[{"a4": 1, "a6": 2}, {"label": "11a1", "field": "a^2 - 2"}, {"n": 1}]'), [
    ["[1,2]", "Q"],
    ["11a1", "a^2 - 2"],
    "?",
  ]);
  assertEquals(read('{"ainvs": [0.0, 1]}\n{"ainvs": [0,'), [["[0,1]", "Q"], "?"]);
  assertEquals(read("[0, 0, 1, -1, 0]"), [["[0, 0, 1, -1, 0]", "Q"]]);
});

Deno.test("a batch writes CSV beside the user's columns, resumes it, and tries its own output again", () =>
  inTemporaryFolder(async (cwd) => {
    const batch = (...args) => ctp(["batch", ...args, "--jobs", "1"], { cwd });
    const textOf = (name) => Deno.readTextFileSync(`${cwd}/${name}`);
    Deno.writeTextFileSync(`${cwd}/in.csv`, 'note,curve,field\n=1+1,37a1,Q\n"a, b","[a, 1]",\nbad,"[0, 0]",Q\n');
    const options = ["--task", "rank", "--field", "a^2 - 2"];
    const asCsv = ["in.csv", ...options, "--format", "csv", "--out", "out.csv"];
    await batch(...asCsv);
    const whole = textOf("out.csv");
    const column = (text, name) => {
      const [headings, ...rows] = tableRows(text, "t");
      return rows.map((row) => row[headings.indexOf(name)]);
    };
    assertStringIncludes(whole, "\n'=1+1,37a1,Q,");
    assertEquals([column(whole, "note"), column(whole, "ctp_rank")], [["=1+1", "a, b", "bad"], ["1", "2", ""]]);

    Deno.writeTextFileSync(`${cwd}/out.csv`, whole.slice(0, -9));
    assertStringIncludes((await batch(...asCsv)).stderr, "after 2 from an earlier run");
    assertEquals((await batch(...asCsv, "--seed", "1")).code, 2);
    assertEquals(textOf("out.csv"), whole);
    assertEquals((await batch("out.csv", "--format", "csv")).stdout, whole);
    Deno.writeTextFileSync(`${cwd}/out.csv`, whole.replace("37a1", "5077a1"));
    assertEquals(column((await batch("out.csv", "--format", "csv")).stdout, "ctp_rank"), ["3", "2", ""]);

    await batch("in.csv", ...options, "--timeout", "0.001", "--out", "short.jsonl");
    await batch("short.jsonl", "--out", "long.jsonl");
    const records = textOf("long.jsonl").trim().split("\n").map((line) => JSON.parse(line));
    assertEquals(records.map(({ rank, line }) => [line, rank]), [[2, 1], [3, 2], [4, undefined]]);
    assertEquals((await batch("long.jsonl")).stdout, textOf("long.jsonl"));
    assertEquals((await batch("long.jsonl", "--out", "long.jsonl")).code, 2);
  }));

Deno.test("with a field for the whole table, columns of coefficients may hold its elements", () => {
  const stored = "a4,a6,ctp_over,ctp_options\na,1,a^2 - 2,rank\n";
  for (const text of ["a4,a6\na,1\n", '[{"a4": "a", "a6": 1}]']) {
    assertEquals(readTable(text, "t", "a^2 - 2").entries[0].input, "[a,1]");
    assertStringIncludes(readTable(text, "t").entries[0].error, "not a plain integer");
  }
  const [{ input, field }] = readTable(stored, "t").entries;
  assertEquals([input, field], ["[a,1]", "a^2 - 2"]);
});
