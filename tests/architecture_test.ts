import { assert, assertEquals } from "./assert.ts";
import { ROOT } from "./helpers.ts";

/** A folder may import from itself and from those before it. */
const LAYERS = [
  "lib/arith",
  "lib/linear",
  "lib/field",
  "lib/local",
  "lib/curve",
  "lib/cubic",
  "lib/algebra",
  "lib/descent",
  "lib/pairing",
  "lib/report.ts",
  "dsl",
  "repl",
];

function sources(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? sources(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  );
}

const FILES = ["lib", "dsl", "repl"].flatMap(sources).map((path) => ({
  path,
  text: Deno.readTextFileSync(ROOT + path),
}));
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

Deno.test("imports go one way", () => {
  assert(FILES.length > 100);
  for (const { path, text } of FILES) {
    for (const [, target] of text.matchAll(/(?:from |import\()"(\.[^"]*)"/g)) {
      const resolved = new URL(target, `file:///${path}`).pathname.slice(1);
      // The context names the type of the search that it lets threads share; nothing is loaded by that.
      if (path === "lib/context.ts" && text.includes(`import type { SearchSharing } from "${target}"`)) continue;
      assert(layerOf(resolved) <= layerOf(path), `${path} imports ${resolved}`);
    }
  }
});

Deno.test("lib does no I/O and has no dependencies, and one file knows commander", () => {
  for (const { path, text } of FILES.filter(({ path }) => path.startsWith("lib/"))) {
    assert(!/\b(Deno|console|process)\.|\bawait\b|Math\.random|from "[^.]/.test(text), path);
  }
  assertEquals(FILES.filter(({ text }) => text.includes('"commander"')).map(({ path }) => path), [
    "repl/command_line.ts",
  ]);
});
