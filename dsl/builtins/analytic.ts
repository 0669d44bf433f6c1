import { LFunction, realPeriods } from "../../lib/api/l_function.ts";
import { toCurve } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { Real } from "../values/real.ts";
import { integer, toWhole } from "../values/scalar.ts";

/** The L-function of the curve that is the first argument. */
function lFunctionOf(args: Arguments): LFunction {
  return new LFunction(args.get(0, toCurve));
}

const ENTRIES: readonly Builtin[] = [{
  name: "l_value",
  signatures: ["E", "E, k"],
  help: "The value at 1 of the L-function of a curve over Q, or of its derivative of order k. Every digit is proved.",
  example: 'assert abs(5 l_value("11a1") - periods("11a1")[1]) < 1/10^9 and l_value("37a1", 1) > 0',
  run: (args) => new Real(lFunctionOf(args).realDerivative(args.optional(1, toWhole) ?? 0)),
}, {
  name: "analytic_rank",
  signatures: ["E"],
  help: "The order of vanishing of the L-function at 1. If it is 0 or 1, it is proved to be the rank, without GRH. " +
    "A higher order is numerical.",
  example: 'assert analytic_rank("5077a1") == 3',
  run: (args) => integer(lFunctionOf(args).analyticRank()),
}, {
  name: "predicted_regulator",
  signatures: ["E"],
  help: "The regulator times the order of Sha, by the conjecture of Birch and Swinnerton-Dyer. At rank 1 it says how " +
    "large the generator is, before any search.",
  example: "assert 77 < predicted_regulator([0, 7823]) < 78",
  run: (args) => new Real(lFunctionOf(args).realRegulatorTimesSha()),
}, {
  name: "analytic_sha",
  signatures: ["E"],
  help: "The order of Sha, by the same conjecture. At positive rank it needs the generators.",
  example: 'assert analytic_sha("15675f1") == 81',
  run: (args) => integer(lFunctionOf(args).analyticSha()),
}, {
  name: "periods",
  signatures: ["E"],
  help: "The least positive a and b for which a and i b are periods of the minimal model. They span the lattice if " +
    "the discriminant is positive, and otherwise a and (a + i b) / 2 do.",
  example: "a = periods([-1, 0])\nassert abs(a[1] - a[2]) < 1/10^9",
  run: (args) => realPeriods(args.get(0, toCurve)).map((period) => new Real(period)),
}];

/** The L-function, and what it predicts. */
export const TOPIC: Topic = { title: "The L-function", builtins: ENTRIES };
