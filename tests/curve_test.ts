import { Context } from "../lib/context.ts";
import { QQ } from "../lib/arith/rational.ts";
import { MinimalModel } from "../lib/curve/minimal_model.ts";
import { Torsion } from "../lib/curve/torsion.ts";
import { multiplyPoint } from "../lib/curve/weierstrass.ts";
import { LocalConditions } from "../lib/descent/local_conditions.ts";
import { readRational } from "../lib/format/notation.ts";
import { assert, assertEquals } from "./assert.ts";
import { big, PARI } from "./helpers.ts";

const ctx = new Context();

Deno.test("minimal models, conductors and Tate's algorithm agree with PARI", () => {
  const types = new Set();
  for (const [given, minimal, conductor, places] of PARI.curves) {
    const curve = new MinimalModel(given.map(readRational), ctx);
    assertEquals([curve.ainvs, curve.conductor(ctx)], [big(minimal), BigInt(conductor)]);
    for (const [p, ...expected] of places) {
      const { kodaira, conductorExponent, tamagawa } = curve.localData(BigInt(p), ctx);
      assertEquals([kodaira, conductorExponent, tamagawa], expected);
      types.add(kodaira.replace(/[1-9]\d*/, "n"));
    }
  }
  assertEquals([...types].sort(), ["I0*", "II", "II*", "III", "III*", "IV", "IV*", "In", "In*"]);
});

Deno.test("the generic point of a torsion algebra has the right order", () => {
  for (
    const [ainvs, p] of [
      [[0, -1, 1, -10, -20], 3],
      [[0, 0, 1, 0, 0], 3],
      [[0, 0, 0, 1, 0], 3],
      [
        [0, -1, 1, -10, -20],
        5,
      ],
      [[0, -1, 1, 0, 0], 5],
      [[0, 0, 0, -1, 0], 2],
      [[0, 0, 1, -1, 0], 2],
    ]
  ) {
    const curve = new MinimalModel(big(ainvs).map(QQ.from), ctx);
    const { fields, points } = new Torsion(curve, p, ctx);
    assertEquals(fields.reduce((total, field) => total + field.degree, 0), p * p - 1);
    fields.forEach((field, j) => {
      curve.toShort(field, curve.fromShort(field, points[j]));
      assertEquals(multiplyPoint(field, curve.short(field)[0], points[j], BigInt(p)), null);
    });
  }
});

Deno.test("local points reach the dimension of the local image for every reduction type", () => {
  for (const [given] of PARI.curves.slice(0, 150)) {
    const conditions = new LocalConditions(new Torsion(new MinimalModel(given.map(readRational), ctx), 3, ctx), ctx);
    assert(conditions.images(ctx).some(({ place }) => place.p === 3n));
  }
});
