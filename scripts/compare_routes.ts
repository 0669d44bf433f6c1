// Computes every row by both routes, on the curves of sha3.tsv whose largest field in L has the least root
// discriminant.
// Usage: deno task routes [COUNT of each kind] [SECONDS for a curve]
import { logDiscriminant } from "../lib/units/class_bound.ts";
import { curve, LimitError, pairing } from "../mod.ts";
import { readRows } from "./tables.ts";

const [count = 6, timeout = 60] = Deno.args.map(Number);
const curves = readRows("sha3").filter((row) => row.sha === "9").map(({ label, ainvs }) => {
  const { fields } = curve(ainvs).descent.torsion;
  const largest = fields.at(-1)!;
  return {
    label,
    degree: largest.degree,
    root: Math.max(...fields.map((field) => Math.exp(logDiscriminant(field) / field.degree))),
  };
}).sort((a, b) => a.root - b.root);

console.log(
  "| curve | largest degree | root discriminant | algebra route, s | matrices |\n| --- | --- | --- | --- | --- |",
);
for (const [degree, group] of Map.groupBy(curves, (curve) => curve.degree)) {
  // Each curve that is tried has a root discriminant a fifth above the one before.
  const ladder = group.reduce(
    (chosen: typeof group, curve) => curve.root > 1.2 * (chosen.at(-1)?.root ?? 0) ? [...chosen, curve] : chosen,
    [],
  );
  for (const { label, root } of ladder.slice(0, count)) {
    const expected = pairing(label, { check: true }).matrix;
    const started = performance.now();
    let verdict: string;
    try {
      verdict = `${pairing(label, { check: true, method: "algebra", timeout }).matrix}` === `${expected}`
        ? "equal"
        : "DIFFERENT";
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      verdict = "out of reach";
    }
    if (verdict === "DIFFERENT") Deno.exitCode = 1;
    console.log(
      `| ${label} | ${degree} | ${root.toFixed(1)} | ${
        ((performance.now() - started) / 1000).toFixed(1)
      } | ${verdict} |`,
    );
  }
}
