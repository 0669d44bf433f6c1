import { InputError } from "../lib/errors.ts";
import { decodeText } from "../dsl/input/files.ts";
import { labelledCurve } from "../dsl/input/labels.ts";
import { readCurve, readPoints } from "../dsl/input/read_curve.ts";
import { readTable } from "../repl/batch/table.ts";
import { readRows } from "../scripts/tables.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, execute, inTemporaryFolder } from "./helpers.ts";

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
  for (const text of texts) assertEquals(readCurve(text, {}).curve.ainvs, [0n, -1n, 1n, -10n, -20n], text);
  assertEquals(readCurve("x^3 + y^3 = 5", {}).cubic, [1n, 0n, 0n, 0n, 0n, 0n, 1n, 0n, 0n, -5n]);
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
    assertEquals(assertThrows(() => readCurve(text, {}), InputError, cause).message.includes("\n"), false);
  }
});

Deno.test("points in several notations", () => {
  for (const text of ["[[0,0],[1/2,3]]", "(0, 0), (1/2, 3)", "[(0 : 0 : 1), (0 : 1 : 0), (1 : 6 : 2)]"]) {
    assertEquals(readPoints(text, {}).map((P) => P.map(({ num, den }) => `${num}/${den}`).join()), [
      "0/1,0/1",
      "1/2,3/1",
    ]);
  }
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
