// Work that is cut short loses nothing, and claims no more than it has proved.

import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";
import { CTP, ctp, run, until } from "./helpers.ts";
import { curve, InputError, Interrupted, rank } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { rankReport } from "../lib/report/rank_report.ts";

/** Its generator is far beyond any search. */
const HARD = "[-100000000000000000039^2, 0]";

Deno.test("Ctrl-C in ctp rank reports what was proved", async () => {
  // With a checkpoint the progress goes to standard error, which tells when the search has begun.
  const checkpoint = `${Deno.makeTempDirSync()}/relations`;
  const args = [...CTP.slice(1), "rank", HARD, "--json", "--timeout", "600", "--checkpoint", checkpoint];
  const child = new Deno.Command(CTP[0], { args, stdout: "piped", stderr: "piped" }).spawn();
  let notes = "";
  const reading = child.stderr.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (notes += text) }),
  );
  await until(() => notes.split("points").length > 2, () => notes);
  child.kill("SIGINT");
  const report = await new Response(child.stdout).json();
  await reading;
  assertEquals([(await child.status).code, report.rank_bound], [130, 1]);
  assertStringIncludes(report.advice[0], "stopped");
  Deno.removeSync(checkpoint.replace(/relations$/, ""), { recursive: true });
});

Deno.test("a stop at any moment gives a report, and each finding gives one on the way", () => {
  const { question } = curve("5077a1");
  const interim = [];
  let polls = 0;
  const whole = rankReport(
    question,
    { interim: (report) => interim.push(report) },
    new Context({ stopped: () => !++polls }),
  );
  assertEquals([interim[0].rank_bound, interim.at(-1).rank_bound, whole.saturated], [null, 3, true]);
  for (const share of [0, 0.1, 0.5]) {
    let left = share * polls;
    const report = rankReport(curve("5077a1").question, {}, new Context({ stopped: () => --left < 0 }));
    assert(!report.saturated && report.advice[0].includes("stopped"), `${share}`);
  }
  assertThrows(() => rank("5077a1", { cancelled: () => true }), Interrupted);
});

Deno.test("a very large given point is not worked on once the time is up", () => {
  const point = curve("37a1").point(0, 0).times(307).toJSON();
  assertEquals(rank("37a1", { points: [point] }).generators, [["0", "0"]]);
  const { question, field } = curve("37a1");
  const points = [point.map((c) => field.coerce(c))];
  assertEquals(rankReport(question, { points }, new Context({ stopped: () => true })).rank_lower_bound, 0);
});

Deno.test("every step that rests on GRH is marked, and an open rank is not put down to Sha", () => {
  const { steps, assumes } = rank([0, -9999999967]);
  assertEquals([steps, assumes], [["descent by 3-isogeny: rank at most 0 (under GRH)"], ["GRH"]]);
  let hasBound = false;
  const interim = ({ rank_bound }) => hasBound ||= rank_bound !== null;
  const { advice } = rankReport(
    curve("[0, -1, 1, -929, -10595]").question,
    { interim },
    new Context({ stopped: () => hasBound }),
  );
  assertStringIncludes(advice.join(), "expected to be even");
  assert(!advice.join().includes("Sha"));
});

Deno.test("slips get messages that help", async () => {
  assertStringIncludes((await ctp(["rnak", "37a1", "--json"])).stderr, "no command rnak; did you mean rank?");
  assertThrows(() => rank("37a1", { timeout: -3 }), InputError, "timeout");
  assertThrows(() => curve("37a1", { timeout: NaN }), InputError, "timeout");
  assertEquals(run("mordell_weil(37a1).regulator"), ["0.05111140824"]);
  assertThrows(() => run("mordell_weil(37a1).conductor"), InputError, "it has rank, rank_lower_bound");
  const E = curve("37a1");
  assertEquals(JSON.stringify([E, E.point(0, 0).times(5), E.origin]), '["y^2 + y = x^3 - x",["1/4","-5/8"],[]]');
});
