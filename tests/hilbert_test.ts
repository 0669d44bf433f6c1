import { Context } from "../lib/context.ts";
import { primeDivisors } from "../lib/arith/factor_integer.ts";
import { element } from "../lib/field/algebra.ts";
import { rootsInField } from "../lib/field/factor.ts";
import { numberField } from "../lib/field/number_field.ts";
import { HilbertSymbol } from "../lib/local/hilbert.ts";
import { assert, assertEquals } from "./assert.ts";
import { big } from "./helpers.ts";

const FIELDS = {
  "Q(zeta_3)": [3, [1, 1, 1]],
  "Q(zeta_9), wildly ramified": [3, [1, 0, 0, 1, 0, 0, 1]],
  "Q(zeta_12), with residue degree 2": [3, [1, 0, -1, 0, 1]],
  "a field with two primes above 3": [3, [100, 0, -8, 0, 1]],
  "Q(zeta_5)": [5, [1, 1, 1, 1, 1]],
  "Q(zeta_7)": [7, [1, 1, 1, 1, 1, 1, 1]],
};

for (const [name, [l, polynomial]] of Object.entries(FIELDS)) {
  Deno.test(`Hilbert symbols in ${name}: the product formula, bilinearity and (a, 1 - a) = 1`, () => {
    const ctx = new Context({ seed: l });
    const { field } = numberField(big(polynomial), undefined, ctx);
    const symbols = new Map();
    const [zeta] = rootsInField(field, new Array(l).fill(field.one), ctx);
    const at = (prime) =>
      symbols.get(prime) ?? symbols.set(prime, new HilbertSymbol(prime, l, zeta.num, ctx)).get(prime);
    let wildValues = 0;
    for (let i = 0; i < 25; i++) {
      const [a, b, c] = [0, 1, 2].map(() =>
        element(ctx.smallVector(field.degree, 6).with(0, BigInt(2 + ctx.below(9))), BigInt(1 + ctx.below(l)))
      );
      const support = primeDivisors(BigInt(l) * a.den * b.den * field.order.norm(a.num) * field.order.norm(b.num), ctx);
      const values = support.flatMap((p) => field.primesAbove(p, ctx)).map((prime) => at(prime).of(a, b));
      assertEquals(values.reduce((x, y) => x + y) % l, 0);
      for (const wild of field.primesAbove(BigInt(l), ctx).map(at)) {
        assertEquals(wild.of(field.mul(a, c), b), (wild.of(a, b) + wild.of(c, b)) % l);
        if (!field.isZero(field.sub(field.one, a))) assertEquals(wild.of(a, field.sub(field.one, a)), 0);
        wildValues += Math.sign(wild.of(a, b));
      }
    }
    assert(wildValues > 5);
  });
}
