import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { factorsMod } from "../../lib/arith/factor_finite.ts";
import { factorInteger } from "../../lib/arith/factor_integer.ts";
import { factorRational } from "../../lib/arith/factor_rational.ts";
import { Residues } from "../../lib/arith/finite_field.ts";
import { centred } from "../../lib/arith/integer.ts";
import { EuclideanRing } from "../../lib/arith/polynomial.ts";
import type { Rational } from "../../lib/arith/rational.ts";
import { sum } from "../../lib/arith/ring.ts";
import { type Element, element } from "../../lib/field/algebra.ts";
import { factorOverField } from "../../lib/field/factor.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { type NumberField, Prime, rationalOf } from "../../lib/api/field.ts";
import { sUnits } from "../../lib/api/symbols.ts";
import { toText } from "./general.ts";
import { within } from "../limits.ts";
import { evaluatePolynomial, valueRing } from "../operators.ts";
import type { Session } from "../session.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Poly, toPoly } from "../values/polynomial.ts";
import {
  FieldValue,
  integer,
  PrimeValue,
  RATIONALS,
  Scalar,
  scalar,
  toElement,
  toField,
  toInteger,
  toPlace,
  toPrime,
} from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";

/** The monic irreducible factors of the first argument, over the field that is the second or over its own. */
function factorsOf(args: Arguments): { field: NumberField; variable: string; factors: [readonly Element[], number][] } {
  const f = args.get(0, toPoly);
  const field = args.optional(1, toField) ?? f.field;
  const coefficients = args.get(0, () => f.coefficients(field));
  const [variable] = f.variables;
  within("factorDegree", f.degree * field.degree);
  field.requireField();
  if (field !== RATIONALS) return { field, variable, factors: factorOverField(field.algebra, coefficients, args.ctx) };
  const factors = factorRational(coefficients.map((c) => rationalOf(field.wrap(c))), args.ctx);
  return { field, variable, factors: factors.map(([g, k]) => [g.map((c) => field.algebra.fromRational(c)), k]) };
}

function factorModulo(f: Poly, p: bigint, session: Session): Value {
  within("factorDegree", f.degree);
  const ring = new EuclideanRing(new Residues(p));
  const reduced = ring.fromIntegers(
    f.coefficients().map((c) => toInteger(scalar(f.field.wrap(c)), "integer coefficients")),
  );
  if (reduced.length === 0) throw new InputError(`the polynomial is 0 modulo ${p}`);
  return ring.withMultiplicities(reduced, factorsMod(reduced, p, session.ctx))
    .map(([g, k]) => [Poly.univariate(RATIONALS, g.map((c) => element([centred(c, p)])), f.variables[0]), integer(k)]);
}

/** The factorisation of a non-zero rational, as pairs [prime, exponent], after [-1, 1] if it is negative. */
function factorNumber({ num, den }: Rational, ctx: Context): Value {
  const pairs = [...factorInteger(num, ctx), ...factorInteger(den, ctx).map(([p, k]) => [p, -k] as const)];
  pairs.sort(([p], [q]) => p < q ? -1 : 1);
  return [...num < 0n ? [[-1n, 1] as const] : [], ...pairs].map((pair) => pair.map(integer));
}

function factorScalar(value: Value, session: Session): Value {
  const a = toElement(value);
  if (a.field === RATIONALS) return factorNumber(rationalOf(a), session.ctx);
  return a.factor().map(([prime, exponent]) => [new PrimeValue(prime), integer(exponent)]);
}

const ENTRIES: readonly Builtin[] = [{
  name: "variable",
  signatures: ["name"],
  help: "A new indeterminate. Without it there are x, y and z.",
  example: 'w = variable("w")\nassert (w + x)(w - x) == w^2 - x^2',
  run: (args) => {
    const name = args.get(0, toText);
    if (!/^\p{L}[\p{L}\d_]*$/u.test(name)) {
      throw new InputError("the name of a variable is a letter followed by letters and digits");
    }
    return Poly.variable(name);
  },
}, {
  name: "degree",
  signatures: ["f", "K"],
  help: "The total degree of a polynomial, or the degree of a field.",
  example: "assert degree(x^2 y + 1) == 3",
  run: (args) => {
    const [first] = args.values;
    if (first instanceof FieldValue) return integer(first.typed.degree);
    return integer(first instanceof Scalar ? 0 : args.get(0, toPoly).degree);
  },
}, {
  name: "coefficients",
  signatures: ["f"],
  help:
    "The coefficients of a polynomial in one variable or of a field element, from the constant term up. For a cubic form, " +
    "those of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.",
  example: "assert coefficients(x^2 - 3) == [-3, 0, 1]",
  run: (args) =>
    args.get(0, (value) => {
      if (value instanceof Scalar) return value.typed.coefficients().map(scalar);
      const f = toPoly(value);
      const isCubic = f.degree === 3 && f.isHomogeneous && f.variables.every((name) => XYZ.includes(name));
      if (isCubic && f.variables.length > 1) return f.formIn(XYZ).map(scalar);
      return f.coefficients().map((c) => scalar(f.field.wrap(c)));
    }),
}, {
  name: "evaluate",
  signatures: ["f, point"],
  help:
    "A polynomial at a value, or at a list of values for x, y, z. With two or more values, f(1, 2, 3) does the same.",
  example: "assert evaluate(x^2 + 1, 3) == 10 and evaluate(x y + z, [2, 3, 4]) == 10",
  run: (args) =>
    evaluatePolynomial(args.get(0, toPoly), isList(args.values[1]) ? args.values[1] : [args.values[1]], args.session),
}, {
  name: "factor",
  signatures: ["a", "f, K", "f, p"],
  help:
    "Pairs [factor, exponent]: the primes of a rational number, the prime ideals of a field element, or the monic " +
    "irreducible factors of a polynomial in one variable, over its own field, over K or modulo p.",
  example:
    "assert factor(17127) == [[3, 2], [11, 1], [173, 1]]\nfield K = Q[i]/(i^2 + 1)\nassert len(factor(x^2 + 1, K)) == 2",
  run: (args) => {
    const [a, second] = args.values;
    if (a instanceof Scalar && !args.has(1)) return args.get(0, factorScalar);
    if (second instanceof Scalar) return factorModulo(args.get(0, toPoly), args.get(1, toPrime), args.session);
    const { field, variable, factors } = factorsOf(args);
    return factors.map(([g, k]) => [Poly.univariate(field, g, variable), integer(k)]);
  },
}, {
  name: "roots",
  signatures: ["f", "f, K"],
  help: "The distinct roots of a polynomial in its own field, or in K.",
  example: "assert sort(roots(2x^2 - x - 1)) == [-1/2, 1]",
  run: (args) => {
    const { field, factors } = factorsOf(args);
    return factors.flatMap(([g]) => g.length === 2 ? [scalar(field.wrap(g[0]).neg())] : []);
  },
}, {
  name: "generator",
  signatures: ["K"],
  help: "The class of the variable in K = Q[t]/(f).",
  example: "field K = Q[a]/(a^3 - 2)\nassert generator(K)^3 == 2",
  run: (args) => scalar(args.get(0, toField).generator),
}, {
  name: "norm",
  signatures: ["a"],
  help: "The norm to Q of a field element, or the norm of a prime ideal.",
  example: "field K = Q[a]/(a^3 - 2)\nassert norm(1 + a) == 3",
  run: (args) => args.get(0, (a) => a instanceof PrimeValue ? integer(a.typed.norm) : scalar(toElement(a).norm())),
}, {
  name: "trace",
  signatures: ["a"],
  help: "The trace to Q of a field element, or the trace of a matrix.",
  example: "field K = Q[a]/(a^3 - 2)\nassert trace(1 + a) == 3",
  run: (args) =>
    args.get(0, (a, session) => {
      if (!(a instanceof MatrixValue)) return scalar(toElement(a).trace());
      return sum(valueRing(session), a.square().rows.map((row, i) => row[i]));
    }),
}, {
  name: "charpoly",
  signatures: ["a"],
  help: "The characteristic polynomial over Q of a field element, in x.",
  example: "field K = Q[a]/(a^3 - 2)\nassert charpoly(a^2) == x^3 - 4",
  run: (args) => Poly.inX(args.get(0, toElement).charpoly()),
}, {
  name: "is_square",
  signatures: ["a"],
  help: "Whether a number, or an element of a field or etale algebra, is a square there.",
  example: "field K = Q[a]/(a^2 - 5)\nassert is_square(9/4) and not is_square(5) and is_square(a^2)",
  run: (args) => args.get(0, toElement).isSquare(),
}, {
  name: "is_cube",
  signatures: ["a"],
  help: "Whether a number, or an element of a field or etale algebra, is a cube there.",
  example: "field K = Q[a]/(a^2 - 5)\nassert is_cube(2 + a) and not is_cube(a + 1)",
  run: (args) => args.get(0, toElement).isCube(),
}, {
  name: "cube_root",
  signatures: ["a"],
  help: "A cube root of an element of a field.",
  example: "field K = Q[a]/(a^2 - 5)\nassert cube_root(2 + a) == (1 + a)/2",
  run: (args) =>
    args.get(0, (value) => {
      const a = toElement(value);
      const root = a.cubeRoot();
      if (!root) throw new InputError(`${args.text(0)} is not a cube in ${a.field}`);
      return scalar(root);
    }),
}, {
  name: "integral_basis",
  signatures: ["K"],
  help: "An LLL-reduced basis of the ring of integers of a field.",
  example: "field K = Q[a]/(a^2 - 5)\nassert any([trace(b) % 2 == 1 for b in integral_basis(K)])",
  run: (args) => args.get(0, toField).integralBasis().map(scalar),
}, {
  name: "primes_above",
  signatures: ["K, p"],
  help: "The prime ideals of a field above p, by increasing norm.",
  example: "field K = Q[a]/(a^3 - 2)\nassert [norm(P) for P in primes_above(K, 5)] == [5, 25]",
  run: (args) => args.get(0, toField).primesAbove(args.get(1, toPrime)).map((prime) => new PrimeValue(prime)),
}, {
  name: "prime",
  signatures: ["K, p, a"],
  help: "The one prime ideal of a field that contains both p and a.",
  example: "field K = Q[i]/(i^2 + 1)\nassert valuation(25, prime(K, 5, 2 + i)) == 2",
  run: (args) => {
    const a = args.get(2, toElement);
    const primes = args.get(0, toField).primesAbove(args.get(1, toPrime)).filter((prime) => prime.valuation(a) > 0);
    if (primes.length !== 1) {
      throw new InputError(`${primes.length} prime ideals contain both ${args.text(1)} and ${args.text(2)}`);
    }
    return new PrimeValue(primes[0]);
  },
}, {
  name: "valuation",
  signatures: ["a, P"],
  help: "The valuation of a non-zero number or field element at a prime.",
  example: "assert valuation(5/18, 3) == -2",
  run: (args) => {
    const a = args.get(0, toElement);
    const at = args.get(1, toPlace);
    if (a.isZero()) throw new InputError("0 has no finite valuation");
    return integer((at instanceof Prime ? at : Prime.of(at, a.field)).valuation(a));
  },
}, {
  name: "s_units",
  signatures: ["K, primes", "K, primes, p"],
  help: "A basis of K(S, p): the elements modulo p-th powers whose valuations are multiples of p away from the given " +
    "prime numbers; p is 3 unless given. That it is complete may rest on GRH.",
  example: "field K = Q[a]/(a^2 + 23)\nassert len(s_units(K, [])) == 1",
  run: (args) => {
    const primes = args.get(1, (list, session) => itemsOf(list, session).map(toPrime));
    return sUnits(args.get(0, toField), primes, args.optional(2, toPrime), args.session).map(scalar);
  },
}];

/** Polynomials and number fields. */
export const TOPIC: Topic = { title: "Polynomials and fields", builtins: ENTRIES };
