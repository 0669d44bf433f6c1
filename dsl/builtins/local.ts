import { fieldOf } from "../../lib/api/class_reader.ts";
import { Cohomology } from "../../lib/api/cohomology.ts";
import { hilbertSymbol, isLocalCube } from "../../lib/api/symbols.ts";
import { torsionPrime } from "../../lib/api/torsion_algebra.ts";
import { onCurve } from "./on_curve.ts";
import { AlgebraValue } from "../values/algebra.ts";
import { toPoint } from "../values/curve.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { Residue } from "../values/residue.ts";
import { integer, scalar, toElement, toPlace, toPrime } from "../values/scalar.ts";
import { toClassLike } from "../values/selmer.ts";

const SET_UP = "curve E = 11a1\nL = torsion_algebra(E, 5)\na = corestriction(generator(L) + 1)\n";

const ENTRIES: readonly Builtin[] = [{
  name: "hilbert",
  signatures: ["a, b, P", "a, b, P, l", "a, b, P, zeta"],
  help:
    "The exponent of zeta in the l-th power Hilbert symbol (a, b) at a prime of a field; l is 3 unless given. Away from l " +
    "the symbol is (a^v(b) / b^v(a))^((q - 1)/l). Unless you give it, zeta is the field's generator if that is a root of unity, and " +
    "else a fixed choice. If the field has none, the symbol is taken at a prime of K(zeta): over Q, the one where zeta has the least residue.",
  example: "field K = Q[w]/(w^2 + w + 1)\nplaces = concat(primes_above(K, 3), primes_above(K, 7))\n" +
    "assert hilbert(w, 3 + w, 3) != 0\nassert sum([hilbert(w, 3 + w, P) for P in places]) == 0",
  run: (args) => {
    const [a, b] = [0, 1].map((i) => args.get(i, toElement));
    const { l, exponent } = hilbertSymbol(a, b, args.get(2, toPlace), args.optional(3, toElement), args.session);
    return new Residue(exponent, BigInt(l));
  },
}, {
  name: "is_local_cube",
  signatures: ["a, p"],
  help: "Whether an invertible element is a cube at every prime above p.",
  example: "assert is_local_cube(10, 3) and not is_local_cube(2, 7)",
  run: (args) => isLocalCube(args.get(0, toElement), args.get(1, toPrime), args.session),
}, {
  name: "phi",
  signatures: ["a, v", "E, a, v"],
  help:
    "The quadratic form phi_v of a class in H^1(Q, E[p]) at a prime v, by Theorem 2.1, in Z/p. The degree of the field of a tells p.",
  example: `${SET_UP}assert sum([phi(a, v) for v in obstruction_primes(a)]) == 0`,
  run: onCurve((E, args) => {
    const a = args.get(0, toClassLike);
    return new Residue(new Cohomology(E).phi(a, args.get(1, toPlace)), BigInt(torsionPrime(E, fieldOf(a))));
  }),
}, {
  name: "local_pair",
  signatures: ["a, b, v", "E, a, b, v"],
  help: "The local Tate pairing [a, b]_v = phi(ab) - phi(a) - phi(b) of two classes in H^1(Q, E[3]).",
  example: 'S = basis(selmer("681b1"))\nassert local_pair(S[1], S[2], 3) == 0',
  run: onCurve((E, args) => {
    const [a, b] = [0, 1].map((i) => args.get(i, toClassLike));
    return new Residue(new Cohomology(E).localPair(a, b, args.get(2, toPlace)));
  }),
}, {
  name: "point_class",
  signatures: ["P", "P, p"],
  help: "The image of a rational point in the p-torsion algebra modulo p-th powers; p is 3 unless given.",
  example: "curve E = 11a1\nassert phi(point_class(point(E, 5, 5), 5), 11) == 0",
  run: (args) => {
    const P = args.get(0, toPoint);
    return scalar(new Cohomology(P.curve).pointClass(P, args.optional(1, toPrime)));
  },
}, {
  name: "corestriction",
  signatures: ["w", "E, w"],
  help:
    "A class in H^1(Q, E[p]) made from any element w of the p-torsion algebra: the corestriction from L' of the sums of w along lines.",
  example: `${SET_UP}assert norm(a) != 0`,
  run: onCurve((E, args) => scalar(new Cohomology(E).corestriction(args.get(0, toElement)))),
}, {
  name: "obstruction_primes",
  signatures: ["a", "E, a"],
  help: "Primes outside which phi of a class in H^1(Q, E[p]) is zero.",
  example: `${SET_UP}assert 11 in obstruction_primes(a)`,
  run: onCurve((E, args) => new Cohomology(E).obstructionPrimes(args.get(0, toClassLike)).map(integer)),
}, {
  name: "obstruction_algebra",
  signatures: ["a", "E, a"],
  help:
    "The central simple algebra A_rho over Q of a class in H^1(Q, E[p]). Its local invariants are the values of phi.",
  example: `${SET_UP}assert local_invariant(obstruction_algebra(a), 11) == phi(a, 11)`,
  run: onCurve((E, args) => new AlgebraValue(new Cohomology(E).obstructionAlgebra(args.get(0, toClassLike)))),
}];

/** Hilbert symbols and the local pairing. */
export const TOPIC: Topic = { title: "Local symbols and obstructions", builtins: ENTRIES };
