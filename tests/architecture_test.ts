import { assert, assertEquals } from "./assert.ts";
import { ROOT } from "./helpers.ts";

/** A folder may import from itself and from those before it. */
const LAYERS = [
  "lib/errors.ts",
  "lib/duration.ts",
  "lib/context.ts",
  "lib/arith",
  "lib/kernels",
  "lib/linear",
  "lib/field",
  "lib/units",
  "lib/local",
  "lib/curve",
  "lib/analytic",
  "lib/cubic",
  "lib/quartic",
  "lib/algebra",
  "lib/descent",
  "lib/pairing",
  "lib/height",
  "lib/covering",
  "lib/search",
  "lib/integral",
  "lib/equation",
  "lib/rank",
  "lib/format",
  "lib/certificate",
  "lib/report",
  "lib/api",
  "dsl",
  "repl",
];

function sources(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? sources(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  );
}

/** Every source file, with the files that it imports: types, re-exports and dynamic imports included. */
const FILES = ["lib", "dsl", "repl"].flatMap(sources).map((path) => {
  const text = Deno.readTextFileSync(ROOT + path);
  const targets = [...text.matchAll(/^(?!\s*\*).*(?:from |import\()"(\.[^"]*)"/gm)];
  return { path, text, imports: targets.map(([, target]) => new URL(target, `file:///${path}`).pathname.slice(1)) };
});
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

/** The files of one circle of imports, or undefined if there is none. */
function findCircle(files) {
  const imports = new Map(files.map((file) => [file.path, file.imports]));
  const cleared = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) return trail.slice(trail.indexOf(path));
    if (cleared.has(path)) return undefined;
    for (const next of imports.get(path) ?? []) {
      const circle = visit(next, [...trail, path]);
      if (circle) return circle;
    }
    cleared.add(path);
  };
  return files.map(({ path }) => visit(path, [])).find((circle) => circle);
}

Deno.test("imports go one way", () => {
  assert(FILES.length > 100);
  for (const { path, imports } of FILES) {
    for (const target of imports) {
      assert(layerOf(target) >= 0 && layerOf(target) <= layerOf(path), `${path} imports ${target}`);
    }
  }
});

Deno.test("no imports form a circle", () => {
  assertEquals(findCircle([{ path: "a", imports: ["b"] }, { path: "b", imports: ["c", "a"] }]), ["a", "b"]);
  assertEquals(findCircle(FILES), undefined);
});

Deno.test("lib does no I/O and has no dependencies, and one file knows commander", () => {
  for (const { path, text } of FILES.filter(({ path }) => path.startsWith("lib/"))) {
    const code = text.replace(/\/\*\*[^]*?\*\//g, "");
    assert(!/\b(Deno|console|process)\.|\bawait\b|Math\.random|^(import|}).* from "[^.]/m.test(code), path);
  }
  assertEquals(FILES.filter(({ text }) => text.includes('"commander"')).map(({ path }) => path), [
    "repl/commands/command_line.ts",
  ]);
});
