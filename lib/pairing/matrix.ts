import { F3, type SmallField } from "../arith/finite_field.ts";
import { cartesian, tabulate } from "../arith/list.ts";
import { dot } from "../arith/ring.ts";
import { mod3, modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import { check } from "../errors.ts";
import {
  combine,
  type Echelon,
  echelon,
  freeColumns,
  identity,
  kernel,
  mapMatrix,
  type Matrix,
  multiply,
  projectivePoints,
  reduceBy,
  transpose,
} from "../linear/matrix.ts";
import type { Mod3 } from "./local_form.ts";
import type { Coordinates, Method, ThreeDescent } from "./three_descent.ts";

/** How the pairing is to be computed. */
export interface MatrixOptions {
  /** The route to the forms f. The default is "flex". */
  method?: Method;
  /** Compute every row from its own f, and fail unless the matrix is alternating. */
  check?: boolean;
}

/** The Cassels-Tate pairing on the basis of the Selmer group. */
export interface PairingMatrix {
  /** The entries, each 0, 1 or 2. */
  readonly entries: Matrix<number>;
  /** A basis of the kernel. */
  readonly kernel: readonly Coordinates[];
}

/** The height bounds of the searches on the curve and on the basis cubics, before any row is computed. */
const CURVE_BOUND = 40;
const QUICK_BOUND = 40;

/** Afterwards, at most this many classes of the kernel are searched. */
const KERNEL_CLASSES = 40;

/** The height bound of those searches. */
export const KERNEL_BOUND = 400;

/** Before the last row, the classes that may have points are searched if they span at most so many dimensions. */
const MOST_SEARCHED_DIMENSIONS = 2;

/** The span of the known points, in an echelon form that leaves some columns free as far as it can. */
function spanAvoiding({ span, selmer }: KnownPoints, avoided: readonly number[]): Echelon<number> {
  const columns = tabulate(selmer.dimension, (j) => j);
  const order = [...columns.filter((j) => !avoided.includes(j)), ...avoided];
  const { rows, pivots } = echelon(F3, span.rows.map((row) => order.map((j) => row[j])));
  return { rows: rows.map((row) => columns.map((j) => row[order.indexOf(j)])), pivots: pivots.map((j) => order[j]) };
}

/** Searches the classes that pair to zero with some rows, if they are few, until one gives a new point. */
function searchOrthogonal(descent: ThreeDescent, rows: Matrix<number>, ctx: Context): void {
  const points = descent.points(ctx);
  const known = points.span;
  const orthogonal = echelon(F3, kernel(F3, transpose(rows)).map((v) => reduceBy(F3, known, v))).rows;
  if (orthogonal.length > MOST_SEARCHED_DIMENSIONS) return;
  for (const coordinates of projectivePoints(F3, orthogonal)) {
    descent.search(coordinates, KERNEL_BOUND, ctx);
    if (points.span.rows.length > known.rows.length) return;
  }
}

/** The pairing matrix. Without `check`, rows are saved by alternation, and because points pair to zero. */
export function pairingMatrix(descent: ThreeDescent, options: MatrixOptions, ctx: Context): PairingMatrix {
  const n = descent.selmer(ctx).dimension;
  const basis = identity(F3, n);
  const points = descent.points(ctx);
  if (!points.isWhole) points.searchCurve(CURVE_BOUND, ctx);
  for (const e of basis) descent.search(e, QUICK_BOUND, ctx);

  const rows = new Map<number, number[]>();
  const computeRow = (i: number): void => {
    const { values } = descent.row(basis[i], options.method ?? "flex", ctx);
    rows.set(i, values.map((c) => modSmall(c, 3)));
  };
  const span = (): Echelon<number> => spanAvoiding(points, [...rows.keys()]);
  const open = (): number[] => freeColumns(span(), n).filter((i) => !rows.has(i));
  if (options.check) basis.forEach((_, i) => computeRow(i));
  // Alternation gives the row of the last open class. A point can save the one before it, at far less cost.
  while (open().length > 1) {
    computeRow(open()[0]);
    if (open().length === 2) searchOrthogonal(descent, [...rows.values()], ctx);
  }
  return completedMatrix(F3, span(), basis.map((_, i) => rows.get(i) ?? []));
}

/**
 * The whole matrix, from the entries that were computed. The pairing among the classes at the free columns of the span
 * of the known points determines the rest, and every computed entry must agree with that.
 */
export function completedMatrix(
  F: SmallField,
  span: Echelon<number>,
  computed: Matrix<number | undefined>,
): PairingMatrix {
  const basis = identity(F, computed.length);
  const among = basis.map((_, i) => basis.map((_, j) => computed[i][j] ?? F.neg(computed[j][i] ?? 0)));
  const projection = basis.map((e) => reduceBy(F, span, e));
  const entries = basis.length === 0 ? [] : multiply(F, multiply(F, projection, among), transpose(projection));
  check(entries.every((row, i) => row.every((c, j) => c === F.neg(entries[j][i]))), "the pairing is alternating");
  check(
    computed.every((row, i) => row.every((c, j) => c === undefined || c === entries[i][j])),
    "rational points pair to zero",
  );
  return { entries, kernel: kernel(F, entries) };
}

/** The value of the pairing on two classes. */
export function pairCoordinates({ entries }: PairingMatrix, a: Coordinates, b: Coordinates): Mod3 {
  return entries.length === 0 ? 0 : mod3(dot(F3, combine(F3, a, entries), b));
}

/** The entries as -1, 0 and 1. */
export function signedEntries({ entries }: PairingMatrix): Mod3[][] {
  return mapMatrix(entries, mod3);
}

/** A descent whose classes can be searched for points. */
export interface Searchable {
  points(ctx: Context): KnownPoints;
  search(coordinates: Coordinates, bound: number, ctx: Context): void;
}

/**
 * Searches the classes of the kernel, the only ones that can have points, until the rank is decided or the effort spent.
 */
export function searchKernel(descent: Searchable, matrix: PairingMatrix, ctx: Context, bound = KERNEL_BOUND): void {
  const points = descent.points(ctx);
  const F = points.field;
  const decided = (): boolean => points.span.rows.length >= matrix.kernel.length;
  for (const coordinates of matrix.kernel) {
    if (!decided()) descent.search(coordinates, bound, ctx);
  }
  let effort = 0;
  for (const combination of cartesian(matrix.kernel.map(() => tabulate(F.p, (c) => c)))) {
    if (decided() || effort >= KERNEL_CLASSES) break;
    // A class and its inverse have the same covering up to sign.
    if (combination.find((c) => c !== 0) !== 1) continue;
    const coordinates = combine(F, combination, matrix.kernel);
    if (!points.contains(coordinates)) {
      effort++;
      descent.search(coordinates, bound, ctx);
    }
  }
  check(
    points.span.rows.every((row) => combine(F, row, matrix.entries).every((c) => c === 0)),
    "rational points pair to zero",
  );
}
