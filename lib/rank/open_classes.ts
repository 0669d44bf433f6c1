// The Selmer classes that the searches for large points take.
import type { Context } from "../context.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import { roughHeight } from "../height/height.ts";
import { combine, echelon, reduceBy } from "../linear/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { sparseCombinations } from "./rounds.ts";

/** Adding a known point of at most this height to a missing one hardly changes the cost of finding it. */
const SMALL_HEIGHT = 20;

/** The classes in a span that have no known point, up to sign and modulo the torsion and the small points. */
export function* openClassesOf(known: KnownPoints, span: readonly Coordinates[], ctx: Context): Generator<Coordinates> {
  const { field, selmer: { torsion: { model } } } = known;
  const small = known.independent.filter((P) => roughHeight(model, P, ctx) <= SMALL_HEIGHT);
  const ignored = echelon(field, [...known.torsionSpan.rows, ...small.map((P) => known.add(P, ctx))]);
  const { rows } = echelon(field, span.map((row) => reduceBy(field, ignored, row)));
  for (const combination of sparseCombinations(rows.length, field.p)) {
    ctx.poll();
    const coordinates = combine(field, combination, rows);
    if (!known.contains(coordinates)) yield coordinates;
  }
}
