import { InputError } from "../../lib/errors.ts";
import { minimumBy, tabulate } from "../../lib/arith/list.ts";
import { equal, power } from "../../lib/arith/ring.ts";
import { primesUpTo } from "../../lib/arith/small.ts";
import { type Element, element } from "../../lib/field/algebra.ts";
import { rootsInField } from "../../lib/field/factor.ts";
import { GrowingOrder } from "../../lib/field/maximal_order.ts";
import { decompose } from "../../lib/field/prime_ideal.ts";
import { LocalClasses } from "../../lib/local/classes.ts";
import { CyclotomicExtension, HilbertSymbol } from "../../lib/local/hilbert.ts";
import { corestriction, Obstruction } from "../../lib/pairing/obstruction.ts";
import { combineIntegers } from "../../lib/linear/integer_matrix.ts";
import { AlgebraValue } from "../values/algebra.ts";
import { toPoint } from "../values/curve.ts";
import { maximal, PrimeValue, toPrime, toPrimeIdeal } from "../values/field_data.ts";
import type { Arguments, Builtin } from "../values/function.ts";
import { intoL, matchesOf, NotAClass, torsionField } from "../values/matching.ts";
import { Residue } from "../values/residue.ts";
import { integer, RATIONALS, Scalar, toScalar, UserField } from "../values/scalar.ts";
import { fieldOf, rationalPoint } from "../values/selmer.ts";
import type { Value } from "../values/value.ts";
import { onAnyTorsion, type OnCurve, onCurve } from "./on_curve.ts";

/** The largest power for Hilbert symbols. */
const MAX_POWER = 31;

/**
 * The power l and the root of unity that the fourth argument of `hilbert` gives; the root is undefined if the field has
 * none.
 */
function rootOfUnity(args: Arguments, user: UserField): { l: number; zeta?: Element } {
  const K = user.algebra;
  const given = args.has(3) ? args.get(3, toScalar) : integer(3);
  const powers = primesUpTo(MAX_POWER).slice(1);
  const isRoot = (a: Element, l: number): boolean => !equal(K, a, K.one) && equal(K, power(K, a, l), K.one);
  const l = powers.find((l) => given.rational ? given.equals(integer(l)) : isRoot(given.value, l));
  if (!l) {
    throw new InputError(
      `the fourth argument must be an odd prime up to ${MAX_POWER}, or a root of unity of such an order`,
    );
  }
  if (!given.rational || isRoot(K.generator, l)) return { l, zeta: given.rational ? K.generator : given.value };
  const roots = args.session.remember(
    user,
    `roots of unity ${l}`,
    () => rootsInField(K, tabulate(l, () => K.one), args.ctx),
  );
  return { l, zeta: roots.toSorted((a, b) => user.wrap(a).show() < user.wrap(b).show() ? 1 : -1)[0] };
}

function hilbert(args: Arguments): Value {
  const { session, ctx } = args;
  const user = UserField.common(args.values.map((value) => value instanceof PrimeValue ? value.field : fieldOf(value)));
  const { field, to } = maximal(user, session);
  const prime = args.get(2, (value) => toPrimeIdeal(value, user, session));
  const { l, zeta } = rootOfUnity(args, user);
  const [a, b] = [0, 1].map((i) => to(args.get(i, (value) => user.coerce(value))));
  if (field.isZero(a) || field.isZero(b)) throw new InputError("the arguments of a Hilbert symbol must not be zero");
  const symbol = session.remember(prime, `hilbert ${l} ${zeta?.num}/${zeta?.den}`, () => {
    if (zeta) {
      const direct = new HilbertSymbol(prime, l, to(zeta).num, ctx);
      return (x: Element, y: Element): number => direct.of(x, y);
    }
    const extension = new CyclotomicExtension(field.order, field.discriminant, l, prime.p, ctx);
    const generator = extension.embed([element(prime.generator)]).num;
    const above = minimumBy(
      extension.primes.filter((P) => P.contains(generator)),
      (P) => Number(P.coordinates(extension.zeta)[0]),
    );
    const lifted = new HilbertSymbol(above, l, extension.zeta, ctx);
    return (x: Element, y: Element): number => lifted.of(extension.embed([x]), extension.embed([y]));
  });
  return new Residue(symbol(a, b), BigInt(l));
}

function isLocalCube(args: Arguments): boolean {
  const { field, value } = args.get(0, toScalar);
  const p = args.get(1, toPrime);
  const { ctx } = args;
  const { groups, original } = args.session.remember(field, `classes at ${p}`, () => {
    const growing = new GrowingOrder(field.algebra.order);
    growing.maximiseAt(p, ctx);
    return {
      groups: decompose(growing.order, p, ctx).map((prime) => new LocalClasses(prime, 3)),
      original: growing.original,
    };
  });
  if (field.algebra.norm(value).num === 0n) throw new InputError("the element must be invertible");
  return groups.every((group) =>
    group.ofElement({ num: combineIntegers(value.num, original), den: value.den }).every((c) => c === 0)
  );
}

/** The first argument as a class in H^1(Q, E[p]) with its obstruction. */
function obstructionOf(on: OnCurve): Obstruction {
  const { args, match } = on;
  const [value] = args.values;
  const alpha = value instanceof Scalar ? args.get(0, () => intoL(match, value)) : on.h1(0).alpha;
  return args.get(0, (_, session) => {
    const found = session.remember(
      match.torsion,
      `obstruction ${alpha.map(({ num, den }) => `${num}/${den}`)}`,
      () => Obstruction.of(match.torsion, alpha, args.ctx),
    );
    if (!found) {
      throw new NotAClass(
        `${args.text(0)} is not a class in H^1(Q, E[${match.torsion.p}]): it fails the norm conditions of Lemma 1.1`,
      );
    }
    return found;
  });
}

const SET_UP = "curve E = 11a1\nL = torsion_algebra(E, 5)\na = corestriction(generator(L) + 1)\n";

/** Hilbert symbols and the local pairing. */
export const LOCAL: readonly Builtin[] = [{
  name: "hilbert",
  signatures: ["a, b, P", "a, b, P, l", "a, b, P, zeta"],
  help:
    "The exponent of zeta in the l-th power Hilbert symbol (a, b) at a prime of a field; l is 3 unless given. Away from l " +
    "the symbol is (a^v(b) / b^v(a))^((q - 1)/l). Unless you give it, zeta is the field's generator if that is a root of unity, and " +
    "else a fixed choice. If the field has none, the symbol is taken at a prime of K(zeta): over Q, the one where zeta has the least residue.",
  example: "field K = Q[w]/(w^2 + w + 1)\nplaces = concat(primes_above(K, 3), primes_above(K, 7))\n" +
    "assert hilbert(w, 3 + w, 3) != 0\nassert sum([hilbert(w, 3 + w, P) for P in places]) == 0",
  run: hilbert,
}, {
  name: "is_local_cube",
  signatures: ["a, p"],
  help: "Whether an invertible element is a cube at every prime above p.",
  example: "assert is_local_cube(10, 3) and not is_local_cube(2, 7)",
  run: isLocalCube,
}, {
  name: "phi",
  signatures: ["a, v", "E, a, v"],
  help:
    "The quadratic form phi_v of a class in H^1(Q, E[p]) at a prime v, by Theorem 2.1, in Z/p. The degree of the field of a tells p.",
  example: `${SET_UP}assert sum([phi(a, v) for v in obstruction_primes(a)]) == 0`,
  run: onAnyTorsion((on) => {
    const { args, match: { torsion: { p } } } = on;
    const v = args.get(1, toPrime);
    return new Residue(
      p === 3 ? on.descent.localForms.phi(on.h1(0), v, args.ctx) : obstructionOf(on).phi(v, args.ctx),
      BigInt(p),
    );
  }),
}, {
  name: "local_pair",
  signatures: ["a, b, v", "E, a, b, v"],
  help: "The local Tate pairing [a, b]_v = phi(ab) - phi(a) - phi(b) of two classes in H^1(Q, E[3]).",
  example: 'S = basis(selmer("681b1"))\nassert local_pair(S[1], S[2], 3) == 0',
  run: onCurve((on) =>
    new Residue(on.descent.localForms.pair(on.h1(0), on.h1(1), on.args.get(2, toPrime), on.args.ctx))
  ),
}, {
  name: "point_class",
  signatures: ["P", "P, p"],
  help: "The image of a rational point in the p-torsion algebra modulo p-th powers; p is 3 unless given.",
  example: "curve E = 11a1\nassert phi(point_class(point(E, 5, 5), 5), 11) == 0",
  run: (args) => {
    const P = args.get(0, toPoint);
    const field = torsionField(P.curve, args.has(1) ? Number(args.get(1, toPrime)) : 3, args.session);
    const [match] = matchesOf(P.curve, field, args.session);
    return field.wrap(match.fromL(match.torsion.pointClass(rationalPoint(P))));
  },
}, {
  name: "corestriction",
  signatures: ["w", "E, w"],
  help:
    "A class in H^1(Q, E[p]) made from any element w of the p-torsion algebra: the corestriction from L' of the sums of w along lines.",
  example: `${SET_UP}assert norm(a) != 0`,
  run: onAnyTorsion((on) => {
    const w = on.args.get(0, (value) => on.match.toL(on.resultField.coerce(value)));
    const alpha = corestriction(on.match.torsion, w, on.args.ctx);
    return on.resultField.wrap(on.match.fromL(alpha));
  }),
}, {
  name: "obstruction_primes",
  signatures: ["a", "E, a"],
  help: "Primes outside which phi of a class in H^1(Q, E[p]) is zero.",
  example: `${SET_UP}assert 11 in obstruction_primes(a)`,
  run: onAnyTorsion((on) => obstructionOf(on).primes(on.args.ctx).map(integer)),
}, {
  name: "obstruction_algebra",
  signatures: ["a", "E, a"],
  help:
    "The central simple algebra A_rho over Q of a class in H^1(Q, E[p]). Its local invariants are the values of phi.",
  example: `${SET_UP}assert local_invariant(obstruction_algebra(a), 11) == phi(a, 11)`,
  run: onAnyTorsion((on) => {
    const obstruction = obstructionOf(on);
    const { ctx, session } = on.args;
    const Q = RATIONALS.algebra;
    const table = obstruction.table(ctx).map((rows) => rows.map((row) => row.map((c) => Q.fromRational(c))));
    return AlgebraValue.ofTable(RATIONALS, table, session, obstruction.primes(ctx));
  }),
}];
