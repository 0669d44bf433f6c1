import { InputError } from "../../lib/errors.ts";
import { transpose } from "../../lib/linear/matrix.ts";
import { element } from "../../lib/field/algebra.ts";
import { LocalPoints } from "../../lib/cubic/local_point.ts";
import type { Torsor } from "../../lib/descent/torsor.ts";
import { type ScaledForm, scaledForm } from "../../lib/pairing/scaled_form.ts";
import { type LocalTerms, localTerms, localValue, sumTerms, termsFrom } from "../../lib/pairing/sum.ts";
import type { Method } from "../../lib/pairing/three_descent.ts";
import { toIntegerPoint } from "./cubics.ts";
import { type OnCurve, onCurve } from "./on_curve.ts";
import { cubicOver, toCubic } from "../values/curve_input.ts";
import { toPrime } from "../values/field_data.ts";
import type { Builtin } from "../values/function.ts";
import { NotAClass } from "../values/matching.ts";
import { Poly } from "../values/polynomial.ts";
import { Residue } from "../values/residue.ts";
import { integer } from "../values/scalar.ts";
import { notInSelmer } from "../values/selmer.ts";
import type { Value } from "../values/value.ts";

/** The route to f that a value names. */
export function toMethod(value: Value): Method {
  if (value !== "flex" && value !== "algebra") throw new InputError('the method is "flex" or "algebra"');
  return value;
}

/** The first argument, as a torsor that is everywhere locally soluble. */
function solubleTorsor({ args, descent }: OnCurve): Torsor {
  return args.get(0, (value) => {
    const torsor = descent.torsorOf(toCubic(value));
    const p = torsor.badPrimes(args.ctx).find((p) => !LocalPoints.of(torsor.cubic, p, args.ctx));
    if (p !== undefined) throw new InputError(`${args.text(0)} has no point over Q_${p}`);
    return torsor;
  });
}

/** The second argument as a form f on the first, with its divisor and scaling proved. */
function checkedForm(on: OnCurve): ScaledForm {
  const { args, match } = on;
  const torsor = args.get(0, (value) => on.descent.torsorOf(toCubic(value)));
  return args.get(1, (value, session) => {
    const f = transpose(cubicOver(value, on.resultField).cubicForm()!.map((c) => match.toL(c)));
    const key = `form ${f.flat().map(({ num, den }) => `${num}/${den}`)}`;
    const form = session.remember(torsor, key, () => scaledForm(torsor, f, args.ctx));
    if (typeof form === "string") throw new NotAClass(form);
    return form;
  });
}

/** The terms for a cubic, its form f and a Selmer class. */
function termsOf(on: OnCurve): LocalTerms[] {
  const { args, descent } = on;
  const form = (solubleTorsor(on), checkedForm(on));
  const eta = on.h1(2);
  args.get(2, (_, session) => {
    const primes = descent.localConditions.failingPrimes(eta.alpha, args.ctx);
    if (primes.length > 0) throw notInSelmer(args.text(2), on.curve, primes, session);
  });
  return localTerms(form, [eta], descent.localForms, args.ctx);
}

/** pair(C, f, eta). */
export const pairWithForm = onCurve((on) => new Residue(sumTerms(termsOf(on))[0]));

const SET_UP = 'S = basis(selmer("681b1"))\nC = covering(S[1])\nf = pairing_form(C)\n';

/** The forms f, and the terms of the sum. */
export const FORMS: readonly Builtin[] = [{
  name: "pairing_form",
  signatures: ["C", "C, method", "C, L", "C, L, method"],
  help:
    "A cubic form f over the 3-torsion algebra, or over your own field L, with the divisor of f_T on an everywhere locally " +
    'soluble cubic and the scaling of Lemma 1.2. The method is "flex" or "algebra".',
  example: `${SET_UP}assert pair(C, f, S[2]) == pair(S[1], S[2])`,
  run: onCurve((on) => {
    const { args } = on;
    const last = args.values.length - 1;
    const method = typeof args.values[last] === "string" ? args.get(last, toMethod) : "flex";
    const torsor = solubleTorsor(on);
    const { f } = args.session.remember(
      torsor,
      method,
      () => on.descent.form(torsor, on.coordinates(0), method, args.ctx),
    );
    return Poly.ofForm(on.resultField, transpose(f).map((parts) => on.match.fromL(parts.map((c) => element(c)))));
  }),
}, {
  name: "contributing_primes",
  signatures: ["C, f"],
  help:
    "Checks the divisor and the scaling of f, and lists the primes that can contribute to a pairing: among 3, the bad " +
    "primes and those where f vanishes on C, the ones where H^1(Q_p, E[3]) is not zero.",
  example: `${SET_UP}assert 3 in contributing_primes(C, f)`,
  run: onCurve((on) =>
    checkedForm(on).primes.filter((p) => on.descent.localForms.matters(p, on.args.ctx)).map(integer)
  ),
}, {
  name: "local_terms",
  signatures: ["C, f, b"],
  help: "The pairs [p, term] whose terms add up to pair(C, f, b).",
  example: `${SET_UP}assert sum([t[2] for t in local_terms(C, f, S[2])]) == pair(S[1], S[2])`,
  run: onCurve((on) => termsOf(on).map(({ p, values }) => [integer(p), new Residue(values[0])])),
}, {
  name: "local_term",
  signatures: ["C, f, b, p, P"],
  help: "The term [f(P), b]_p at the point over Q_p that the integers P approximate. Hensel's lemma must apply to P.",
  example: `${SET_UP}assert local_term(C, f, S[2], 3, local_point(C, 3, 1)) == local_terms(C, f, S[2])[1][2]`,
  run: onCurve((on) => {
    const { args } = on;
    const p = args.get(3, toPrime);
    const terms = termsFrom(
      checkedForm(on),
      [on.h1(2)],
      p,
      args.get(4, toIntegerPoint),
      on.descent.localForms,
      args.ctx,
    );
    if (!terms) {
      throw new InputError(
        `${args.text(4)} does not lift by Hensel's lemma to a point over Q_${p} away from the zeros of f`,
      );
    }
    return new Residue(terms[0]);
  }),
}, {
  name: "local_value",
  signatures: ["C, f, p"],
  help: "A field element with the class modulo cubes at p of f(P), for a random point P of C over Q_p.",
  example: `${SET_UP}assert norm(local_value(C, f, 227)) != 0`,
  run: onCurve((on) =>
    on.resultField.wrap(on.match.fromL(localValue(checkedForm(on), on.args.get(2, toPrime), on.args.ctx)))
  ),
}];
