// Generates dsl/parser.js from dsl/grammar.peggy. With --check, fails if it is out of date.
import peggy from "peggy";
import { writeOrCheck } from "./generated.ts";

const grammar = Deno.readTextFileSync(new URL("../dsl/grammar.peggy", import.meta.url));
const source = peggy.generate(grammar, { format: "es", output: "source", allowedStartRules: ["Program", "Equation"] });
writeOrCheck("dsl/parser.js", `// @ts-self-types="./parser.d.ts"\n${source}`, "parser");
