// The certificates of a rank, before both checkers.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { ctp, installed, inTemporaryFolder, ROOT, run } from "./helpers.ts";
import { mutantsOf } from "./mutants.ts";
import { CertificateRefused, curve, InputError, LimitError, rank, rankCertificate, verify } from "../mod.ts";
import { F3 } from "../lib/arith/finite_field.ts";
import { makeRankCertificate } from "../lib/certificate/rank_certificate.ts";
import { Context } from "../lib/context.ts";
import { isogenyDescents } from "../lib/descent/isogeny_selmer.ts";
import { identity } from "../lib/linear/matrix.ts";
import { pairedBasis } from "../lib/pairing/isogeny_pairing.ts";
import { certificateAtThree, checkedByPari, routeOf } from "../scripts/certificates.ts";

const WITH_GP = { ignore: !installed("gp") };

/** Certificates of format 3, one for each route. Every later version must still check them. */
const STORED = JSON.parse(Deno.readTextFileSync(`${ROOT}tests/data/ranks.format3.json`)).map((data) =>
  JSON.stringify(data)
);

const boundsOf = (text) => {
  const { rank_lower_bound: lower, rank_bound: upper } = verify(text, { timeout: 60 });
  return [lower, upper ?? Infinity];
};
const changed = (text, changes) => JSON.stringify({ ...JSON.parse(text), ...changes });

Deno.test("each route writes a certificate that proves the rank", () => {
  const texts = [
    rankCertificate("37a1", { analytic: true }),
    rankCertificate("[0,0,1,-79,342]"),
    rankCertificate("571a1"),
    certificateAtThree("91b1", "isogeny"),
    certificateAtThree("182b3", "isogeny"),
    certificateAtThree("389a1", "full"),
    certificateAtThree("681b1", "full"),
  ];
  const routes = ["two_descent", "isogeny", "three_descent"].flatMap((route) => [route, `${route} with its pairing`]);
  for (const list of [texts, STORED]) {
    assertEquals(list.map(routeOf), ["l_function", ...routes]);
    assertEquals(list.map(boundsOf), [1, 5, 0, 1, 0, 2, 0].map((r) => [r, r]));
  }
});

Deno.test("rank and pairing --prime 2 write certificates, and verify says what they prove", () =>
  inTemporaryFolder(async (folder) => {
    const path = `${folder}/proof.json`;
    await ctp(["rank", "y^2 = x^3 - 673", "--certificate", path]);
    const verified = JSON.parse((await ctp(["verify", path, "--json"])).stdout);
    assertEquals([verified.rank_lower_bound, verified.rank_bound, verified.sha_lower_bound], [2, 2, 0]);
    assertStringIncludes(run(Deno.readTextFileSync(path)).join(), "the rank is at most 2");

    const { stdout } = await ctp(["pairing", "571a1", "--prime", "2", "--certificate", "-"]);
    assertStringIncludes((await ctp(["verify", "-"], { stdin: stdout })).stdout, "Proved: the rank is at most 0");

    Deno.writeTextFileSync(path, "my notes");
    assertEquals((await ctp(["rank", "37a1", "--certificate", path])).code, 2);
    assertEquals(Deno.readTextFileSync(path), "my notes");
    assertThrows(() => rankCertificate("[a, 1]", { field: "a^2 - 2" }), InputError, "number field");
  }));

/** Certificates that claim too much: a lower upper bound without the points, a repeated point, and a false order. */
function forgeries() {
  const positive = STORED.filter((text) => JSON.parse(text).rank_bound > 0);
  return positive.flatMap((text) => {
    const { points, rank_bound: bound, l_function: analytic } = JSON.parse(text);
    return [
      changed(text, { points: [], rank_bound: bound - 1, ...analytic && { l_function: { order: 0 } } }),
      changed(text, { points: [...points, points[0]], rank_bound: bound + 1 }),
    ];
  });
}

/** A curve of rank 1 with all the classes of its isogeny, of which those of its points must pair to zero. */
function withAllClasses(label) {
  const ctx = new Context();
  const { model } = curve(label);
  const [descent] = isogenyDescents(model.rational, ctx);
  const sides = [0, 1].map((side) => pairedBasis(descent, side, ctx)).map((basis) => ({
    basis,
    matrix: identity(F3, basis.length),
  }));
  return JSON.stringify(makeRankCertificate(model, [], { rank: 1, route: { kind: "isogeny", descent, sides } }, ctx));
}

Deno.test("a certificate that claims too much is refused", () => {
  for (const text of forgeries()) assertThrows(() => verify(text), CertificateRefused);
  assertEquals(boundsOf(withAllClasses("91b1")), [0, 1]);
});

Deno.test("the second checker proves both bounds by each route, and no more", WITH_GP, async () => {
  assertEquals(await checkedByPari([...STORED, withAllClasses("91b1")]), [...STORED.map(boundsOf), [0, 1]]);
  assert((await checkedByPari(forgeries())).every((verdict) => verdict === null));
});

/** Whether some bounds hold for the curve of a certificate, which a change may have made another one. */
function areTrue(text, original, [lower, upper]) {
  const [given, first] = [text, original].map((each) => JSON.parse(each));
  const truth = `${given.ainvs}` === `${first.ainvs}` ? first.rank_bound : rank(given.ainvs).rank;
  return lower <= truth && truth <= upper;
}

Deno.test("with any field changed, a certificate of a rank is refused or still proves only what is true", () => {
  const ctx = new Context({ seed: 11 });
  const outcomes = { refused: 0, accepted: 0 };
  for (const original of STORED) {
    for (const { path, text } of mutantsOf(original, ctx)) {
      let bounds;
      try {
        bounds = boundsOf(text);
      } catch (error) {
        assert(error instanceof InputError || error instanceof LimitError, `${path}: ${error.stack}`);
        outcomes.refused++;
        continue;
      }
      outcomes.accepted++;
      assert(areTrue(text, original, bounds), `${path}`);
    }
  }
  assert(outcomes.refused > 400 && outcomes.accepted > 0, JSON.stringify(outcomes));
});

Deno.test("the second checker too refuses such mutants, or proves only what is true", WITH_GP, async () => {
  const ctx = new Context({ seed: 11 });
  for (const original of STORED) {
    // The pairing at 3 takes seconds, and its fields are changed in the tests of format 2.
    const isSlow = routeOf(original) === "three_descent with its pairing";
    const mutants = mutantsOf(original, ctx).filter(({ path }) =>
      !isSlow || path[0] === "ainvs" || path[0] === "rank_bound"
    );
    const verdicts = await checkedByPari(mutants.map(({ text }) => text));
    verdicts.forEach((bounds, i) =>
      assert(!bounds || areTrue(mutants[i].text, original, bounds), `${mutants[i].path}`)
    );
    assert(verdicts.some((bounds) => !bounds));
  }
});
