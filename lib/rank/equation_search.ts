// The search for one rational point on a given cubic, quartic or pair of quadrics. From it, the points of the curve
// give all the others.
import { primitive } from "../arith/integer.ts";
import type { Context } from "../context.ts";
import { type Equation, normalisePoint } from "../cubic/equation.ts";
import { rationalImage } from "../cubic/invariants.ts";
import { JacobianMaps, jacobianScale } from "../cubic/jacobian_maps.ts";
import { asBasePoint } from "../curve/curve.ts";
import { rationalFlex } from "../descent/fibre.ts";
import { GivenCubic } from "../equation/given_cubic.ts";
import { GivenQuadrics, type QuadricSystem } from "../equation/given_quadrics.ts";
import type { GivenQuartic } from "../equation/given_quartic.ts";
import { obviousPoints, searchGivenCubic } from "../equation/solutions.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { pairingMatrix } from "../pairing/matrix.ts";
import type { Findings } from "./findings.ts";
import type { DescentSource } from "./relative.ts";

/** Looks for a base point on the cubic of an equation, or for a proof that there is none. */
export class EquationSearch {
  /** The rational points that were given, or found directly. */
  readonly points: Vector[] = [];
  /** Why the cubic has no rational point, if that is proved. The proof assumes nothing. */
  obstruction?: string;
  #maps?: JacobianMaps;
  /** The cubic's place in the Selmer group, which is needed only while it has no known point. */
  #located?: GivenCubic;

  constructor(readonly equation: Equation, readonly descentOf: DescentSource) {}

  /** Takes a base point. Its image, and the differences of the other points from it, are points of the curve. */
  #setBase(base: Vector | undefined, findings: Findings, ctx: Context): void {
    if (!base) return;
    const cubic = primitive(this.equation.cubic);
    const scale = jacobianScale(cubic, findings.curve.rational);
    const maps = new JacobianMaps(cubic, scale, normalisePoint(base));
    this.#maps = maps;
    const image = rationalImage(cubic, scale, base);
    const differences = this.points.map((point) => maps.toJacobian(point));
    findings.addPoints([image, ...differences].map(asBasePoint), "a search on the equation", ctx);
  }

  /** Searches the cubic directly: as it stands, and then on a minimal model, for which its discriminant is factored. */
  start(given: readonly Vector[], findings: Findings, ctx: Context): void {
    this.points.push(...given, ...obviousPoints(this.equation.cubic, ctx));
    this.#setBase(this.points[0], findings, ctx);

    const torsor = this.descentOf(findings.curve, ctx).torsorOf(asIntegersOfQ(this.equation.cubic), ctx);
    const insoluble = torsor.insolublePrimes(ctx);
    if (insoluble.length > 0) {
      this.obstruction = `it has no point over Q_${insoluble[0]}`;
      return;
    }
    this.points.push(...searchGivenCubic(torsor, ctx));
    this.#setBase(rationalFlex(torsor, ctx) ?? this.points[0], findings, ctx);
  }

  /** For a cubic without a known point: finds its Selmer class, and pairs it. */
  locate(findings: Findings, ctx: Context): void {
    if (this.#maps || this.obstruction) return;
    const descent = this.descentOf(findings.curve, ctx);
    this.#located = new GivenCubic(descent, this.equation, ctx);
    for (const P of findings.points.generators) descent.points(ctx).add(P, ctx);
    if (this.#located.isInKernel(pairingMatrix(descent, {}, ctx))) return;
    this.obstruction = "it pairs non-trivially under the Cassels-Tate pairing";
  }

  /** The maps between the cubic and the curve, if the known points give it a point. They must be saturated at 3. */
  maps(findings: Findings, ctx: Context): JacobianMaps | undefined {
    if (this.#maps || !this.#located) return this.#maps;
    for (const P of findings.points.generators) this.#located.descent.points(ctx).add(P, ctx);
    return this.#located.maps(ctx);
  }

  /** Whether `maps` has compared its class with those of the known points. */
  get isLocated(): boolean {
    return this.#located !== undefined;
  }
}

/** For a locally soluble quartic without a known solution: finds its Selmer class, and pairs it. */
export function locateQuartic(quartic: GivenQuartic, findings: Findings, ctx: Context): void {
  if (quartic.points.length > 0 || quartic.insolubleAt.length > 0) return;
  const descent = findings.twoDescent(ctx);
  for (const P of findings.points.generators) descent.points(ctx).add(P, ctx);
  quartic.locate(descent, descent.matrix(false, ctx), ctx);
}

/** Searches two quadrics directly. If that finds no point, it seeks the places at which they have none. */
export function startQuadrics(system: QuadricSystem, findings: Findings, ctx: Context): GivenQuadrics {
  const given = new GivenQuadrics(system, ctx);
  findings.addPoints(given.images(ctx), "a search on the equations", ctx);
  given.insolubleAt ??= findings.unlessRefused(
    "the local solubility of the quadrics",
    () => system.pair.obstructions(findings.twoDescent(ctx).torsion, ctx),
  );
  return given;
}
