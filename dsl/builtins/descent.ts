import { InputError } from "../../lib/errors.ts";
import { F3 } from "../../lib/arith/finite_field.ts";
import { mod } from "../../lib/arith/integer.ts";
import { rank } from "../../lib/linear/matrix.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import { areIndependent, isEtaleCube } from "../../lib/descent/cubes.ts";
import { multiplyEtale } from "../../lib/descent/h1.ts";
import { pairCoordinates, type PairingMatrix, pairingMatrix } from "../../lib/pairing/matrix.ts";
import type { Method, ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { type PairingReport, pairingReport } from "../../lib/format/report.ts";
import { pairingText } from "../../lib/format/text.ts";
import { cubicValue } from "./cubics.ts";
import { pairWithForm, toMethod } from "./forms.ts";
import { onCurve } from "./on_curve.ts";
import type { Session } from "../session.ts";
import { CurveValue, Point, toPoint } from "../values/curve.ts";
import { toCubic, toCurve } from "../values/curve_input.ts";
import type { Arguments, Builtin } from "../values/function.ts";
import { descentOf } from "../values/matching.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Residue } from "../values/residue.ts";
import { integer, RATIONALS, Scalar, toInteger } from "../values/scalar.ts";
import { ClassValue, SelmerValue } from "../values/selmer.ts";
import { Bundle, isList, itemsOf, type Value } from "../values/value.ts";

function toSelmer(value: Value, session: Session): SelmerValue {
  return value instanceof SelmerValue ? value : new SelmerValue(toCurve(value, session), session);
}

function matrixOf(descent: ThreeDescent, session: Session): PairingMatrix {
  return session.remember(descent, "matrix", () => pairingMatrix(descent, {}, session.ctx));
}

function reportOf(curve: Curve, session: Session, method?: Method): PairingReport {
  // Naming a method asks for its work, so then no row is saved.
  return pairingReport(descentOf(curve, session), { method, check: method !== undefined }, session.ctx);
}

function knownPoints(curve: Curve, session: Session): Point[] {
  return descentOf(curve, session).points(session.ctx).independent
    .map(([x, y]) =>
      new Point(curve, RATIONALS, [RATIONALS.algebra.fromRational(x), RATIONALS.algebra.fromRational(y)])
    );
}

function reportValue(args: Arguments): Value {
  const curve = args.get(0, toCurve);
  const report = reportOf(curve, args.session, args.has(1) ? args.get(1, toMethod) : undefined);
  const cubics = (rows: readonly string[][]): Value => rows.map((row) => cubicValue(row.map(BigInt)));
  const counts = ["torsion_dim", "selmer_dim", "pairing_rank", "rank_bound", "rank_lower_bound"] as const;
  return new Bundle({
    ...Object.fromEntries(counts.map((key) => [key, integer(report[key])])),
    matrix: new MatrixValue(report.matrix.map((row) => row.map((c) => new Residue(c)))),
    cubics: cubics(report.cubics),
    kernel_cubics: cubics(report.kernel_cubics),
    points: knownPoints(curve, args.session),
    rank_decided: report.rank_decided,
    assumes: report.assumes,
  }, pairingText(report));
}

const pairTwo = onCurve((on) => {
  const a = on.coordinates(0);
  const b = on.coordinates(1);
  if (on.args.has(2)) throw new InputError("pair takes two classes, or a cubic, its form f and a class");
  return new Residue(pairCoordinates(matrixOf(on.descent, on.args.session), a, b));
});

const pairAll = onCurve((on) => {
  const classes = on.args.get(0, itemsOf).map((item) => on.coordinates(0, item));
  const matrix = matrixOf(on.descent, on.args.session);
  return new MatrixValue(classes.map((a) => classes.map((b) => new Residue(pairCoordinates(matrix, a, b)))));
});

/** Whether a list holds classes, rather than the coefficients of a curve. */
function isListOfClasses(value: Value | undefined): boolean {
  return isList(value) &&
    (value.length === 0 || !value.every((item) => item instanceof Scalar && item.field === RATIONALS));
}

/** The Selmer group and the pairing. */
export const DESCENT: readonly Builtin[] = [{
  name: "selmer",
  signatures: ["E"],
  help: "The 3-Selmer group. `a in selmer(E)` tests a field element or a cubic, and `for` runs over all its classes.",
  example: 'assert len(selmer("681b1")) == 9',
  run: (args) => args.get(0, toSelmer),
}, {
  name: "dim",
  signatures: ["S"],
  help: "The dimension of a Selmer group over F_3.",
  example: 'assert dim(selmer("5077a1")) == 3',
  run: (args) => integer(args.get(0, toSelmer).basis.length),
}, {
  name: "basis",
  signatures: ["S"],
  help: "A basis of a Selmer group. Classes are multiplied with * and /, or added with + and -.",
  example: 'a = basis(selmer("681b1"))[1]\nassert a^3 == 1 and a + a == -a',
  run: (args) => args.get(0, toSelmer).basis,
}, {
  name: "selmer_class",
  signatures: ["E, coordinates"],
  help: "The class with the given coordinates on the basis. The basis depends on the seed, so store classes as cubics.",
  example: 'assert selmer_class("681b1", [0, 1]) == basis(selmer("681b1"))[2]',
  run: (args) => {
    const { curve, basis } = args.get(0, toSelmer);
    const items = args.get(1, itemsOf);
    if (items.length !== basis.length) {
      throw new InputError(
        `the Selmer group has dimension ${basis.length}, so a class has ${basis.length} coordinates`,
      );
    }
    return new ClassValue(curve, items.map((c) => Number(mod(c instanceof Residue ? c.value : toInteger(c), 3n))));
  },
}, {
  name: "selmer_element",
  signatures: ["a", "E, a"],
  help:
    "The Selmer class of an everywhere locally soluble cubic, of a rational point, or of an element of the 3-torsion algebra.",
  example: "assert selmer_element(3x^3 + 4y^3 + 5z^3) != 0",
  run: onCurve((on) => new ClassValue(on.curve, on.coordinates(0))),
}, {
  name: "covering",
  signatures: ["a", "E, a"],
  help: "A minimised and reduced cubic for a Selmer class, with the c4 and c6 of the minimal model.",
  example: 'a = basis(selmer("681b1"))[1]\nassert selmer_element(covering(a)) == a',
  run: onCurve((on) => cubicValue(on.descent.torsor(on.coordinates(0), on.args.ctx).cubic)),
}, {
  name: "element",
  signatures: ["a", "a, L", "E, a", "E, a, L"],
  help:
    "An element of the 3-torsion algebra, or of your own field L, that represents a class, a point or any smooth cubic.",
  example: "curve E = 681b1\na = basis(selmer(E))[1]\nassert element(a) in selmer(E)",
  run: onCurve((on) => on.resultField.wrap(on.match.fromL(on.h1(0).alpha))),
}, {
  name: "is_class_of",
  signatures: ["C, a", "E, C, a"],
  help: "Whether a smooth cubic has the class of the element a. It needs no class group.",
  example: "curve E = 681b1\na = basis(selmer(E))[1]\nassert is_class_of(covering(a), element(a))",
  run: onCurve((on) => {
    const { torsion } = on.descent;
    const negative = on.args.get(0, toCubic).map((c) => -c);
    return isEtaleCube(
      torsion,
      multiplyEtale(torsion, on.descent.torsorOf(negative).alpha(on.args.ctx), on.h1(1).alpha),
      on.args.ctx,
    );
  }),
}, {
  name: "are_independent",
  signatures: ["classes", "E, classes"],
  help: "Whether classes in H^1(Q, E[3]) are independent over F_3. It needs no class group.",
  example: "curve E = 389a1\nassert are_independent([point(E, 0, 0), point(E, 1, 0)])",
  run: onCurve((on) =>
    areIndependent(on.descent.torsion, on.args.get(0, itemsOf).map((item) => on.h1(0, item).alpha), on.args.ctx)
  ),
}, {
  name: "failing_primes",
  signatures: ["a", "E, a"],
  help: "The primes at which a class in H^1(Q, E[3]) is not in the image of E(Q_p). It needs no class group.",
  example: "assert failing_primes(x^3 + 7y^3 + 49z^3) == insoluble_primes(x^3 + 7y^3 + 49z^3)",
  run: onCurve((on) => on.descent.localConditions.failingPrimes(on.h1(0).alpha, on.args.ctx).map(integer)),
}, {
  name: "pair",
  signatures: ["a, b", "E, a, b", "C, f, b", "E, C, f, b"],
  help:
    "The Cassels-Tate pairing in Z/3 of two Selmer classes, each given as a class, a cubic, a point or an element of the " +
    "3-torsion algebra. With your own cubic form f over that algebra, it first checks the divisor and the scaling of f.",
  example: 'S = basis(selmer("681b1"))\nassert pair(S[1], S[2]) != 0 and pair(S[1], covering(S[1])) == 0',
  run: (args) => args.has(args.values[0] instanceof CurveValue ? 3 : 2) ? pairWithForm(args) : pairTwo(args),
}, {
  name: "pairing",
  signatures: ["E", "E, method", "classes", "E, classes"],
  help:
    "For a list of classes, the matrix of the pairing. For a curve, the whole report, with the parts .selmer_dim, .torsion_dim, " +
    ".cubics, .matrix, .pairing_rank, .rank_bound, .rank_lower_bound, .rank_decided, .points, .kernel_cubics and .assumes. " +
    'Naming the method "flex" or "algebra" computes and checks every row by it.',
  example: 'assert pairing("681b1").pairing_rank == 2\nassert rank(pairing(basis(selmer("681b1")))) == 2',
  run: (args) => isListOfClasses(args.values.at(-1)) ? pairAll(args) : reportValue(args),
}, {
  name: "pairing_kernel",
  signatures: ["E"],
  help: "Cubics for a basis of the kernel of the pairing. Only classes in the kernel can have rational points.",
  example: 'assert len(pairing_kernel("28042a1")) == 1',
  run: (args) => {
    const descent = descentOf(args.get(0, toCurve), args.session);
    return matrixOf(descent, args.session).kernel.map((v) => cubicValue(descent.torsor(v, args.ctx).cubic));
  },
}, {
  name: "rank_bound",
  signatures: ["E"],
  help: "The upper bound for the rank that the pairing gives. It rests on what assumes(E) lists.",
  example: 'assert rank_bound("681b1") == 0',
  run: (args) => {
    const descent = descentOf(args.get(0, toCurve), args.session);
    return integer(matrixOf(descent, args.session).kernel.length - descent.torsion.rationalDimension);
  },
}, {
  name: "assumes",
  signatures: ["E"],
  help: '["GRH"] if the completeness of the Selmer group, and so the rank bound, rests on it; otherwise [].',
  example: 'assert assumes("14a1") == []',
  run: (args) => descentOf(args.get(0, toCurve), args.session).selmer(args.ctx).assumesGRH ? ["GRH"] : [],
}, {
  name: "add_points",
  signatures: ["points"],
  help:
    "Tells the descent of known rational points, which raise the lower bound and save rows. Gives the dimension of their span in the Selmer group.",
  example: "curve E = 389a1\nassert add_points([point(E, 0, 0), point(E, 1, 0)]) == 2",
  run: onCurve((on) =>
    integer(rank(F3, on.args.get(0, itemsOf).map((item) => on.coordinates(0, on.args.get(0, () => toPoint(item))))))
  ),
}];
