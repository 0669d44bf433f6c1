// The working behind a report, laid out as in section 4 of the paper.
import type { Context } from "../context.ts";
import { QX } from "../arith/factor_rational.ts";
import { type Element, element } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { baseGenerator } from "../curve/identification.ts";
import { flexFields } from "../pairing/flex_algebra.ts";
import type { Row, ThreeDescent } from "../pairing/three_descent.ts";
import { baseText, CTP, formText, inNotation, polynomialText, tableLines } from "../format/notation.ts";

/** The fields, the generators of the Selmer group, and for each computed row its form f and its local terms. */
export function workingText(descent: ThreeDescent, rows: readonly Row[], ctx: Context): string {
  const { model, base, fields, extensions, points } = descent.torsion;
  const variable = (j: number): string => fields.length === 1 ? "u" : `u${j + 1}`;
  const text = (a: Element, j: number): string => polynomialText(fields[j].toPolynomial(a), variable(j));
  const tuple = (parts: readonly string[]): string => parts.length === 1 ? parts[0] : `(${parts.join(", ")})`;
  const name = ({ p, generator, norm }: PrimeIdeal): string =>
    norm === p ** BigInt(base.degree) ? `${p}` : `(${p}, ${inNotation(baseText(base, element(generator)), CTP)})`;
  const local = model.conductor(ctx).map(([place]) => {
    const { kodaira, tamagawa } = model.localData(place, ctx);
    return [name(place), kodaira, tamagawa];
  });
  const lines = [
    "Reduction",
    ...tableLines([["p", "Kodaira", "Tamagawa"], ...local]),
    "",
    "The algebra L of the points of order 3",
    ...fields.flatMap((field, j) => [
      `  Q[${variable(j)}]/(${
        polynomialText(QX.fromIntegers(field.polynomial), variable(j))
      }), of discriminant ${field.discriminant}`,
      ...base.isQ ? [] : [`    ${base.variable} = ${text(baseGenerator(descent.torsion)[j], j)}`],
      `    T = (${
        model.fromShort(points[j], true, { field, embed: (c) => extensions[j].embed(c) }).map((c) => text(c, j)).join(
          ", ",
        )
      })`,
    ]),
    "",
    `Generators of the Selmer group, in L(S, 3) for S = {${descent.localConditions.primes.join(", ")}}`,
    ...descent.selmer(ctx).basis(ctx).map(({ alpha }, i) => `  alpha${i + 1} = ${tuple(alpha.map(text))}`),
  ];
  for (const { coordinates, form, terms, values } of rows) {
    const i = coordinates.indexOf(1) + 1;
    const flexes = flexFields(form.torsor, ctx);
    lines.push(
      "",
      `Row ${i}`,
      ...flexes.map(({ field }) =>
        `  flex field ${polynomialText(QX.fromIntegers(field.polynomial), "x")}, of discriminant ${field.discriminant}`
      ),
      `  f${i} = ${tuple(form.f.map((f, j) => formText(f.map((c) => text(element(c), j)))))}`,
      `  The terms [f${i}(P), alpha]_p:`,
      ...tableLines([
        ["p", ...values.map((_, k) => `alpha${k + 1}`)],
        ...terms.map((term) => [name(term.place), ...term.values]),
        ["sum", ...values],
      ], "    "),
    );
  }
  return lines.join("\n");
}
