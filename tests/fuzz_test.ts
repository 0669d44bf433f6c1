// Seeded fuzzing: whatever the input, the outcome is a result or one of the errors that users are meant to see.
import * as fc from "fast-check";
import { Context } from "../lib/context.ts";
import { BUILTINS } from "../dsl/builtins/index.ts";
import { decodeText } from "../dsl/input/files.ts";
import { readQuestion } from "../dsl/input/read_curve.ts";
import { readTable } from "../repl/batch/table.ts";
import { AssertionFailed, InputError, LimitError, Workspace } from "../mod.ts";
import { property } from "./helpers.ts";

const RUNS = Number(Deno.env.get("CTP_FUZZ_RUNS") ?? 1500);

function survives(step) {
  try {
    step();
  } catch (error) {
    if (![InputError, LimitError, AssertionFailed].some((kind) => error instanceof kind)) throw error;
  }
}

const soup = (tokens, separator = "") =>
  fc.array(fc.constantFrom(...tokens), { maxLength: 14 }).map((parts) => parts.join(separator));

Deno.test("fuzzing the grammar", () => {
  const tokens = [
    ...'()[]{}+-*/^%,;:.=<>"#\n ²−',
    ..."0 1 7 x y a f .. == if then else for in while def return not and print assert field curve cubic Q[a]/ true"
      .split(" "),
  ];
  const workspace = new Workspace({ timeout: 0.2 });
  property(
    2 * RUNS,
    fc.oneof(soup(tokens), soup(tokens, " "), fc.string({ unit: "binary" })),
    (text) => survives(() => workspace.run(text)),
  );
});

Deno.test("fuzzing the arguments of built-ins and operators", () => {
  const workspace = new Workspace({ timeout: 0.3 });
  workspace.run(
    "field K = Q[w]/(w^2 + w + 1); field R = Q[e]/(e^2 - 1); curve E = 14a1; P = point(E, 2, 2); C = x^3 + 2y^3 - 3z^3",
  );
  workspace.run("I = matrix([[1, 0, 0], [0, 1, 0], [0, 0, 1]])");
  const value = fc.constantFrom(
    ...`0 1 -1 3 5 1/2 w e+1 x x^2-2 xyz w*C x^3 K R Q E P 0P C [] [[]] [1,1,1] [0,0] [[1,2],[2,4]] [P,C] [x,w] matrix([]) matrix([[w]]) mod3(1) true "" "flex" "11a1" len
      selmer(E) selmer_element(P) element(P) torsion_algebra(E) clifford(C) clifford(C).x primes_above(K,7)[1] cube([I,I,0I])`
      .split(/[ \n]+/),
  );
  const call = fc.tuple(fc.constantFrom(...BUILTINS), fc.nat(), fc.array(value, { minLength: 5, maxLength: 5 }))
    .map(([{ name, signatures }, i, values]) =>
      `${name}(${values.slice(0, signatures[i % signatures.length].split(",").length)})`
    );
  const operation = fc.tuple(value, fc.constantFrom(..."+ - * / ^ % == < in".split(" ")), value).map((
    [a, operator, b],
  ) => `(${a}) ${operator} (${b})`);
  property(3 * RUNS, fc.oneof(call, call, operation), (text) => survives(() => workspace.run(text)));
});

Deno.test("fuzzing the readers of curves, tables and bytes", () => {
  const tokens = [
    ...'[]{}(),;\t"#=^/-+ \n|',
    "0",
    "1",
    "37",
    "a1",
    "ainvs",
    "label",
    "a4,a6",
    "x",
    "y",
    "11a1",
    "=HYPERLINK(",
    "ellinit(",
    "[0,1]",
  ];
  property(RUNS, soup(tokens), (text) => survives(() => readQuestion(text, new Context({ timeout: 0.2 }))));
  property(
    2 * RUNS,
    fc.array(soup(tokens), { maxLength: 4 }),
    (lines) => survives(() => readTable(lines.join("\n"), "t")),
  );
  property(RUNS, fc.uint8Array(), (bytes) => survives(() => readTable(decodeText(bytes, "t"), "t")));
});
