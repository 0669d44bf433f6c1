// Exact questions about L* modulo cubes that need no class group.
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { power, productOf } from "../arith/ring.ts";
import { kernel } from "../linear/matrix.ts";
import { powerRoot } from "../field/power_root.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { type Character, powerCharacters, sample } from "../units/character.ts";
import type { Torsion } from "../curve/torsion.ts";
import { multiplyEtale } from "./h1.ts";
import type { Torsor } from "./torsor.ts";

/** Whether an element of L is a p-th power, for the p of the torsion. */
export function isEtalePower(torsion: Torsion, a: EtaleElement, ctx: Context): boolean {
  return torsion.fields.every((field, j) => powerRoot(field, a[j], torsion.p, ctx.fork()) !== undefined);
}

/**
 * Whether integers of L are independent modulo cubes. Characters prove that they are, and a cube root that they are
 * not.
 */
export function areIndependent(torsion: Torsion, elements: readonly EtaleElement[], ctx: Context): boolean {
  const { fields } = torsion;
  const supplies = fields.map((field) => powerCharacters(field, 3, 1000, () => true, ctx));
  const rows = elements.map((): number[] => []);
  for (;;) {
    for (let i = 0; i < (elements.length + 12) * fields.length; i++) {
      const j = i % fields.length;
      const character: Character = supplies[j].next().value;
      const values = elements.map((a) => character(sample(a[j].num)));
      if (!values.some(Number.isNaN)) values.forEach((value, k) => rows[k].push(value));
    }
    const [relation] = kernel(F3, rows);
    if (!relation) return true;
    const product = fields.map((field, j) => productOf(field, elements.map((a, k) => power(field, a[j], relation[k]))));
    if (isEtalePower(torsion, product, ctx)) return false;
  }
}

/** Whether a cubic has the class of an element of L. */
export function hasClass(torsor: Torsor, alpha: EtaleElement, ctx: Context): boolean {
  const { torsion } = torsor;
  const own = torsor.alpha(ctx);
  return isEtalePower(torsion, multiplyEtale(torsion, multiplyEtale(torsion, own, own), alpha), ctx);
}
