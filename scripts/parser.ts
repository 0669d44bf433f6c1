// Generates the parsers of the language and of pasted code from their grammars. With --check, fails if one is out of
// date.

import peggy from "peggy";
import { writeOrCheck } from "./generated.ts";

const START_RULES = { "dsl": ["Program", "Equation"], "dsl/paste": ["Program", "Wrapped"] };

for (const [folder, allowedStartRules] of Object.entries(START_RULES)) {
  const grammar = Deno.readTextFileSync(new URL(`../${folder}/grammar.peggy`, import.meta.url));
  const source = peggy.generate(grammar, { format: "es", output: "source", allowedStartRules });
  writeOrCheck(`${folder}/parser.js`, `// @ts-self-types="./parser.d.ts"\n${source}`, "parser");
}
