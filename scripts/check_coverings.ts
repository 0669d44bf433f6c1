// An independent check of the pairing: a basis cubic has everywhere locally soluble 3-coverings just when its row is
// zero, and then as many as the Selmer group has elements.
// Usage: deno task coverings [TABLE...]
import { CasselsTatePairing, curve, NineCovering, SelmerGroup } from "../mod.ts";
import { readRows } from "./tables.ts";

/** The classes of a curve that were checked, those in the kernel, and what was wrong. */
function checkCurve(ainvs: string): { classes: number; inKernel: number; faults: string[] } {
  const E = curve(ainvs);
  const { basis } = new SelmerGroup(E);
  const isInKernel = new CasselsTatePairing(E).matrix().map((row) => row.every((c) => c === 0));
  const count = 3 ** basis.length;
  const faults = basis.flatMap((a, i) => {
    const found = NineCovering.of(a.covering()).length;
    const expected = isInKernel[i] ? count : 0;
    return found === expected ? [] : [`class ${i + 1} has ${found} coverings, not ${expected}`];
  });
  return { classes: basis.length, inKernel: isInKernel.filter(Boolean).length, faults };
}

let failures = 0;
for (const name of Deno.args.length > 0 ? Deno.args : ["sha3"]) {
  const rows = readRows(name);
  let classes = 0;
  let inKernel = 0;
  for (const { label, ainvs } of rows) {
    try {
      const result = checkCurve(ainvs);
      classes += result.classes;
      inKernel += result.inKernel;
      if (result.faults.length > 0) throw new Error(result.faults.join("; "));
    } catch (error) {
      failures++;
      console.log(`${label}: ${(error as Error).message}`);
    }
  }
  console.log(`${name}: ${rows.length} curves, ${classes} classes, ${inKernel} of them in the kernel`);
}
console.log(`${failures} curves failed`);
Deno.exit(failures === 0 ? 0 : 1);
