// The exports run in the systems that they are for.

import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { execute, installed, inTemporaryFolder } from "./helpers.ts";
import { pairing, rank } from "../mod.ts";
import { exportDescent, exportRank } from "../lib/format/export.ts";

Deno.test("the gp export runs over a field whose polynomial is not monic", { ignore: !installed("gp") }, async () => {
  for (const field of ["2a^2 - 1", "a^2/3 - 1/6"]) {
    const program = exportRank(rank("[0, 2a, 1, -1, 0]", { field }), "", "gp");
    const stdin = `${program}\nprint([2*a^2 == 1, ellisoncurve(E_given, generators[1]), #E_given])`;
    const { stdout, stderr } = await execute(["gp", "-q", "-f"], { stdin });
    assertEquals([stderr, stdout], ["", "[1, 1, 16]\n"]);
  }
});

Deno.test("an export has a regulator only if there is one, and says whether it is saturated", () => {
  const open = exportRank(rank([0, 7823], { timeout: 0 }), "", "sage");
  assert(!open.includes("regulator") && open.includes("saturated = False"));
  assertStringIncludes(exportRank(rank("37a1"), "", "magma"), "regulator := 0.05111140824;\nsaturated := true;");
});

Deno.test(
  "pdflatex sets the LaTeX export within the margins",
  { ignore: !installed("pdflatex") },
  () =>
    inTemporaryFolder(async (folder) => {
      const ranks = [
        ["157y^2 = x^3 - x"],
        ["α^3 + β^3 = 382γ^3"],
        ["[0, 0, 0, 0, 7823]", { maxDiscriminant: 5, timeout: 1 }],
        ["[0, α, 1, -1, 0] over α^2 + 2", { digits: 200 }],
        ["y² = x³ + zeta_3 x over Q(zeta_3)"],
        ["[sqrt(2), 1]"],
        ["é^2 = ü^3 + 17"],
      ];
      const parts = [
        ...ranks.map(([text, options]) => exportRank(rank(text, options), text, "latex")),
        ...["[1,-1,1,-19163564,-34134737802]", "a/(b+c) + b/(a+c) + c/(a+b) = 4"].map((text) =>
          exportDescent(pairing(text), text, "latex")
        ),
      ];
      const body = parts.join("\n\n");
      assert(!/[^\n -~]|\$\.\d/.test(body));
      const text = `\\documentclass{article}\\usepackage{amsmath,amssymb}\\begin{document}\n${body}\n\\end{document}\n`;
      Deno.writeTextFileSync(`${folder}/all.tex`, text);
      const { code, stdout } = await execute(["pdflatex", "-interaction=nonstopmode", "all.tex"], { cwd: folder });
      assert(code === 0 && !stdout.includes("Overfull"), stdout);
    }),
);
