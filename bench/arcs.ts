// The lattices of the search along arcs, beside PARI's qflll on the same lattices.
import { tabulate, total } from "../lib/arith/list.ts";
import { Context } from "../lib/context.ts";
import { type LongMatrix, toIntegers } from "../lib/linear/long_matrix.ts";
import { transpose } from "../lib/linear/matrix.ts";
import { arcCount } from "../lib/search/arc_frames.ts";
import { type ArcData, ArcTree } from "../lib/search/arc_tree.ts";
import { FibreSearch } from "../lib/search/fibre_search.ts";
import { RealLocus } from "../lib/search/real_locus.ts";
import { curve } from "../mod.ts";
import { sidesOf } from "../scripts/sides.ts";
import { runPari } from "./measure.ts";
import { table } from "./tables.ts";

/** Watkins' curve with a generator of height 12558. Both of its Selmer groups have dimension 1. */
const CURVE = "[0,0,1,-5115523309,-140826120488927]";

/** The leaves are at this level. PARI gets so many of them. */
const DEPTH = 5;
const SAMPLE = 32;

function searchData(ctx: Context): ArcData {
  const { model } = curve(CURVE);
  const { four, nine } = sidesOf(model, ctx);
  return new FibreSearch(new RealLocus(model, ctx), four, nine, ctx).dataFor(DEPTH, ctx);
}

/** A matrix of integers for GP, whose columns are the basis. */
function gpMatrix(basis: LongMatrix): string {
  return `[${transpose(toIntegers(basis)).join(";")}]`;
}

/** The lattices a second, on one thread. Ours includes making each from its parent, which PARI is spared. */
export function timeArcs(): void {
  const ctx = new Context();
  const data = searchData(ctx);
  const tree = new ArcTree(data);
  const circles = [...data.circles.keys()];
  const started = performance.now();
  for (let index = 0; index < arcCount(1); index++) tree.run({ arc: { level: 1, index }, circles }, ctx);
  const seconds = (performance.now() - started) / 1000;
  const ours = circles.length * total(tabulate(DEPTH + 1, arcCount)) / seconds;

  const leaves = tabulate(SAMPLE, (i) => tree.latticeAt(i % circles.length, { level: DEPTH, index: 3 * i }));
  const times = runPari(
    leaves.map((leaf) => `M = ${gpMatrix(leaf)}; t = getwalltime(); qflll(M); print(getwalltime() - t);`),
  );
  const pari = 1000 * SAMPLE / total(times.flat());
  table(["lattices a second", "ctp", "qflll", "ratio"], [["dimension 36", ours, pari, ours / pari]]);
}
