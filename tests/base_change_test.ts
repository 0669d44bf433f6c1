// The exact oracle over a number field. For E over Q and K = Q(sqrt d), the Selmer group over K is the orthogonal sum
// of those of E and its twist, and the pairing on each is twice that over Q.
import { assertEquals } from "./assert.ts";
import { CasselsTatePairing, curve, NumberField, SelmerGroup } from "../mod.ts";
import { mod3 } from "../lib/arith/small.ts";

/** For each mod-3 image over Q, a curve with a non-zero pairing. */
const CURVES = {
  "3B.1.2": "182b3",
  "3B": "448c5",
  "GL2": "681b1",
  "3B.1.1": "1638j3",
  "3Cs": "5075d2",
  "3Cs.1.1": "5514a2",
  "3Nn": "6241a1",
  "3Ns": "10082b1",
};

/** Checks the pairing over a field that the square roots of some numbers generate. `twists` lists their products. */
function checkBaseChange(label, polynomial, twists) {
  const E = curve(label);
  const parts = twists.map((d) => E.twist(d));
  const cubics = parts.flatMap((part) => new SelmerGroup(part).basis.map((a) => a.covering()));
  const blocks = parts.map((part) => new CasselsTatePairing(part).matrix());
  const expected = blocks.flatMap((block, i) =>
    block.map((row) =>
      blocks.flatMap((other, j) => i === j ? row.map((c) => mod3(twists.length * c)) : other.map(() => 0))
    )
  );

  const overK = E.over(new NumberField(polynomial));
  assertEquals(new SelmerGroup(overK).dimension, cubics.length, label);
  assertEquals(new CasselsTatePairing(overK).matrix(cubics), expected, label);
}

for (const d of [-1, -3, 3, 5, -23]) {
  Deno.test(`base change to Q(sqrt ${d}), entry by entry, for every image`, () => {
    for (const label of Object.values(CURVES)) checkBaseChange(label, [-d, 0, 1], [1, d]);
  });
}

Deno.test("base change to a quartic field", () => {
  for (const [image, label] of Object.entries(CURVES)) assertEquals(curve(label).mod3Image(), image);
  checkBaseChange(CURVES["3B.1.2"], [1, 0, -1, 0, 1], [1, -1, 3, -3]);
});
