// What Magma means by the names that define fields and curves.

import { primeDivisors } from "../../lib/arith/factor_integer.ts";
import { product, valuation } from "../../lib/arith/integer.ts";
import { rational } from "../../lib/arith/rational.ts";
import { InputError } from "../../lib/errors.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { cyclotomicPolynomial, polynomialWith, USUAL_GENERATOR } from "../input/named_fields.ts";
import { Poly } from "../values/polynomial.ts";
import { FieldValue, integer, scalar, toElement, toInteger } from "../values/scalar.ts";
import { expected, type Value } from "../values/value.ts";
import {
  BASE_CHANGE,
  type Call,
  curveFrom,
  type Operation,
  RATIONAL_FIELD,
  RingValue,
  SETTING,
  type System,
  toList,
} from "./values.ts";

/** The curve y^2 + h(x) y = f(x), for a monic cubic f. */
function curveOfPolynomials(f: Poly, h: Value): Value {
  const coefficientsOf = (g: Value): Value[] =>
    g instanceof Poly ? g.coefficients().map((c) => scalar(g.field.wrap(c))) : [g];
  const [a6, a4, a2] = coefficientsOf(f);
  const [a3, a1 = integer(0), ...higher] = coefficientsOf(h);
  if (f.degree !== 3 || !f.field.wrap(f.coefficients()[3]).equals(1) || higher.length > 0) {
    throw new InputError("EllipticCurve(f, h) needs a monic cubic f, and an h of degree at most 1");
  }
  return curveFrom([a1, a2, a3, a4, a6]);
}

function ellipticCurve({ args: [model, h] }: Call): Value {
  if (model instanceof Poly && model.variables.length === 1) return curveOfPolynomials(model, h ?? integer(0));
  if (h !== undefined) throw expected("a polynomial in one variable", model);
  return curveFrom(model);
}

/** The generator of QuadraticField(m) is the square root of the squarefree part of m. */
function quadraticField({ args, generators: [name = USUAL_GENERATOR], fields }: Call): Value {
  const m = toInteger(args[0]);
  if (m === 0n) throw new InputError("there is no quadratic field of 0");
  const odd = primeDivisors(m, fields.session.ctx).filter((p) => valuation(m, p) % 2 === 1);
  return new FieldValue(fields.quadratic(rational(m < 0n ? -product(odd) : product(odd)), name));
}

function polynomialRing({ args, generators, ring }: Call): Value {
  const count = args.length > 1 ? Number(toInteger(args[1])) : 1;
  return new RingValue(ring(0), generators.length > 0 ? generators : XYZ.slice(0, count));
}

/** Polynomial([...]) and Polynomial(K, [...]) start with the constant term. */
function polynomial({ args, fields, ring }: Call): Value {
  const coefficients = toList(args.at(-1)!);
  return polynomialWith(coefficients.map((c) => args.length === 2 ? fields.coerce(c, ring(0)) : toElement(c)), "x");
}

const RATIONALS_CALL: Operation = { arity: [0, 0], run: () => RATIONAL_FIELD };

/** Magma. */
export const MAGMA: System = {
  name: "Magma",
  firstIndex: 1,
  functions: {
    EllipticCurve: { arity: [1, 2], run: ellipticCurve },
    BaseChange: BASE_CHANGE,
    BaseExtend: BASE_CHANGE,
    ChangeRing: BASE_CHANGE,
    NumberField: {
      arity: [1, 1],
      run: ({ args, generators, fields }) => new FieldValue(fields.ofPolynomial(args[0], generators[0])),
    },
    ext: {
      arity: [2, 2],
      run: ({ args, generators, fields, ring }) => new FieldValue(fields.ofPolynomial(args[1], generators[0], ring(0))),
    },
    QuadraticField: { arity: [1, 1], run: quadraticField },
    CyclotomicField: {
      arity: [1, 1],
      run({ args, generators, fields }): Value {
        const n = toInteger(args[0]);
        return new FieldValue(fields.ofPolynomial(cyclotomicPolynomial(n, generators[0] ?? `zeta${n}`)));
      },
    },
    CyclotomicPolynomial: { arity: [1, 1], run: ({ args }) => cyclotomicPolynomial(toInteger(args[0]), "x") },
    PolynomialRing: { arity: [1, 2], run: polynomialRing },
    Polynomial: { arity: [1, 2], run: polynomial },
    Rationals: RATIONALS_CALL,
    RationalField: RATIONALS_CALL,
    RationalsAsNumberField: RATIONALS_CALL,
    Integers: RATIONALS_CALL,
    IntegerRing: RATIONALS_CALL,
    SetClassGroupBounds: SETTING,
    SetVerbose: SETTING,
    SetSeed: SETTING,
  },
  methods: {},
  constants: {},
};
