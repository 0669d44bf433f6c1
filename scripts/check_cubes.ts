// Times cube(C, torsion_point(E)) on the ladder up to conductor 10^10, and on 100 curves of sha3 of every image. For
// the first curves of each image, it compares the cube with that from a search, wherever the search ends.
import { QQ } from "../lib/arith/rational.ts";
import { Context } from "../lib/context.ts";
import { MinimalModel } from "../lib/curve/minimal_model.ts";
import { LimitError } from "../lib/errors.ts";
import { cubeFromForm } from "../lib/pairing/cube_from_form.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { Workspace } from "../mod.ts";
import { areEquivalentCubes, bothCubes } from "./cubes.ts";
import { readRows, type TableRow } from "./tables.ts";

const SAMPLE = 100;
const LAST_RUNG = 1e11;
const CUBE_SECONDS = 30;
const SEARCH_SECONDS = 8;
const COMPARED_PER_IMAGE = 2;

/** The seconds for the cube of the first basis cubic. It throws unless the determinant is the cubic. */
function timeCube({ ainvs }: TableRow): number {
  const started = performance.now();
  new Workspace({ timeout: CUBE_SECONDS }).run(`
    curve E = ${ainvs}
    C = covering(basis(selmer(E))[1])
    M = cube(C, torsion_point(E))
    assert det(x M[1] + y M[2] + z M[3]) == C`);
  return (performance.now() - started) / 1000;
}

/** The verdict over each field of L. */
function compareCubes({ ainvs }: TableRow): string[] {
  const ctx = new Context();
  const coefficients = ainvs.match(/-?\d+/g)!.map((c) => QQ.from(BigInt(c)));
  const descent = new ThreeDescent(new MinimalModel(coefficients, ctx), ctx);
  const own = Array.from({ length: descent.selmer(ctx).dimension }, (_, i) => Number(i === 0));
  const torsor = descent.torsor(own, ctx);
  const entries = cubeFromForm(torsor, descent.form(torsor, own, "flex", ctx).f, ctx);
  return descent.torsion.fields.map((field, j) => {
    if (!entries) return "a repeated point";
    try {
      const [first, second] = bothCubes(torsor, entries, j, new Context({ timeout: SEARCH_SECONDS }));
      return areEquivalentCubes(field, first, second) ? "equivalent" : "DIFFERENT";
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return "the search did not end";
    }
  });
}

const byImage = [...Map.groupBy(readRows("sha3"), ({ image }) => image).values()];
const inTurns = byImage.flatMap((rows) => rows.map((row, turn) => ({ row, turn }))).sort((a, b) => a.turn - b.turn);
const samples = {
  ladder: readRows("ladder").filter(({ conductor }) => Number(conductor) < LAST_RUNG),
  sha3: inTurns.slice(0, SAMPLE).map(({ row }) => row),
};
for (const [name, rows] of Object.entries(samples)) {
  const times = rows.map(timeCube).sort((a, b) => a - b);
  console.log(
    `${name}: ${rows.length} cubes, median ${times[times.length >> 1].toFixed(2)} s, worst ${
      times.at(-1)!.toFixed(2)
    } s`,
  );
}
const verdicts = inTurns.filter(({ turn }) => turn < COMPARED_PER_IMAGE).flatMap(({ row }) => compareCubes(row));
for (const [verdict, { length }] of Map.groupBy(verdicts, (verdict) => verdict)) {
  console.log(`${verdict}: ${length} fields`);
}
if (verdicts.includes("DIFFERENT")) Deno.exit(1);
