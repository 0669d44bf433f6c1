// An independent check of Cassels' pairing: a basis quartic has everywhere locally soluble 2-coverings just when its
// row is zero, and then half as many as the 2-Selmer group has elements. It takes random curves until so many have
// Sha[2]. Usage: deno task four [COUNT]
import { EllipticCurve, FourCovering, InputError, TwoSelmerGroup } from "../mod.ts";
import { Context } from "../lib/context.ts";

const random = new Context();
const upTo = (bound: number): number => random.below(2 * bound + 1) - bound;

/** Curves with no point of order 2, with one, and with three. */
const FAMILIES: readonly (() => number[])[] = [
  () => [random.below(2), upTo(1), random.below(2), upTo(3000), upTo(100000)],
  () => [0, upTo(300), 0, upTo(10000), 0],
  () => {
    const [a, b] = [upTo(300), upTo(300)];
    return [0, a + b, 0, a * b, 0];
  },
];

function randomGroup(family: () => number[]): TwoSelmerGroup {
  while (true) {
    try {
      return new TwoSelmerGroup(new EllipticCurve(family()));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** A random group on which the pairing is not zero, with the rows of that. */
function groupWithSha(family: () => number[]): { group: TwoSelmerGroup; rows: number[][] } {
  while (true) {
    const group = randomGroup(family);
    const torsion = group.curve.torsion().invariants.filter((n) => n % 2 === 0).length;
    if (group.dimension < torsion + 2 || group.rankBound() + torsion === group.dimension) continue;
    return { group, rows: group.basis.map((a) => group.basis.map((b) => a.pair(b))) };
  }
}

const wanted = Number(Deno.args[0] ?? 1000);
const counts = { classes: 0, inKernel: 0, failures: 0 };
for (let i = 0; i < wanted; i++) {
  const { group: { basis, curve }, rows } = groupWithSha(FAMILIES[i % FAMILIES.length]);
  basis.forEach((a, k) => {
    const expected = rows[k].includes(1) ? 0 : 2 ** (basis.length - 1);
    const found = FourCovering.of(a.covering(), curve).length;
    counts.classes++;
    if (expected > 0) counts.inKernel++;
    if (found === expected) return;
    counts.failures++;
    console.log(`[${curve.ainvs}]: class ${k + 1} has ${found} coverings, not ${expected}`);
  });
}
console.log(`${wanted} curves, ${counts.classes} classes, ${counts.inKernel} in the kernel, ${counts.failures} failed`);
Deno.exit(counts.failures === 0 ? 0 : 1);
