// What Sage means by the names that define fields and curves.

import type { NumberField } from "../../lib/api/field.ts";
import { InputError } from "../../lib/errors.ts";
import { cyclotomicPolynomial, type NamedFields, USUAL_GENERATOR } from "../input/named_fields.ts";
import { Poly } from "../values/polynomial.ts";
import { FieldValue, RATIONALS, Scalar, toInteger, toRational } from "../values/scalar.ts";
import { expected, isList, type Value } from "../values/value.ts";
import {
  BASE_CHANGE,
  type Call,
  curveFrom,
  generatorsOf,
  imaginaryUnit,
  type Operation,
  RATIONAL_FIELD,
  RingValue,
  SQUARE_ROOT,
  type System,
} from "./values.ts";

/** The names in a string such as "x, y", or in a list of strings. */
export function namesIn(value: Value): string[] {
  if (isList(value)) return value.flatMap(namesIn);
  const names = typeof value === "string" ? value.split(/[\s,]+/).filter((name) => name !== "") : [];
  if (names.length > 0 && names.every((name) => /^\p{L}\w*$/u.test(name))) return names;
  throw expected("a name in quotation marks", value);
}

/** The names of the generators. Those of K.<a> = ... come before any in argument i. */
function namesOf({ generators, args }: Call, i: number): readonly string[] {
  return generators.length > 0 || i >= args.length ? generators : namesIn(args[i]);
}

const ELLIPTIC_CURVE: Operation = {
  arity: [1, 2],
  run({ args, ring }): Value {
    const model = args.at(-1)!;
    // A conductor alone stands for the first curve of its first class.
    const isConductor = typeof model === "string" && /^\d+$/.test(model);
    return curveFrom(isConductor ? `${model}a` : model, args.length === 2 ? ring(0) : undefined);
  },
};

/** var("x, y") defines the variables, and gives them. */
function declareVariables({ args, scope }: Call): Value {
  const names = args.flatMap(namesIn);
  for (const name of names) scope.set(name, Poly.variable(name));
  return names.length === 1 ? Poly.variable(names[0]) : names.map((name) => Poly.variable(name));
}

function polynomialRing(call: Call): RingValue {
  const countsVariables = call.args[1] instanceof Scalar;
  const names = namesOf(call, countsVariables ? 2 : 1);
  return new RingValue(call.ring(0), names.length > 0 ? names : ["x"]);
}

/** Sage's K[], K["t"] and QQ[sqrt(2)]. */
export function adjoined(
  base: NumberField,
  items: readonly Value[],
  generators: readonly string[],
  fields: NamedFields,
): Value {
  const [first] = items;
  if (!(first instanceof Scalar)) return new RingValue(base, generators.length > 0 ? generators : namesIn(items));
  if (items.length > 1 || base !== RATIONALS || !first.typed.equals(first.field.generator)) {
    throw new InputError("only one square root can be adjoined to QQ in this way: use NumberField");
  }
  if (generators.length > 0) fields.names.set(generators[0], first.typed);
  return new FieldValue(first.field);
}

/** Sage. */
export const SAGE: System = {
  name: "Sage",
  firstIndex: 0,
  functions: {
    EllipticCurve: ELLIPTIC_CURVE,
    mwrank_EllipticCurve: ELLIPTIC_CURVE,
    NumberField: {
      arity: [1, 2],
      run: (call) => new FieldValue(call.fields.ofPolynomial(call.args[0], namesOf(call, 1)[0])),
    },
    // The generator is the square root of the argument as it stands.
    QuadraticField: {
      arity: [1, 2],
      run: (call) =>
        new FieldValue(call.fields.quadratic(toRational(call.args[0]), namesOf(call, 1)[0] ?? USUAL_GENERATOR)),
    },
    CyclotomicField: {
      arity: [1, 2],
      run(call): Value {
        const n = toInteger(call.args[0]);
        const [name = `zeta${n}`] = namesOf(call, 1);
        return new FieldValue(call.fields.ofPolynomial(cyclotomicPolynomial(n, name)));
      },
    },
    cyclotomic_polynomial: {
      arity: [1, 2],
      run: (call) => cyclotomicPolynomial(toInteger(call.args[0]), namesOf(call, 1)[0] ?? "x"),
    },
    PolynomialRing: { arity: [1, 3], run: polynomialRing },
    polygen: { arity: [1, 2], run: (call) => polynomialRing(call).generators[0] },
    var: { arity: [1, 3], run: declareVariables },
    sqrt: SQUARE_ROOT,
    Rationals: { arity: [0, 0], run: () => RATIONAL_FIELD },
    RationalField: { arity: [0, 0], run: () => RATIONAL_FIELD },
    Integers: { arity: [0, 0], run: () => RATIONAL_FIELD },
    IntegerRing: { arity: [0, 0], run: () => RATIONAL_FIELD },
  },
  methods: {
    change_ring: BASE_CHANGE,
    base_extend: BASE_CHANGE,
    extension: {
      arity: [2, 3],
      run: (call) => new FieldValue(call.fields.ofPolynomial(call.args[1], namesOf(call, 2)[0], call.ring(0))),
    },
    gen: { arity: [1, 1], run: ({ args }) => generatorsOf(args[0])[0] },
    gens: { arity: [1, 1], run: ({ args }) => generatorsOf(args[0]) },
  },
  constants: { QQ: () => RATIONAL_FIELD, ZZ: () => RATIONAL_FIELD, i: imaginaryUnit, I: imaginaryUnit },
};
