// The ways to an upper bound for the rank, each with the work that a certificate is made from.
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import type { Matrix } from "../linear/matrix.ts";
import type { PairedClass } from "./isogeny_pairing.ts";
import type { ThreeDescent } from "./three_descent.ts";
import type { TwoDescent } from "./two_descent.ts";

/** The basis of one Selmer group of a 3-isogeny, with the pairing on it. Both are empty if that was not needed. */
export interface PairedSide {
  readonly basis: readonly PairedClass[];
  readonly matrix: Matrix<number>;
}

/** A value of the L-function, or a descent on an isogenous curve. `matrix` is empty if the pairing was not needed. */
export type Route =
  | { readonly kind: "analytic" }
  | { readonly kind: "full"; readonly descent: TwoDescent | ThreeDescent; readonly matrix: Matrix<number> }
  | { readonly kind: "isogeny"; readonly descent: IsogenyDescent; readonly sides: readonly PairedSide[] };
