// The Selmer classes that the searches for large points take.
import type { Context } from "../context.ts";
import type { AffineBasePoint } from "../curve/curve.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import { roughHeight } from "../height/height.ts";
import { combine, echelon, reduceBy } from "../linear/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { sparseCombinations } from "./rounds.ts";

/** The known points of infinite order up to some height. */
export function smallPoints(known: KnownPoints, height: number, ctx: Context): AffineBasePoint[] {
  return known.independent.filter((P) => roughHeight(known.selmer.torsion.model, P, ctx) <= height);
}

/** The classes in a span that have no known point, up to sign and modulo the torsion and the points up to a height. */
export function* openClassesOf(
  known: KnownPoints,
  span: readonly Coordinates[],
  smallHeight: number,
  ctx: Context,
): Generator<Coordinates> {
  const { field } = known;
  const small = smallPoints(known, smallHeight, ctx);
  const ignored = echelon(field, [...known.torsionSpan.rows, ...small.map((P) => known.add(P, ctx))]);
  const { rows } = echelon(field, span.map((row) => reduceBy(field, ignored, row)));
  for (const combination of sparseCombinations(rows.length, field.p)) {
    ctx.poll();
    const coordinates = combine(field, combination, rows);
    if (!known.contains(coordinates)) yield coordinates;
  }
}
