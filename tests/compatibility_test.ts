// What was written against release 0.1.0 must keep working.
import * as library from "../mod.ts";
import { assertEquals } from "./assert.ts";
import { ROOT, run } from "./helpers.ts";

Deno.test("every example of the reference page of 0.1.0 passes", () => {
  const examples = Object.values(JSON.parse(Deno.readTextFileSync(`${ROOT}tests/data/reference.0.1.0.json`)));
  assertEquals(examples.length, 116);
  for (const example of examples) run(example);
});

Deno.test("the exports of 0.1.0 remain", () => {
  const names = [
    "selmer",
    "pairing",
    "Workspace",
    "AssertionFailed",
    "CheckError",
    "InputError",
    "Interrupted",
    "LimitError",
  ];
  assertEquals(names.filter((name) => typeof library[name] !== "function"), []);
});

Deno.test("new words and forms take nothing from scripts that used them otherwise", () => {
  assertEquals(run("break = 3; continue = 4; for n in 1..2 { break }; continue"), ["3", "3", "4"]);
  assertEquals(run("primes = [2]; append(a, b) = a; append(primes, 1)"), ["[2]"]);
  assertEquals(run("Q = [6, 8]; i = 2; Q[i]/(2)"), ["4"]);
  assertEquals(run("a1 = 2; 11a1; f' = 3; 2f'"), ["22", "6"]);
  assertEquals(run("a1 = x^3 + y^3 + z^3; c4(11a1)"), ["0"]);
  assertEquals(run("def f(n) {\n  print n\n  -n\n}\nf(2)\n-1"), ["2", "-2", "-1"]);
});
