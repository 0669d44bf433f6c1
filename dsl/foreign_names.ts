// What Sage, Magma and PARI/GP call the things that ctp has, and words that people look for in the help.
import { suggestion } from "./errors.ts";

/** Our way to say it, and the other names for it. */
const NAMES: Readonly<Record<string, string>> = {
  "dim(selmer(E))": "three_selmer_rank selmer_rank",
  "selmer(E)": "ThreeSelmerGroup SelmerGroup ThreeDescent selmer_group three_descent",
  "pairing(E)": "CasselsTatePairing cassels_tate sha Sha tate_shafarevich ShaInformation MordellWeilShaInformation",
  "rank(E)": "ellrank Rank MordellWeilRank mwrank",
  "analytic_rank(E)": "ellanalyticrank AnalyticRank",
  "integral_points(E)": "IntegralPoints",
  "lift_x(E, x)": "ellordinate",
  "label(E)": "ellidentify CremonaReference cremona_label",
  "is_square(a)": "issquare IsSquare",
  "is_squarefree(n)": "issquarefree IsSquarefree",
  "rank_bounds(E)": "RankBounds",
  "rank_bound(E)": "RankBound",
  "generators(E)": "gens Generators ellgenerators MordellWeilGroup ellheegner HeegnerPoint heegner_point",
  "coverings(C)": "NineDescent nine_descent",
  "covering(a)": "ThreeDescentCubic",
  "points(C, bound)": "PointSearch Points RationalPoints point_search rational_points ellratpoints ratpoints",
  "height(P)": "ellheight Height CanonicalHeight canonical_height",
  "height_pairing(points)": "ellheightmatrix HeightPairingMatrix height_pairing_matrix HeightPairing",
  "regulator(E)": "Regulator regulator_of_points",
  "saturate(points)": "ellsaturation Saturation saturation",
  "torsion(E)": "elltors TorsionSubgroup torsion_subgroup torsion_order",
  "order(P)": "ellorder Order additive_order",
  "ap(E, p)": "ellap TraceOfFrobenius FrobeniusTraceDirect",
  "root_number(E)": "ellrootno RootNumber",
  "twist(E, d)": "elltwist QuadraticTwist quadratic_twist",
  "isogenies(E)": "ellisomat ellisogeny IsogenousCurves isogeny_class isogenies_prime_degree",
  "conductor(E)": "ellglobalred Conductor",
  "minimal_model(E)": "ellminimalmodel MinimalModel global_minimal_model",
  "ainvs(E)": "a_invariants aInvariants",
  "j_invariant(E)": "jInvariant",
  "bad_primes(E)": "BadPrimes",
  "tamagawa(E, p)": "elllocalred elltamagawa TamagawaNumber tamagawa_number",
  "kodaira(E, p)": "KodairaSymbol kodaira_symbol",
  "jacobian(C)": "ellfromeqn Jacobian EllipticCurve_from_cubic",
  "is_locally_soluble(C)": "IsLocallySoluble IsLocallySolvable",
  "field K = Q[a]/(f)": "NumberField nfinit bnfinit QuadraticField CyclotomicField",
  'field K = Q[a]/(a^2 - d), or a curve as text, such as "[sqrt(2), 1]"': "Sqrt",
  "s_units(K, primes)": "pSelmerGroup bnfunits bnfsunit selmer_generators",
  "primes_above(K, p)": "idealprimedec Decomposition",
  "hilbert(a, b, P)": "nfhilbert HilbertSymbol hilbert_symbol",
  "factor(a)": "Factorization Factorisation",
  "is_prime(n)": "isprime IsPrime",
  "primes(n)": "prime_range PrimesUpTo forprime",
  "append(list, item)": "Append listput",
  "det(M)": "matdet Determinant determinant",
};

/** The rings of other systems, over which ctp has no curves. */
export const OTHER_RINGS = [
  "GF",
  "FiniteField",
  "Mod",
  "Zmod",
  "Qp",
  "pAdicField",
  "RealField",
  "ComplexField",
  "RR",
  "CC",
];

/** Our call for a name of another system, if it is known. */
export function ourName(name: string): string | undefined {
  return Object.keys(NAMES).find((ours) => NAMES[ours].split(" ").includes(name));
}

/** The end of a message about an unknown name: our word for it, or else a name that is spelt much like it. */
export function adviceOn(name: string, names: Iterable<string>): string {
  if (OTHER_RINGS.includes(name)) return "; ctp works only over Q and number fields";
  const ours = ourName(name);
  return ours ? `; in ctp, use ${ours}` : suggestion(name, names);
}
