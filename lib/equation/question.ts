// A curve as it was asked about.
import type { Equation } from "../cubic/equation.ts";
import { Curve } from "../curve/curve.ts";
import type { QuadricSystem } from "./given_quadrics.ts";
import type { QuarticEquation } from "./quartic_equation.ts";

/** What was given. Only a curve over Q can come from equations. */
export interface Question {
  /** The curve, or the Jacobian of the equation. */
  readonly model: Curve;
  /** The equation, unless it was in Weierstrass form. */
  readonly equation?: Equation;
  /** Whether the equation is a general cubic, rather than a Weierstrass equation with x and y scaled or swapped. */
  readonly isPlaneCubic?: boolean;
  /** The equation, if it is a quartic. */
  readonly quartic?: QuarticEquation;
  /** The equations, if they are two quadrics. */
  readonly quadrics?: QuadricSystem;
  /** The letters of a Weierstrass equation, if they are not x and y. */
  readonly letters?: readonly string[];
  /** What the user's other names for elements of the field stand for. */
  readonly names?: Readonly<Record<string, string>>;
}
