// Generates dsl/parser.js and its types from dsl/grammar.peggy. With --check, fails if they are out of date.
import peggy from "peggy";
import { writeOrCheck } from "./generated.ts";

const grammar = Deno.readTextFileSync(new URL("../dsl/grammar.peggy", import.meta.url));
const options = { format: "es", output: "source", allowedStartRules: ["Program", "Equation"] } as const;
const source = peggy.generate(grammar, { ...options, allowedStartRules: [...options.allowedStartRules] });
writeOrCheck("dsl/parser.js", `// @ts-self-types="./parser.d.ts"\n${source}`, "parser");
