// The sides of the fibre products on a curve with one open class in each Selmer group, for tests and benchmarks.
import type { Context } from "../lib/context.ts";
import { FourDescent } from "../lib/covering/four_descent.ts";
import type { RootAlgebra } from "../lib/covering/root_algebra.ts";
import { SecondDescent } from "../lib/covering/second_descent.ts";
import type { Curve } from "../lib/curve/curve.ts";
import { KnownPoints } from "../lib/descent/known_points.ts";
import { pairingMatrix } from "../lib/pairing/matrix.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { openClassesOf } from "../lib/rank/open_classes.ts";
import { cubicSide, fourSide, nineSide, quarticSide, type Side } from "../lib/search/fibre_sides.ts";

/** The four sides above the first classes that the torsion does not give. Any points that are found are passed over. */
export function sidesOf(
  curve: Curve,
  ctx: Context,
): Record<"quartic" | "four", Side<RootAlgebra>> & Record<"cubic" | "nine", Side> {
  const [two, three] = [new TwoDescent(curve, ctx), new ThreeDescent(curve, ctx)];
  const [even] = openClassesOf(new KnownPoints(two.selmer(ctx), ctx), two.matrix(false, ctx).kernel, 0, ctx);
  const [odd] = openClassesOf(new KnownPoints(three.selmer(ctx), ctx), pairingMatrix(three, {}, ctx).kernel, 0, ctx);
  const ofQuartic = new FourDescent(two.torsion, two.quartic(even, ctx), ctx);
  const ofCubic = new SecondDescent(three.localConditions, three.torsor(odd, ctx), ctx);
  return {
    quartic: quarticSide(ofQuartic.algebra),
    four: fourSide(ofQuartic, [...ofQuartic.coverings(false, ctx)]),
    cubic: cubicSide(ofCubic.torsor, ctx),
    nine: nineSide(ofCubic, ofCubic.solubleCoverings(ctx)),
  };
}
