// Exact questions about L* modulo cubes that need no class group.
import type { Context } from "../context.ts";
import { power, productOf } from "../arith/ring.ts";
import { kernel } from "../linear/matrix.ts";
import { F3 } from "../linear/ternary_echelon.ts";
import { type Character, cubicCharacters, sample } from "../field/character.ts";
import { kthRoots } from "../field/factor.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";

/** Whether an element of L is a cube. */
export function isEtaleCube(torsion: Torsion, a: EtaleElement, ctx: Context): boolean {
  return torsion.fields.every((field, j) => kthRoots(field, a[j], 3, ctx).length > 0);
}

/**
 * Whether integers of L are independent modulo cubes. Characters prove that they are, and a cube root that they are
 * not.
 */
export function areIndependent(torsion: Torsion, elements: readonly EtaleElement[], ctx: Context): boolean {
  const { fields } = torsion,
    supplies = fields.map((field) => cubicCharacters(field, 1000, () => true, ctx)),
    rows = elements.map((): number[] => []);
  for (;;) {
    for (let i = 0; i < (elements.length + 12) * fields.length; i++) {
      const j = i % fields.length,
        character: Character = supplies[j].next().value,
        values = elements.map((a) => character(sample(a[j].num)));
      if (!values.some(Number.isNaN)) values.forEach((value, k) => rows[k].push(value));
    }
    const [relation] = kernel(F3, rows);
    if (!relation) return true;
    const product = fields.map((field, j) => productOf(field, elements.map((a, k) => power(field, a[j], relation[k]))));
    if (isEtaleCube(torsion, product, ctx)) return false;
  }
}
