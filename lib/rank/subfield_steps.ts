// A curve that comes from a subfield is first a problem over that, where every field of a descent is smaller.

import { total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Curve } from "../curve/curve.ts";
import { type SubfieldForm, subfieldForms } from "../curve/subfield_forms.ts";
import type { Findings } from "./findings.ts";
import { TURNS } from "./rounds.ts";
import { type Agenda, inRounds, type Step } from "./step.ts";

/** At most this many curves over subfields are worked on. */
const MOST_FORMS = 6;

/** If their ranks add up to the rank in question, they are this many rounds ahead of the work over the whole field. */
const LEAD_OF_PARTS = 4;

/** The work on one curve over a subfield. */
interface Part {
  readonly form: SubfieldForm;
  readonly agenda: Agenda;
}

function nameOf({ curve: { overQ, base } }: SubfieldForm): string {
  return overQ ? `the curve [${overQ.ainvs}] over Q` : `a curve over a subfield of degree ${base.degree}`;
}

/** Records the sum of the upper bounds of the parts, if they all have one and it is better. */
function addSum(findings: Findings, parts: readonly Part[]): void {
  const bounds = parts.flatMap(({ agenda }) => agenda.findings.upper ?? []);
  const rank = total(bounds.map((bound) => bound.rank));
  if (bounds.length < parts.length || rank >= (findings.upper?.rank ?? Infinity)) return;
  const terms = parts.map(({ form }, i) => `${bounds[i].rank} on ${nameOf(form)}`).join(", plus ");
  findings.addBound({ rank, assumesGRH: bounds.some((bound) => bound.assumesGRH) }, `descents on twists (${terms})`);
}

/** Passes on whatever is proved about a part, as soon as it is. */
function follow(findings: Findings, { form, agenda }: Part, summands: readonly Part[], ctx: Context): void {
  let taken = 0;
  agenda.findings.onChange = () => {
    const { generators } = agenda.findings.points;
    const points = generators.length > taken ? generators.flatMap((P) => form.imagesOf(P, ctx)) : [];
    taken = generators.length;
    findings.addPoints(points, `the points of ${nameOf(form)}`, ctx);
    if (summands.length > 0) addSum(findings, summands);
  };
}

/** The steps that work on the forms of a curve over subfields. `agendaOf` starts the strategy on one of them. */
export function subfieldSteps(findings: Findings, agendaOf: (curve: Curve) => Agenda, ctx: Context): Step[] {
  const { forms, isSplit } = subfieldForms(findings.curve, ctx);
  const parts = forms.slice(0, MOST_FORMS).map((form) => ({ form, agenda: agendaOf(form.curve) }));
  for (const part of parts) follow(findings, part, isSplit ? parts : [], ctx);
  const costOf = (round: number): number => round - (isSplit ? LEAD_OF_PARTS : 0) + TURNS.subfields;
  return parts.map(({ form, agenda }) =>
    inRounds(nameOf(form), 0, costOf, (round, ctx) => {
      agenda.advance(round + TURNS.runnersUp, ctx);
      return agenda.findings.isDecided ? null : [];
    })
  );
}
