// What PARI/GP means by the names that define fields and curves.

import { mod } from "../../lib/arith/integer.ts";
import { InputError } from "../../lib/errors.ts";
import { ForeignBaseRing } from "../input/base_ring.ts";
import { cyclotomicPolynomial, polynomialWith } from "../input/named_fields.ts";
import { Poly } from "../values/polynomial.ts";
import { FieldValue, RATIONALS, Scalar, scalar, toElement, toInteger } from "../values/scalar.ts";
import { expected, isList, type Value } from "../values/value.ts";
import {
  type Call,
  curveFrom,
  imaginaryUnit,
  type Operation,
  SETTING,
  SQUARE_ROOT,
  type System,
  toList,
} from "./values.ts";

/** The variable that an optional argument names. */
function letterOf(value: Value | undefined, usual = "x"): string {
  if (value === undefined) return usual;
  if (value instanceof Poly && value.degree === 1 && value.terms.length === 1) return value.variables[0];
  throw expected("a variable", value);
}

/** Vec(v): a list as it is, or the coefficients of a polynomial from the leading one down. */
function vectorOf(value: Value): readonly Value[] {
  return value instanceof Poly ? value.coefficients().map((c) => scalar(value.field.wrap(c))).reverse() : toList(value);
}

/** Mod(f, g), for a polynomial g. */
function residue({ args: [value, modulus], fields }: Call): Value {
  if (!(modulus instanceof Poly)) throw new ForeignBaseRing("a ring of residues");
  const field = fields.ofPolynomial(modulus);
  const reduced = (item: Value): Value => isList(item) ? item.map(reduced) : scalar(fields.coerce(item, field));
  return reduced(value);
}

/** The polynomial of the generator of the quadratic order with a given discriminant. */
function quadraticPolynomial(discriminant: Value, letter: string): Value {
  const D = toInteger(discriminant);
  const trace = mod(D, 4n);
  if (trace > 1n) throw new InputError(`${D} is not a discriminant: it is not 0 or 1 modulo 4`);
  return polynomialWith([(trace - D) / 4n, -trace, 1n].map((c) => RATIONALS.element(c)), letter);
}

/** The second argument of ellinit is a field, or 1 for Q. */
function ellinit({ args, ring }: Call): Value {
  const isOverQ = args.length === 1 || (args[1] instanceof Scalar && args[1].typed.equals(1));
  return curveFrom(args[0], isOverQ ? undefined : ring(1));
}

const NFINIT: Operation = {
  arity: [1, 2],
  run: ({ args: [given], fields }) => given instanceof FieldValue ? given : new FieldValue(fields.ofPolynomial(given)),
};

/** PARI/GP. */
export const GP: System = {
  name: "PARI/GP",
  firstIndex: 1,
  functions: {
    ellinit: { arity: [1, 2], run: ellinit },
    // A flag makes nfinit choose another polynomial.
    nfinit: { ...NFINIT, arity: [1, 1] },
    bnfinit: NFINIT,
    Mod: { arity: [2, 2], run: residue },
    // Pol starts with the leading coefficient, and Polrev with the constant term.
    Pol: {
      arity: [1, 2],
      run: ({ args }) => polynomialWith(toList(args[0]).map(toElement).reverse(), letterOf(args[1])),
    },
    Polrev: { arity: [1, 2], run: ({ args }) => polynomialWith(toList(args[0]).map(toElement), letterOf(args[1])) },
    Vec: { arity: [1, 1], run: ({ args }) => vectorOf(args[0]) },
    Vecrev: { arity: [1, 1], run: ({ args }) => vectorOf(args[0]).toReversed() },
    polcyclo: { arity: [1, 2], run: ({ args }) => cyclotomicPolynomial(toInteger(args[0]), letterOf(args[1])) },
    quadpoly: { arity: [1, 2], run: ({ args }) => quadraticPolynomial(args[0], letterOf(args[1])) },
    quadgen: {
      arity: [1, 2],
      run: ({ args, fields }) =>
        scalar(fields.ofPolynomial(quadraticPolynomial(args[0], letterOf(args[1], "w"))).generator),
    },
    sqrt: SQUARE_ROOT,
    setrand: SETTING,
  },
  methods: {},
  constants: { I: imaginaryUnit },
};
