// Compares the descent by 3-isogeny with the full 3-descent. With its pairing on one side, it must give the bound of
// the 3-Selmer group on that side. Where there is no pairing, its bound must exceed that one by an even number.
// Usage: deno task isogenies [TABLE]
import { Context } from "../lib/context.ts";
import { F3 } from "../lib/arith/finite_field.ts";
import { rank } from "../lib/linear/matrix.ts";
import { isogenyDescents } from "../lib/descent/isogeny_selmer.ts";
import { hasIsogenyPairing, isogenyPairing } from "../lib/pairing/isogeny_pairing.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { curve } from "../mod.ts";
import { readRows } from "./tables.ts";

/** Where the two routes differ on a curve that has a 3-isogeny. */
export function isogenyFaults(ainvs: string): string[] {
  const ctx = new Context();
  const descents = isogenyDescents(curve(ainvs).curve, ctx);
  if (descents.length === 0) return ["no isogeny was found"];
  return descents.flatMap((descent) =>
    [descent.isogeny.domain, descent.isogeny.codomain].flatMap((E, side) => {
      const full = new ThreeDescent(E, ctx);
      const excess = descent.rankBound(ctx) - (full.selmer(ctx).dimension - full.torsion.rationalDimension);
      const agrees = hasIsogenyPairing(descent)
        ? excess === rank(F3, isogenyPairing(descent, side, ctx))
        : excess >= 0 && excess % 2 === 0 && excess <= descent.group(side, ctx).dimension;
      return agrees ? [] : [`the bounds on [${E.ainvs}] differ by ${excess}`];
    })
  );
}

if (import.meta.main) {
  const rows = readRows(Deno.args[0] ?? "sha3").filter(({ image }) => /^3(B|Cs)/.test(image));
  const faults = rows.flatMap(({ label, ainvs }) => isogenyFaults(ainvs).map((fault) => `${label}: ${fault}`));
  console.log([...faults, `${rows.length} curves with an isogeny, ${faults.length} faults`].join("\n"));
  Deno.exit(faults.length === 0 ? 0 : 1);
}
