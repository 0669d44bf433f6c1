import { CasselsTatePairing, checkedMethod } from "../../lib/api/pairing.ts";
import { localSum, onCurve } from "./on_curve.ts";
import { cubicValue, toCubic } from "../values/curve.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { Residue } from "../values/residue.ts";
import { integer, scalar, toElements, toField, toPlace, toPrime } from "../values/scalar.ts";
import { toClassLike } from "../values/selmer.ts";

const SET_UP = 'S = basis(selmer("681b1"))\nC = covering(S[1])\nf = pairing_form(C)\n';

const ENTRIES: readonly Builtin[] = [{
  name: "pairing_form",
  signatures: ["C", "C, method", "C, L", "C, L, method"],
  help:
    "A cubic form f over the 3-torsion algebra, or over your own field L, with the divisor of f_T on an everywhere locally " +
    'soluble cubic and the scaling of Lemma 1.2. The method is "flex" or "algebra".',
  example: `${SET_UP}assert pair(C, f, S[2]) == pair(S[1], S[2])`,
  run: onCurve((E, args) => {
    const last = args.values.length - 1;
    const namesMethod = last === 2 || typeof args.values[last] === "string";
    const method = namesMethod ? args.get(last, checkedMethod) : undefined;
    const field = last > (namesMethod ? 1 : 0) ? args.get(1, toField) : undefined;
    return cubicValue(new CasselsTatePairing(E).form(args.get(0, toCubic), field, method));
  }),
}, {
  name: "contributing_primes",
  signatures: ["C, f"],
  help:
    "Checks the divisor and the scaling of f, and lists the primes that can contribute to a pairing: among 3, the bad " +
    "primes and those where f vanishes on C, the ones where H^1(Q_p, E[3]) is not zero.",
  example: `${SET_UP}assert 3 in contributing_primes(C, f)`,
  run: onCurve((E, args) => localSum(E, args).contributingPrimes().map(integer)),
}, {
  name: "local_terms",
  signatures: ["C, f, b"],
  help: "The pairs [p, term] whose terms add up to pair(C, f, b).",
  example: `${SET_UP}assert sum([t[2] for t in local_terms(C, f, S[2])]) == pair(S[1], S[2])`,
  run: onCurve((E, args) =>
    localSum(E, args).terms(args.get(2, toClassLike)).map(([p, term]) => [integer(p), new Residue(term)])
  ),
}, {
  name: "local_term",
  signatures: ["C, f, b, p, P"],
  help: "The term [f(P), b]_p at the point over Q_p that the integers P approximate. Hensel's lemma must apply to P.",
  example: `${SET_UP}assert local_term(C, f, S[2], 3, local_point(C, 3, 1)) == local_terms(C, f, S[2])[1][2]`,
  run: onCurve((E, args) =>
    new Residue(localSum(E, args).term(args.get(2, toClassLike), args.get(3, toPrime), args.get(4, toElements)))
  ),
}, {
  name: "local_value",
  signatures: ["C, f, p"],
  help: "A field element with the class modulo cubes at p of f(P), for a random point P of C over Q_p.",
  example: `${SET_UP}assert norm(local_value(C, f, 227)) != 0`,
  run: onCurve((E, args) => scalar(localSum(E, args).localValue(args.get(2, toPlace)))),
}];

/** The forms f, and the terms of the sum. */
export const TOPIC: Topic = { title: "The forms f", builtins: ENTRIES };
