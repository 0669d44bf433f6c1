// The results of the two main jobs, as plain data. The command line prints exactly these objects for --json.
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { QQ, type Rational, rationalText } from "../arith/rational.ts";
import { mod3 } from "../arith/small.ts";
import { combine, identity, mapMatrix } from "../linear/matrix.ts";
import { mod3Image } from "../curve/torsion.ts";
import type { Cubic } from "../cubic/invariants.ts";
import { classOfCubic } from "../pairing/cubics.ts";
import { KERNEL_BOUND, type MatrixOptions, pairingMatrix, searchKernel, signedEntries } from "../pairing/matrix.ts";
import type { ThreeDescent } from "../pairing/three_descent.ts";

/** The 3-Selmer group of a curve. Numbers that can be large are decimal strings. */
export interface SelmerReport {
  /** The minimal model. */
  ainvs: string[];
  /** The conductor. */
  conductor: string;
  /** The image of Galois in GL2(F_3). */
  image: string;
  /** The dimension of E(Q)[3]. */
  torsion_dim: number;
  /** The dimension of the 3-Selmer group. */
  selmer_dim: number;
  /** The fields whose product is L: a polynomial, from the constant term up, and the discriminant. */
  fields: { polynomial: string[]; discriminant: string }[];
  /** For each basis element and each field, its coefficients on the powers of the field's generator. */
  classes: string[][][];
  /** A minimised and reduced cubic for each basis element. */
  cubics: string[][];
  /** An upper bound for the rank. */
  rank_bound: number;
  /** "GRH" if the completeness of the Selmer group rests on it, and otherwise nothing. */
  assumes: string[];
}

/** What is found out about a cubic that was given in place of a curve. */
export interface CubicReport {
  /** The cubic, with coprime coefficients. */
  coefficients: string[];
  /** The primes at which it has no local point. */
  insoluble_at: string[];
  /** Its coordinates in the Selmer group, or null if it is not locally soluble. */
  class: number[] | null;
  /** Its pairing with each basis element, or null likewise. */
  row: number[] | null;
  /** Whether it has a rational point, or null if that is not decided. */
  has_point: boolean | null;
}

/** The Cassels-Tate pairing, and what follows from it. */
export interface PairingReport extends SelmerReport {
  /** The pairing on the basis, with entries -1, 0, 1. */
  matrix: number[][];
  /** The rank of that matrix. Sha[3] has at least this dimension. */
  pairing_rank: number;
  /** A basis of its kernel, in coordinates. */
  kernel: number[][];
  /** The cubics of that basis. Only the classes in the kernel can have rational points. */
  kernel_cubics: string[][];
  /** Points of the minimal model that are independent modulo torsion. */
  points: string[][];
  /** Their number. */
  rank_lower_bound: number;
  /** Whether the two bounds meet. Then the 3-primary part of Sha is (Z/3)^pairing_rank. */
  rank_decided: boolean;
  /** Present if a cubic was given. */
  cubic?: CubicReport;
}

/** What `pairingReport` may be told. */
export interface ReportOptions extends MatrixOptions {
  /** Known points, on the model that was given. */
  points?: readonly (readonly Rational[])[];
  /** A cubic whose Jacobian is the curve. */
  cubic?: Cubic;
}

/** The report of a 3-descent. */
export function selmerReport(descent: ThreeDescent, ctx: Context): SelmerReport {
  const { curve, torsion } = descent;
  const selmer = descent.selmer(ctx);
  return {
    ainvs: curve.ainvs.map(String),
    conductor: String(curve.conductor(ctx)),
    image: mod3Image(torsion),
    torsion_dim: torsion.rationalDimension,
    selmer_dim: selmer.dimension,
    fields: torsion.fields.map((field) => ({
      polynomial: field.polynomial.map(String),
      discriminant: String(field.discriminant),
    })),
    classes: selmer.basis(ctx).map(({ alpha }) =>
      alpha.map((a, j) => torsion.fields[j].toPolynomial(a).map(rationalText))
    ),
    cubics: identity(F3, selmer.dimension).map((e) => descent.torsor(e, ctx).cubic.map(String)),
    rank_bound: selmer.dimension - torsion.rationalDimension,
    assumes: selmer.assumesGRH ? ["GRH"] : [],
  };
}

/** The report of the pairing. */
export function pairingReport(descent: ThreeDescent, options: ReportOptions, ctx: Context): PairingReport {
  const { curve } = descent;
  const given = options.points?.map((P) => curve.toShort(QQ, P));
  const base = selmerReport(descent, ctx);
  const known = descent.points(ctx);
  for (const point of given ?? []) known.add(point, ctx);
  const matrix = pairingMatrix(descent, options, ctx);
  const found = options.cubic && classOfCubic(descent, options.cubic, ctx);
  const coordinates = found && "coordinates" in found ? found.coordinates : undefined;
  const row = coordinates && (base.selmer_dim === 0 ? [] : combine(F3, coordinates, matrix.entries).map(mod3));
  if (coordinates && row?.every((c) => c === 0)) descent.search(coordinates, KERNEL_BOUND, ctx);
  searchKernel(descent, matrix, ctx);
  const pairingRank = base.selmer_dim - matrix.kernel.length;
  const bound = base.rank_bound - pairingRank;
  return {
    ...base,
    rank_bound: bound,
    matrix: signedEntries(matrix),
    pairing_rank: pairingRank,
    kernel: mapMatrix(matrix.kernel, mod3),
    kernel_cubics: matrix.kernel.map((v) => descent.torsor(v, ctx).cubic.map(String)),
    points: known.independent.map((P) => curve.fromShort(QQ, P, true).map(rationalText)),
    rank_lower_bound: known.independent.length,
    rank_decided: known.independent.length === bound,
    ...options.cubic && {
      cubic: {
        coefficients: options.cubic.map(String),
        insoluble_at: found && "insoluble" in found ? found.insoluble.map(String) : [],
        class: coordinates?.map(mod3) ?? null,
        row: row ?? null,
        has_point: !coordinates || row?.some((c) => c !== 0) ? false : known.contains(coordinates) || null,
      },
    },
  };
}
