// Generates docs/reference.md from the entries of the built-ins. With --check, fails if it is out of date.
import { TOPICS } from "../dsl/builtins/index.ts";
import { wrap } from "../dsl/help.ts";
import { writeOrCheck } from "./generated.ts";
import { usageOf } from "../dsl/values/function.ts";

const escaped = (text: string): string =>
  text.split("`").map((part, i) => i % 2 === 0 ? part.replace(/[*_[\]]/g, "\\$&") : part).join("`");
const sections = Object.entries(TOPICS).flatMap(([topic, entries]) => [
  `## ${topic}`,
  ...entries.flatMap((entry) => [
    `### ${entry.name}`,
    usageOf(entry).map((usage) => `\`${usage}\``).join(", "),
    wrap(escaped(entry.help), 120),
    `\`\`\`ctp\n${entry.example}\n\`\`\``,
  ]),
]);
const index = Object.entries(TOPICS).map(([topic, entries]) =>
  `| ${topic} | ${entries.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(", ")} |`
);
const introduction =
  "`deno task reference` generates this page from the same entries as `?name` in the REPL. Wherever a function takes a\n" +
  "curve, a label in quotes or a list of coefficients will do, except for the optional `E` in front of classes.";
const page = [
  "# Reference",
  introduction,
  ["| topic | functions |", "| --- | --- |", ...index].join("\n"),
  ...sections,
];
writeOrCheck("docs/reference.md", `${page.join("\n\n")}\n`, "reference");
