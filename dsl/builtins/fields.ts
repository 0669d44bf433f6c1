import { InputError } from "../../lib/errors.ts";
import { factorsMod } from "../../lib/arith/factor_finite.ts";
import { primeDivisors } from "../../lib/arith/factor_integer.ts";
import { factorRational } from "../../lib/arith/factor_rational.ts";
import { Residues } from "../../lib/arith/finite_field.ts";
import { centred, sortedSet } from "../../lib/arith/integer.ts";
import { EuclideanRing } from "../../lib/arith/polynomial.ts";
import { sum, ZZ } from "../../lib/arith/ring.ts";
import { identity } from "../../lib/linear/matrix.ts";
import { type Element, element } from "../../lib/field/algebra.ts";
import { factorOverField, kthRoots } from "../../lib/field/factor.ts";
import { expand } from "../../lib/units/expand.ts";
import { SUnits } from "../../lib/units/s_units.ts";
import { factorNumber, toText } from "./general.ts";
import { within } from "../limits.ts";
import { evaluatePolynomial, valueRing } from "../operators.ts";
import type { Session } from "../session.ts";
import { components, maximal, PrimeValue, requireField, toPrime, toPrimeIdeal } from "../values/field_data.ts";
import type { Arguments, Builtin } from "../values/function.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Poly, toPoly } from "../values/polynomial.ts";
import {
  fraction,
  integer,
  RATIONALS,
  Scalar,
  toField,
  toInteger,
  toRational,
  toScalar,
  UserField,
} from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";

/** The monic irreducible factors of the first argument, over the field that is the second or over its own. */
function factorsOf(args: Arguments): { field: UserField; variable: string; factors: [readonly Element[], number][] } {
  const f = args.get(0, toPoly);
  const field = args.has(1) ? args.get(1, toField) : f.field;
  const coefficients = args.get(0, () => f.coefficients(field));
  within("factorDegree", f.degree * field.algebra.degree);
  requireField(field, args.session);
  const factors = field !== RATIONALS ? factorOverField(field.algebra, coefficients, args.ctx) : factorRational(
    coefficients.map((c) => toRational(field.wrap(c))),
    args.ctx,
  ).map(([g, k]): [Element[], number] => [g.map((c) => field.algebra.fromRational(c)), k]);
  return { field, variable: f.variables[0], factors };
}

function factorModulo(f: Poly, p: bigint, session: Session): Value {
  within("factorDegree", f.degree);
  const ring = new EuclideanRing(new Residues(p));
  const reduced = ring.fromIntegers(f.coefficients().map((c) => toInteger(f.field.wrap(c), "integer coefficients")));
  if (reduced.length === 0) throw new InputError(`the polynomial is 0 modulo ${p}`);
  return ring.withMultiplicities(reduced, factorsMod(reduced, p, session.ctx))
    .map(([g, k]) => [Poly.univariate(RATIONALS, g.map((c) => element([centred(c, p)])), f.variables[0]), integer(k)]);
}

function factorElement(a: Scalar, session: Session): Value {
  const { field, to } = maximal(a.field, session);
  const { num, den } = to(a.value);
  return primeDivisors(field.order.norm(num) * den, session.ctx).flatMap((p) => field.primesAbove(p, session.ctx))
    .flatMap((prime) =>
      prime.valuation(num, den) === 0 ? [] : [[new PrimeValue(a.field, prime), integer(prime.valuation(num, den))]]
    );
}

/** Polynomials and number fields. */
export const FIELDS: readonly Builtin[] = [{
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
  run: (args) =>
    args.get(
      0,
      (value) =>
        integer(value instanceof UserField ? value.algebra.degree : value instanceof Scalar ? 0 : toPoly(value).degree),
    ),
}, {
  name: "coefficients",
  signatures: ["f"],
  help:
    "The coefficients of a polynomial in one variable or of a field element, from the constant term up. For a cubic form, " +
    "those of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.",
  example: "assert coefficients(x^2 - 3) == [-3, 0, 1]",
  run: (args) =>
    args.get(0, (value) => {
      if (value instanceof Scalar) return value.field.algebra.toPolynomial(value.value).map(fraction);
      const f = toPoly(value);
      return ((f.variables.length > 1 ? f.cubicForm() : undefined) ?? f.coefficients()).map((c) => f.field.wrap(c));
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
    if (a instanceof Scalar && !args.has(1)) {
      return args.get(0, (_, session) => a.field === RATIONALS ? factorNumber(a, session) : factorElement(a, session));
    }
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
    return factors.flatMap(([g]) => g.length === 2 ? [field.wrap(field.algebra.neg(g[0]))] : []);
  },
}, {
  name: "generator",
  signatures: ["K"],
  help: "The class of the variable in K = Q[t]/(f).",
  example: "field K = Q[a]/(a^3 - 2)\nassert generator(K)^3 == 2",
  run: (args) => {
    const field = args.get(0, toField);
    return field.wrap(field.algebra.generator);
  },
}, {
  name: "norm",
  signatures: ["a"],
  help: "The norm to Q of a field element, or the norm of a prime ideal.",
  example: "field K = Q[a]/(a^3 - 2)\nassert norm(1 + a) == 3",
  run: (args) =>
    args.get(
      0,
      (a) =>
        a instanceof PrimeValue ? integer(a.ideal.norm) : fraction(toScalar(a).field.algebra.norm(toScalar(a).value)),
    ),
}, {
  name: "trace",
  signatures: ["a"],
  help: "The trace to Q of a field element, or the trace of a matrix.",
  example: "field K = Q[a]/(a^3 - 2)\nassert trace(1 + a) == 3",
  run: (args) =>
    args.get(
      0,
      (a, session) =>
        a instanceof MatrixValue
          ? sum(valueRing(session), a.square().rows.map((row, i) => row[i]))
          : fraction(toScalar(a).field.algebra.trace(toScalar(a).value)),
    ),
}, {
  name: "charpoly",
  signatures: ["a"],
  help: "The characteristic polynomial over Q of a field element, in x.",
  example: "field K = Q[a]/(a^3 - 2)\nassert charpoly(a^2) == x^3 - 4",
  run: (args) => {
    const { field, value } = args.get(0, toScalar);
    return Poly.univariate(RATIONALS, field.algebra.charpoly(value).map((c) => fraction(c).value), "x");
  },
}, {
  name: "is_cube",
  signatures: ["a"],
  help: "Whether a number, or an element of a field or etale algebra, is a cube there.",
  example: "field K = Q[a]/(a^2 - 5)\nassert is_cube(2 + a) and not is_cube(a + 1)",
  run: (args) => {
    const { field, value } = args.get(0, toScalar);
    return components(field, args.session).every(({ algebra, project }) =>
      kthRoots(algebra, project(value), 3, args.ctx).length > 0
    );
  },
}, {
  name: "cube_root",
  signatures: ["a"],
  help: "A cube root of an element of a field.",
  example: "field K = Q[a]/(a^2 - 5)\nassert cube_root(2 + a) == (1 + a)/2",
  run: (args) =>
    args.get(0, (a, session) => {
      const { field, value } = toScalar(a);
      requireField(field, session);
      const [root] = kthRoots(field.algebra, value, 3, args.ctx);
      if (!root) throw new InputError(`${args.text(0)} is not a cube in ${field.show()}`);
      return field.wrap(root);
    }),
}, {
  name: "integral_basis",
  signatures: ["K"],
  help: "An LLL-reduced basis of the ring of integers of a field.",
  example: "field K = Q[a]/(a^2 - 5)\nassert any([trace(b) % 2 == 1 for b in integral_basis(K)])",
  run: (args) => {
    const user = args.get(0, toField);
    const { field, from } = args.get(0, (_, session) => maximal(user, session));
    return identity(ZZ, field.degree).map((e) => user.wrap(from(element(e))));
  },
}, {
  name: "primes_above",
  signatures: ["K, p"],
  help: "The prime ideals of a field above p, by increasing norm.",
  example: "field K = Q[a]/(a^3 - 2)\nassert [norm(P) for P in primes_above(K, 5)] == [5, 25]",
  run: (args) => {
    const user = args.get(0, toField);
    return maximal(user, args.session).field.primesAbove(args.get(1, toPrime), args.ctx).map((prime) =>
      new PrimeValue(user, prime)
    );
  },
}, {
  name: "prime",
  signatures: ["K, p, a"],
  help: "The one prime ideal of a field that contains both p and a.",
  example: "field K = Q[i]/(i^2 + 1)\nassert valuation(25, prime(K, 5, 2 + i)) == 2",
  run: (args) => {
    const user = args.get(0, toField);
    const { field, to } = maximal(user, args.session);
    const { num, den } = to(args.get(2, (a) => user.coerce(a)));
    const primes = field.primesAbove(args.get(1, toPrime), args.ctx).filter((prime) => prime.valuation(num, den) > 0);
    if (primes.length !== 1) {
      throw new InputError(`${primes.length} prime ideals contain both ${args.text(1)} and ${args.text(2)}`);
    }
    return new PrimeValue(user, primes[0]);
  },
}, {
  name: "valuation",
  signatures: ["a, P"],
  help: "The valuation of a non-zero number or field element at a prime.",
  example: "assert valuation(5/18, 3) == -2",
  run: (args) => {
    const P = args.values[1];
    const user = P instanceof PrimeValue ? P.field : args.get(0, toScalar).field;
    const { num, den } = maximal(user, args.session).to(args.get(0, (a) => user.coerce(a)));
    if (num.every((c) => c === 0n)) throw new InputError("0 has no finite valuation");
    return integer(args.get(1, (value, session) => toPrimeIdeal(value, user, session)).valuation(num, den));
  },
}, {
  name: "s_units",
  signatures: ["K, primes"],
  help: "A basis of K(S, 3): the elements modulo cubes whose valuations are multiples of 3 away from the given prime " +
    "numbers. That it is complete may rest on GRH.",
  example: "field K = Q[a]/(a^2 + 23)\nassert len(s_units(K, [])) == 1",
  run: (args) => {
    const user = args.get(0, toField);
    const { field, from } = maximal(user, args.session);
    const units = new SUnits(
      field,
      3,
      sortedSet(args.get(1, (list, session) => itemsOf(list, session).map(toPrime))),
      true,
      args.ctx,
    );

    return units.generators.map(({ exponents }) =>
      user.wrap(from(element(expand(units, exponents, args.ctx).entries[0])))
    );
  },
}];
