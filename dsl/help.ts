import { BUILTIN_NAMES } from "./builtins/catalogue.ts";
import { BUILTINS, TOPICS } from "./builtins/index.ts";
import { suggestion } from "./errors.ts";
import { ourName } from "./foreign_names.ts";
import { usageOf } from "./values/function.ts";

/** Help for the words of the language itself. */
export const KEYWORDS: Readonly<Record<string, { help: string; example: string }>> = {
  field: {
    help: "Declares a number field, or an etale algebra, and names its generator.",
    example: "field K = Q[a]/(a^3 - 2)\nassert a^6 == 4",
  },
  curve: {
    help:
      "Declares a curve by coefficients, an equation, a Cremona label, or any other form that the command line takes.",
    example: "curve E = y^2 + y = x^3 - x\nassert conductor(E) == 37",
  },
  cubic: {
    help: "Declares a ternary cubic, over Q or a field.",
    example: "cubic C = 3x^3 + 4y^3 + 5z^3\nassert c4(C) == 0",
  },
  assert: {
    help: "Stops with exit code 1 unless a condition holds.",
    example: 'assert 2^10 == 1024, "an optional message"',
  },
  try: {
    help: "Runs a block, with a time limit in seconds if one is given. After bad input or a limit, it runs the block " +
      "of catch, whose name holds the message.",
    example: 'try within 5 { a = 1/0 } catch reason { a = 0 }\nassert a == 0 and reason != ""',
  },
  print: { help: "Prints values on one line; strings appear without quotes.", example: 'print "2^10 =", 2^10' },
  if: {
    help: "Chooses between blocks, or between values.",
    example: "if 2 > 1 { a = 1 } else { a = 0 }\nassert (if a == 1 then 5 else 6) == 5",
  },
  for: {
    help: "Runs over a list, in a statement or a comprehension.",
    example: "for n in 1..3 { print n }\nassert [n for n in 1..9 if n % 4 == 1] == [1, 5, 9]",
  },
  while: {
    help: "Repeats a block while a condition holds.",
    example: "n = 1\nwhile n < 100 { n = 2n }\nassert n == 128",
  },
  break: {
    help: "Leaves the innermost loop.",
    example: "for n in 1..9 { if n^2 > 20 { break } }\nassert n == 5",
  },
  continue: {
    help: "Goes on to the next round of the innermost loop.",
    example: "total = 0\nfor n in 1..4 { if n == 2 { continue }; total += n }\nassert total == 8",
  },
  def: {
    help: "Defines a function. A short one is written f(a) = value.",
    example: "def cubed(a) { return a^3 }\nsquared(a) = a^2\nassert cubed(4) == squared(8)",
  },
  load: {
    help: 'load "file.ctp" runs a script, whose path is relative to the current one, and keeps its variables.',
    example: "",
  },
};

/** Breaks a text into lines of at most `width` characters. */
export function wrap(text: string, width: number, indent = ""): string {
  return text.replace(new RegExp(`(.{1,${width - indent.length}})(?: +|$)`, "g"), `${indent}$1\n`).trimEnd();
}

function entry(title: string, { help, example }: { help: string; example: string }): string {
  return [title, wrap(help, 80, "  "), ...example ? ["  Example:", example.replace(/^/gm, "    ")] : []].join("\n");
}

/** The name that an input such as ?name or help(name) asks about, if it is such an input. */
export function helpTopic(input: string): string | undefined {
  return input.match(/^\s*(?:\?|help\b(?!\s*=))\s*\(?(\S*?)\)?\s*$/)?.[1];
}

/** The answer to ?name in the REPL; for an empty name, an overview. */
export function helpText(name: string): string {
  if (name === "") {
    return [
      "Type ?name for help with an example. _ is the last result. Tab completes a name,",
      "Ctrl-C stops a computation, and Ctrl-D or quit leaves.",
      `\nStatements\n${wrap(Object.keys(KEYWORDS).join(" "), 80, "  ")}`,
      ...Object.values(TOPICS).map(({ title, builtins }) =>
        `${title}\n${wrap(builtins.map((builtin) => builtin.name).join(" "), 80, "  ")}`
      ),
    ].join("\n");
  }
  const found = [
    ...Object.hasOwn(KEYWORDS, name) ? [entry(name, KEYWORDS[name])] : [],
    ...BUILTINS.filter((builtin) => builtin.name === name).map((builtin) =>
      entry(usageOf(builtin).join("\n"), builtin)
    ),
  ];
  if (found.length > 0) return found.join("\n\n");
  const ours = ourName(name);
  if (ours) return `In ctp, use ${ours}.\n\n${helpText(ours.match(/(\w+)\([^()]*\)\)?$|^\w+/)![1] ?? "field")}`;
  return `there is no help for ${name}${suggestion(name, [...Object.keys(KEYWORDS), ...BUILTIN_NAMES])}`;
}
