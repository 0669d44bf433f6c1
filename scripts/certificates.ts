// Certificates by each route, and the second checker, for the tests and the long checks.
import { fileURLToPath } from "node:url";
import { makeRankCertificate } from "../lib/certificate/rank_certificate.ts";
import { certificateText } from "../lib/certificate/shape.ts";
import { Context } from "../lib/context.ts";
import { isogenyDescents } from "../lib/descent/isogeny_selmer.ts";
import { hasIsogenyPairing } from "../lib/pairing/isogeny_pairing.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { isogenyPairingPlan, isogenyPlan, threePlan } from "../lib/rank/descents.ts";
import { Findings } from "../lib/rank/findings.ts";
import { Relative } from "../lib/rank/relative.ts";
import { curve, MordellWeilGroup } from "../mod.ts";

const CHECKER = fileURLToPath(new URL("../interfaces/verify.gp", import.meta.url));

/** The certificate that `ctp rank` would write if it had only the descents at 3. On small curves it seldom needs them. */
export function certificateAtThree(input: string, route: "full" | "isogeny"): string {
  const ctx = new Context();
  const E = curve(input);
  const findings = new Findings(E.model);
  findings.addPoints(new MordellWeilGroup(E).points().map((P) => P.onBase), "the search", ctx);
  const relative = new Relative({ curve: E.model, path: [] }, findings, (model) => new ThreeDescent(model, ctx), ctx);
  if (route === "full") threePlan(relative).run(ctx);
  for (const descent of route === "isogeny" ? isogenyDescents(E.model.rational, ctx) : []) {
    isogenyPlan(relative, descent).run(ctx);
    if (hasIsogenyPairing(descent)) isogenyPairingPlan(relative, descent).run(ctx);
  }
  return certificateText(makeRankCertificate(E.model, findings.points.generators, findings.upper, ctx));
}

/** The route of the certificate of a rank, in words. */
export function routeOf(text: string): string {
  const data = JSON.parse(text);
  const route = ["l_function", "two_descent", "three_descent", "isogeny"].find((key) => key in data) ?? "none";
  const hasPairing = [data[route] ?? []].flat().some((part) => (part.classes ?? part.quartics ?? []).length > 0);
  return hasPairing ? `${route} with its pairing` : route;
}

/** What the second checker says of each of some texts: its bounds, or null if it refuses. It must write no file. */
export async function checkedByPari(texts: readonly string[]): Promise<(number[] | null)[]> {
  const folder = Deno.makeTempDirSync();
  try {
    texts.forEach((text, i) => Deno.writeTextFileSync(`${folder}/${i}`, text));
    const lines = texts.map((_, i) => `print("= ", iferr(verify("${i}"), e, "null"))\n`);
    Deno.writeTextFileSync(`${folder}/run`, `${lines.join("")}quit\n`);
    const args = ["-q", "-f", "-s", "400M", CHECKER, "run"];
    const { stdout } = await new Deno.Command("gp", { args, cwd: folder, stdin: "null" }).output();
    const verdicts = [...new TextDecoder().decode(stdout).matchAll(/^= (.*)/gm)];
    if (verdicts.length !== texts.length) throw new Error("the checker did not answer for every text");
    if ([...Deno.readDirSync(folder)].length !== texts.length + 1) throw new Error("the checker wrote a file");
    return verdicts.map(([, verdict]) => JSON.parse(verdict.replace("+oo", "1e999")));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
