import { decodeText } from "../dsl/input/files.ts";
import { labelledCurve } from "../dsl/input/labels.ts";
import { readPoints, readQuestion } from "../dsl/input/read_curve.ts";
import { RATIONALS } from "../dsl/values/scalar.ts";
import { Context } from "../lib/context.ts";
import { InputError } from "../lib/errors.ts";
import { sortGivenPoints } from "../lib/report/given_points.ts";
import { pointTexts } from "../lib/report/report.ts";
import { readTable as readWholeTable } from "../repl/batch/table.ts";
import { readRows } from "../scripts/tables.ts";
import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, execute, inTemporaryFolder, ROOT } from "./helpers.ts";

const read = (text) => readQuestion(text, new Context()).question;
const pointsIn = (text) => readPoints(text, RATIONALS, new Context());

const readTable = (text, name) => readWholeTable(text, name).entries;

Deno.test("one curve, as people paste it", () => {
  const texts = [
    "[0,-1,1,-10,-20]",
    "11a1",
    "11A1",
    " 11a ",
    '"11a1"',
    "[0, −1, 1, −10, −20]",
    "0,-1,1,-10,-20",
    "{0,-1,1,-10,-20}",
    "[-13392, -1080432]",
    "[-31/3, -2501/108]",
    "EllipticCurve([0, -1, 1, -10, -20])",
    "E := EllipticCurve([Rationals() | 0, -1, 1, -10, -20]);",
    "sage: E = EllipticCurve(QQ, [0,-1,1,-10,-20])",
    "EllipticCurve('11a1')",
    "E = ellinit([0, -1, 1, -10, -20]);",
    "y^2 + y = x^3 - x^2 - 10x - 20",
    "y² + y = x³ − x² − 10x − 20.",
    "y**2 + y == x**3 - x**2 - 10*x - 20",
    "y2 + y = x3 – x2 – 10x – 20",
    "Elliptic Curve defined by y^2 + y = x^3 - x^2 - 10*x - 20 over Rational Field",
    "\\(y^{2}+y=x^{3}-x^{2}-10x-20\\)",
    "E: 𝑦2+𝑦=𝑥3−𝑥2−10𝑥−20",
    "y^2 = 4x^3 - 4x^2 - 40x - 79",
  ];
  for (const text of texts) assertEquals(read(text).model.rational.ainvs, [0n, -1n, 1n, -10n, -20n], text);
  assertEquals(read("x^3 + y^3 = 5").equation.cubic, [1n, 0n, 0n, 0n, 0n, 0n, 1n, 0n, 0n, -5n]);
});

Deno.test("what is not a curve is refused in one line", () => {
  const cases = {
    "11.a1": "LMFDB",
    "11a9": "no curve 11a9",
    "[1,2,3]": "5 coefficients",
    "[0,0]": "singular",
    "[1,2": "not closed",
    "[1.5,2]": "exact",
    "y = x^2": "Weierstrass",
    "": "no curve",
    "[1,(2)]": "negative",
    "[1,1/0]": "division by zero",
  };
  for (const [text, cause] of Object.entries(cases)) {
    assertEquals(assertThrows(() => read(text), InputError, cause).message.includes("\n"), false);
  }
});

Deno.test("points in several notations", () => {
  const question = read("[0, 0, 1, -1, 0]");
  const texts = [
    "[[0,0],[1/4,-5/8]]",
    "(0, 0), (1/4, -5/8)",
    "[(0 : 0 : 1), (0 : 1 : 0), (2 : -5 : 8)]",
    "[0:0:1], [2:-5:8]",
  ];
  for (const text of texts) {
    const { onCurve } = sortGivenPoints(question, pointsIn(text), new Context());
    assertEquals(pointTexts(question, onCurve, true).map(String), ["0,0", "1/4,-5/8"]);
  }
  assertThrows(() => sortGivenPoints(question, pointsIn("[1:1:0]"), new Context()), InputError, "not on the curve");
});

Deno.test("the shipped labels cover the test tables", () => {
  for (const { label, ainvs } of ["small", "sha3", "large"].flatMap(readRows).filter((_, i) => i % 7 === 0)) {
    assertEquals(`[${labelledCurve(label)}]`, ainvs);
  }
});

Deno.test("a shipped label needs no permission but to read", async () => {
  const stdin = `import { selmer } from "${new URL("../mod.ts", import.meta.url)}";
    console.log(selmer("389a1").selmer_dim);`;
  const { stdout, stderr } = await execute([Deno.execPath(), "run", "--quiet", "--no-prompt", "--allow-read", "-"], {
    stdin,
  });
  assertEquals([stdout, stderr], ["2\n", ""]);
});

Deno.test("other labels are found in elldata or ecdata, or the error says how to get them", () =>
  inTemporaryFolder(async (folder) => {
    const look = async (env) =>
      await ctp(["eval", 'ainvs("30001a1")'], { env: { GP_DATA_DIR: `${folder}/none`, ...env } });
    assertStringIncludes((await look({})).stderr, "pari-elldata");
    for (const name of ["elldata", "allcurves"]) Deno.mkdirSync(`${folder}/${name}`);
    Deno.writeTextFileSync(`${folder}/elldata/ell30`, '[[30001,["30001a1",[0,0,1,-1,0],[]]]]');
    Deno.writeTextFileSync(`${folder}/allcurves/allcurves.30000-39999`, "30001 a 1 [0,1,1,-2,0] 2 1\n");
    assertEquals([(await look({ GP_DATA_DIR: folder })).stdout, (await look({ CTP_ECDATA: folder })).stdout], [
      "[0, 0, 1, -1, 0]\n",
      "[0, 1, 1, -2, 0]\n",
    ]);
  }));

Deno.test("files in any common encoding give the same text", () => {
  const text = "# é\nx² = 1\n";
  const crlf = text.replaceAll("\n", "\r\n");
  const codes = [...crlf].map((c) => c.charCodeAt(0));
  const utf8 = [...new TextEncoder().encode(crlf)];
  const files = [utf8, [0xef, 0xbb, 0xbf, ...utf8], codes, [0xff, 0xfe, ...codes.flatMap((c) => [c, 0])], [
    0xfe,
    0xff,
    ...codes.flatMap((c) => [0, c]),
  ], codes.flatMap((c) => [c, 0])];
  for (const bytes of files) assertEquals(decodeText(Uint8Array.from(bytes), "f"), text);
  assertThrows(() => decodeText(Uint8Array.of(0x50, 0x4b, 3, 4), "f"), InputError, "spreadsheet");
});

Deno.test("tables in every layout give the same curves", () => {
  const a = "[0,-1,1,-10,-20]";
  const b = "[0,0,1,-1,0]";
  const tables = [
    `${a}\n\n# a comment\n${b}`,
    `11 a 1 ${a} 0 5\n37 a 1 ${b} 1 1\n`,
    `label\tainvs\n11a1\t${a}\n37a1\t${b}\n`,
    `My curves, 2024\n\nLabel;Ainvs;rank\n11a1;${a};0\n;;\n37a1;${b};1\n`,
    `label,ainvs,rank\n11a1,"${a}",0\n37a1,${b},1\n`,
    "a1,a2,a3,a4,a6\n0,-1,1,-10,-20\n0,0,1,-1,0\n",
    `"Label","Weierstrass coefficients"\n"=HYPERLINK(""https://example.org/11.a2"",""11.a2"")","${a}"\n"37.a1","${b}"\n`,
    `# Elliptic curves downloaded from the LMFDB.\n# Each entry has the form:\n#    [Label, Rank, Weierstrass coefficients]\n\n"11.a2"\t0\t${a}\n"37.a1"\t1\t${b}\n\n#Label --\n#    A label.\n`,
    `ainvs,note\n"${a}","two\nlines"\n"${b}",\n`,
    `Two curves\n${a}\n${b}\n`,
  ];
  for (const text of tables) assertEquals(readTable(text, "t").map(({ input }) => input), [a, b], text);
  assertStringIncludes(readTable("a4,a6\n1,1.2E+15\n", "t")[0].error, "spreadsheet");
  assertEquals(readTable(`a4,a6\n#DIV/0!,1\n"1,2\n0,1\n`, "t").map(({ error }) => error !== undefined), [
    true,
    true,
    false,
  ]);
  assertThrows(() => readTable("name,size\nfoo,1\n", "t"), InputError, "no column of curves");
  assertThrows(() => readTable("\n# nothing\n", "t"), InputError, "no curves");
});

Deno.test("equations in any letters, and the forms of mwrank and Sage", () => {
  const ainvs = (text) => read(text).model.rational.ainvs.join();
  for (
    const text of ["0 0 1 -7 6", "[0 0 1 -7 6]", "mwrank_EllipticCurve([0, 0, 1, -7, 6])", "s^2 + s = t^3 - 7t + 6"]
  ) {
    assertEquals(ainvs(text), "0,0,1,-7,6", text);
  }
  assertEquals([ainvs("Elliptic Curve defined by y^2 = x^3 + 17"), ainvs("EllipticCurve('37a')")], [
    "0,0,0,0,17",
    "0,0,1,-1,0",
  ]);
  assertEquals([read("v^2 = u^3 - 432*6^2").letters, read("x1^3 + x2^3 + x3^3").equation.variables], [["u", "v"], [
    "x1",
    "x2",
    "x3",
  ]]);
  assertEquals(read("a/b + b/c + c/a = 112").equation.cubic, [0n, 0n, 1n, 1n, -112n, 0n, 0n, 0n, 1n, 0n]);
  assertEquals(read("1/(x + y) + x^3/(x^2 - y^2) = 1").equation.denominators.length, 2);
});

Deno.test("another base ring, and a label in the old codes, are refused", () => {
  const rings = [
    "EllipticCurve([GF(7)|0,0,1,-1,0])",
    "EllipticCurve([K | 0,0,1,-1,0])",
    "EllipticCurve(Integers(7), [0,0,1,-1,0])",
    "ellinit([0,0,1,-1,0], 7)",
    "ellinit([0,0,1,-1,0] * Mod(1, 7))",
    "Elliptic Curve defined by y^2 = x^3 + 17 over Finite Field of size 7",
  ];
  for (const text of rings) assertThrows(() => read(text), InputError, "only over Q");
  assertMatch(assertThrows(() => read("5850CC1"), InputError, "ambiguous").message, /5850bc1.*5850cc1/);
  assertEquals(read("5850BB1").model.rational.ainvs, read("5850bb1").model.rational.ainvs);
});

Deno.test("the tables of mwrank, pandas and the LMFDB", () => {
  const file = (name) => Deno.readTextFileSync(`${ROOT}tests/data/inputs/${name}`);
  const gp = file("lmfdb.gp");
  const sage = gp.replaceAll("\\\\", "#").replace(/[{}]/g, "");
  const magma = sage.replaceAll("#", "//").replaceAll(" = ", " := ").replace(/^\[(".*)\](,?)$/gm, "[*$1*]$2");
  const curves = ["[0,0,1,-1,0]", "[0,1,1,-2,0]", "[0,0,1,-7,6]"];
  for (const text of [gp, sage, magma, ...["lmfdb_old.m", "lmfdb_old.sage", "mwrank.txt", "pandas.csv"].map(file)]) {
    assertEquals(readTable(text, "t").map(({ input, error }) => error ?? input), curves, text);
  }
  for (const text of [gp, magma, file("lmfdb_old.m")]) assertEquals(readTable(text, "t")[1].label, "389.a1");
  assertThrows(() => readTable(gp.replace('"ainvs"', '"degree"'), "t"), InputError, "ainvs");
  assertThrows(() => readTable(gp.slice(0, gp.indexOf('["5077')), "t"), InputError, "cut short");
  assertStringIncludes(readTable("a4,a6\n1,1234567890123456800.0\n", "t")[0].error, "rounded");
});

Deno.test("a row of totals is no curve, and NULL is no label", () => {
  assertEquals(readTable("name,a4,a6\nfirst,1,2\nsecond,3,4\nTotal,4,6\n", "t").map(({ input }) => input), [
    "[1,2]",
    "[3,4]",
  ]);
  const labelled = readTable("Clabel\tlmfdb_label\tainvs\nNULL\t37.a1\t[0,0,1,-1,0]\n\\N\tNULL\t[1,1]\n", "t");
  assertEquals(labelled.map(({ label }) => label), ["37.a1", undefined]);
});

Deno.test("a column of fields is used or refused, whatever its heading", () => {
  const fieldsOf = (text) => readTable(text, "t").map(({ field, error }) => error ? "refused" : field);
  for (const heading of ["number field", "K", "Base_Field", "defining polynomial"]) {
    assertEquals(fieldsOf(`curve\t${heading}\n37a1\tx^2 + 1\n37a1\tQ(i)\n`), ["x^2 + 1", "Q(i)"], heading);
  }
  assertEquals(fieldsOf("curve,k,N\n37a1,17,2^3*5\n"), [undefined]);
  assertEquals(fieldsOf("curve,where\n37a1,a^2 - 2\n37a1,2.2.5.1\n37a1,Oslo\n"), ["refused", "refused", undefined]);
  assertEquals(fieldsOf("curve,field,splits in\n37a1,Q,a^2 - 2\n"), ["Q"]);
  assertEquals(fieldsOf('columns = ["field_label", "ainvs"];\ndata = [["2.2.5.1", [1, 1]]];'), ["2.2.5.1"]);
});

Deno.test("the cells of a table without a header are never joined", () => {
  const lines = {
    "y^2 = x^3 + 17\t-1": ["y^2 = x^3 + 17"],
    "y^2 = x^3 + 17,-1": ["y^2 = x^3 + 17"],
    "37a1\t1": ["37a1"],
    "37a1\t1\t[0,0]": ["37a1"],
    "37a1 1": ["37a1"],
    "7\t[1,1]\t+2": ["[1,1]"],
    "0,0,1,-1,0": ["0,0,1,-1,0"],
    "37a1\ta^2 + 1\t2": ["37a1", "a^2 + 1"],
    "a^2 + 1\t[a,1]": ["[a,1]", "a^2 + 1"],
    "0\t0\t1\t-1\t0\tQ(i)": ["[0,0,1,-1,0]", "Q(i)"],
    "37 a 1 [0,0,1,-1,0] 1 a^2 + 1": ["[0,0,1,-1,0]", "a^2 + 1"],
    "37a1 [0,0,1,-1,0] over a^2 + 1": ["[0,0,1,-1,0]", "a^2 + 1"],
    "[a,1] over a^2 + 1": ["[a,1] over a^2 + 1"],
    "y^2 = x^3 + 17    -1": ["refused"],
    "-1\t-2": ["refused"],
    "37a1\ta^2 + 1\ta^2 + 2": ["refused"],
  };
  for (const [text, expected] of Object.entries(lines)) {
    const { input, field, error } = readTable(`11a1\n${text}\n`, "t")[1];
    assertEquals(error ? ["refused"] : [input, ...field ? [field] : []], expected, text);
  }
});
