// A cubic equation as it was asked, with its own letters and its own idea of a solution.
import { total } from "../arith/list.ts";
import { primitive } from "../arith/integer.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { evaluateForm, type Form } from "./form.ts";
import type { Cubic } from "./invariants.ts";

/** An equation whose solutions are points of a smooth plane cubic. */
export interface Equation {
  /** Two letters for an affine equation, or three for a homogeneous one, in alphabetical order. */
  readonly variables: readonly string[];
  /** The projective curve, in those letters. */
  readonly cubic: Cubic;
  /** Forms that must not vanish at a solution: the denominators that were cleared. */
  readonly denominators: readonly Form<bigint>[];
}

/** Whether an equation is in two letters, so that points at infinity are not solutions. */
export function isAffine(equation: Equation): boolean {
  return equation.variables.length === 2;
}

/** Coprime coordinates with the sign that makes most of them positive, or else the first that is not zero. */
export function normalisePoint(point: Vector): Vector {
  const signs = point.map((c) => Math.sign(Number(c)));
  const balance = total(signs) || signs.find((sign) => sign !== 0)!;
  return primitive(balance > 0 ? point : point.map((c) => -c));
}

/** The solution that a point of the cubic stands for, unless it is at infinity or makes a denominator zero. */
export function solutionAt(equation: Equation, point: Vector): Rational[] | undefined {
  if (equation.denominators.some((form) => evaluateForm(ZZ, form, point) === 0n)) return undefined;
  if (!isAffine(equation)) return normalisePoint(point).map(QQ.from);
  const [x, y, z] = point;
  return z === 0n ? undefined : [rational(x, z), rational(y, z)];
}

/** The point of the cubic with two affine or three projective coordinates, if they satisfy it. */
export function pointOf(equation: Equation, coordinates: readonly Rational[]): Vector | undefined {
  if (coordinates.every(QQ.isZero) && coordinates.length === 3) return undefined;
  const point = primitiveMultiple([...coordinates, QQ.one].slice(0, 3));
  return evaluateForm(ZZ, equation.cubic, point) === 0n ? point : undefined;
}
