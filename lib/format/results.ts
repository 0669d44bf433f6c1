// The results of the main jobs, as plain data. The command line prints exactly these objects for --json.

/** A statement that has been proved. */
export interface Claim {
  /** The statement, in words. */
  statement: string;
  /** "GRH" if its proof rests on that, and otherwise nothing. */
  assumes: string[];
}

/** What every report says about its curve. Numbers that can be large are decimal strings. */
export interface CurveReport {
  /** Over a number field other than Q: its polynomial. Its elements are written as polynomials in that variable. */
  field?: string;
  /** What the other names in the input, such as sqrt(2) or the generator of a subfield, stand for in that field. */
  field_names?: Record<string, string>;
  /** The minimal model; over a number field, the given one with its denominators cleared. */
  ainvs: string[];
  /** The Weierstrass model as given; the minimal model for any other input. */
  given_ainvs: string[];
  /** The letters of that model, if they are not x and y. */
  given_letters?: string[];
  /** For an equation that is not in Weierstrass form: its letters, in alphabetical order. */
  variables?: string[];
  /** An upper bound for the rank. Only the report of a rank can lack one. */
  rank_bound: number | null;
  /** "GRH" if the upper bounds rest on it, and otherwise nothing. */
  assumes: string[];
  /** Everything that was proved, each statement with what it assumes. */
  claims: Claim[];
}

/** The 3-Selmer group of a curve. */
export interface SelmerReport extends CurveReport {
  /** An upper bound for the rank. */
  rank_bound: number;
  /** The conductor, or its norm. */
  conductor: string;
  /** The image of Galois in GL2(F_3); over a number field, the sizes of its orbits. */
  image: string;
  /** The dimension of E(K)[3]. */
  torsion_dim: number;
  /** The dimension of the 3-Selmer group. */
  selmer_dim: number;
  /** The fields whose product is L: a polynomial, from the constant term up, and the discriminant. */
  fields: {
    polynomial: string[];
    discriminant: string;
    /** Over a number field: the generator of that, on the powers of the generator of this one. */
    base_generator?: string[];
  }[];
  /** For each basis element and each field, its coefficients on the powers of the field's generator. */
  classes: string[][][];
  /** A minimised and reduced cubic for each basis element. */
  cubics: string[][];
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
  /** Whether the projective curve has a rational point, or null if that is not decided. */
  has_point: boolean | null;
  /** A rational point, if it has one. */
  point?: string[];
  /** Three forms that map the cubic to the minimal model, and that point to the origin. */
  to_jacobian?: string[][];
  /** Three forms that give the inverse map. */
  from_jacobian?: string[][];
}

/** The solutions of an equation that is not in Weierstrass form. */
export interface SolutionsReport {
  /** Rational solutions, in the order of `variables`. A homogeneous equation has them in integers, up to scaling. */
  solutions?: string[][];
  /** Those of them that come from torsion: the covering map takes them to torsion points of the Jacobian. */
  torsion_solutions?: string[][];
  /** Whether there are "none", just those listed ("all"), or "infinitely many". It is "unknown" if that is open. */
  solution_count?: "none" | "all" | "infinitely many" | "unknown";
}

/** The Cassels-Tate pairing, and what follows from it. */
export interface PairingReport extends SelmerReport, SolutionsReport {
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
  /** The same points on the model `given_ainvs`. */
  given_points: string[][];
  /** Their number. */
  rank_lower_bound: number;
  /** Whether the two bounds meet. Then the 3-primary part of Sha is (Z/3)^pairing_rank. */
  rank_decided: boolean;
  /** Present if a cubic was given. */
  cubic?: CubicReport;
}

/** What is known of the p-primary part of Sha. */
export interface ShaPart {
  /** The prime p. */
  prime: number;
  /** The dimension of Sha[p]. */
  dimension: number;
  /** Whether that is the whole p-primary part. */
  is_whole: boolean;
  /** "GRH" if this rests on it, and otherwise nothing. */
  assumes: string[];
}

/** What is found out about a quartic that was given in place of a curve. */
export interface QuarticReport {
  /** The coefficients of g, from that of x^4 down, for the model y^2 = g(x). */
  coefficients: string[];
  /** The primes at which it has no local point; "infinity" for the real place. */
  insoluble_at: string[];
  /** Its coordinates in the 2-Selmer group. It is null if it is not locally soluble, or if `rank` did without them. */
  class: number[] | null;
  /** Its pairing with each basis element, or null likewise. */
  row: number[] | null;
  /** Whether the smooth projective curve has a rational point, or null if that is not decided. */
  has_point: boolean | null;
}

/** What is found out about two quadrics that were given in place of a curve. */
export interface QuadricsReport {
  /** Whether they are forms in four letters, rather than polynomials in three. */
  is_homogeneous: boolean;
  /**
   * The primes at which they have no common local point, with "infinity" for the real place; null if that is not known.
   */
  insoluble_at: string[] | null;
  /** Whether the projective curve has a rational point, or null if that is not decided. */
  has_point: boolean | null;
}

/** The 2-Selmer group of a curve. */
export interface TwoSelmerReport extends CurveReport {
  /** It is 2. */
  prime: number;
  /** An upper bound for the rank. */
  rank_bound: number;
  /** The conductor, or its norm. */
  conductor: string;
  /** The dimension of E(K)[2]. */
  torsion_dim: number;
  /** The dimension of the 2-Selmer group. */
  selmer_dim: number;
  /** For each basis element, a minimised and reduced quartic g, from the coefficient of x^4 down: the curve y^2 = g. */
  quartics: string[][];
}

/** Cassels' pairing on the 2-Selmer group, and what follows from it. Its keys are as for the 3-Selmer group. */
export interface TwoPairingReport extends
  TwoSelmerReport,
  SolutionsReport,
  Pick<
    PairingReport,
    "matrix" | "pairing_rank" | "kernel" | "points" | "given_points" | "rank_lower_bound" | "rank_decided"
  > {
  /** The quartics of the basis of the kernel. */
  kernel_quartics: string[][];
  /** Present if a quartic was given. */
  quartic?: QuarticReport;
}

/** What the L-function says. It is numerical: each number has only digits that are known, but proves nothing. */
export interface AnalyticReport {
  /** The order of the first Taylor coefficient at s = 1 that is seen not to vanish. */
  rank: number;
  /** That coefficient. */
  leading_coefficient: number;
  /** The regulator times the order of Sha, by the conjecture of Birch and Swinnerton-Dyer. */
  regulator_times_sha: number;
  /** The order of Sha, likewise. It is null without saturated generators. */
  sha: number | null;
}

/** The rank and the generators, as far as they were proved in the time. */
export interface RankReport extends CurveReport, SolutionsReport {
  /** The orders of the cyclic factors of the torsion subgroup. */
  torsion?: number[];
  /** The rank if it is proved in any way, and otherwise null. It can be 1 while no generator is known. */
  rank: number | null;
  /** The number of generators. */
  rank_lower_bound: number;
  /** Whether the two bounds meet. */
  rank_decided: boolean;
  /** Independent points of the model `given_ainvs`. */
  generators: string[][];
  /** Their canonical heights. */
  heights?: number[];
  /** The determinant of the height pairing on them. */
  regulator?: number;
  /** If some number of digits was asked for: the heights and the regulator, rounded to that many. */
  decimals?: { heights: string[]; regulator: string };
  /** Whether they are proved to be a basis modulo torsion. That rests on what the upper bound assumes. */
  saturated: boolean;
  /** Once the rank is decided: what each descent that ran shows about Sha. */
  sha: ShaPart[];
  /** It is null if the L-function was not computed. */
  analytic: AnalyticReport | null;
  /** The steps that were taken, in words. */
  steps: string[];
  /** What to try next, in words. It is empty when all is proved. */
  advice: string[];
  /** For a general cubic: whether the projective curve has a rational point, and one if so. */
  cubic?: Pick<CubicReport, "coefficients" | "has_point" | "point">;
  /** Present if a quartic was given, and its 2-descent finished. */
  quartic?: QuarticReport;
  /** Present if two quadrics were given. */
  quadrics?: QuadricsReport;
  /** Why the equation has no solution, if its cubic is proved to have no point without any assumption. */
  obstruction?: string;
}

/** The integer solutions of an equation, with the rank that they rest on. */
export interface IntegralReport extends RankReport {
  /** The solutions of the equation as it was given, by increasing first coordinate. */
  integral_points: string[][];
  /** Whether there are proved to be no others, under `assumes`. Those of a homogeneous equation are up to scaling. */
  complete: boolean;
}

/** The descent behind the upper bound of a verified certificate. */
export interface VerifiedDescent {
  /** Its prime. */
  prime: number;
  /** Whether the descent was by an isogeny. */
  by_isogeny: boolean;
  /** Its curve, which is isogenous to that of the certificate. */
  ainvs: string[];
  /** The dimension of the Selmer group, or the sum of those of the isogeny and its dual. */
  selmer_dim: number;
  /** The pairing on that has at least this rank. This rests on no assumption. */
  pairing_rank: number;
}

/** What a certificate has been found to prove. */
export interface Verified {
  /** For a base field other than Q: its polynomial, in the variable a. */
  field?: string;
  /** The curve. */
  ainvs: string[];
  /** The 3-Selmer group has at least this dimension. */
  selmer_lower_bound: number;
  /** Sha[3] has at least this dimension. */
  sha_lower_bound: number;
  /** The rank is at least this. */
  rank_lower_bound: number;
  /** For a certificate of the rank: the rank is at most this. It is null if the certificate has no upper bound. */
  rank_bound?: number | null;
  /** "GRH" if that bound rests on it, and otherwise nothing. */
  assumes?: string[];
  /** The descent that gives that bound, unless the L-function does. */
  descent?: VerifiedDescent;
}

/** Whether a report of any kind is no failure, and leaves none of its questions open. */
export function isFinished(report: object): boolean {
  const { error, rank_decided, saturated, complete }: Record<string, unknown> = { ...report };
  return error === undefined && ![rank_decided, saturated, complete].includes(false);
}
