// L'(1) to ten digits, beside PARI's ellL1.
import { curve, LFunction } from "../mod.ts";
import { pariLines } from "./measure.ts";
import { median, table } from "./tables.ts";

/** Curves with the root number -1 and a squarefree discriminant, so that none is a twist of a smaller one. */
const CURVES = ["[0,0,1,116,1]", "[0,0,1,250,3]", "[0,0,1,539,3]", "[0,0,1,1160,2]", "[0,0,1,2500,3]"];

const DIGITS = 10;
const RUNS = 3;

/** The value and the seconds of one run here. Each has a new curve, so that nothing is kept. */
function runHere(ainvs: string): { value: string; seconds: number } {
  const started = performance.now();
  const value = new LFunction(curve(ainvs)).derivative(1, DIGITS);
  return { value, seconds: (performance.now() - started) / 1000 };
}

/** The median times on one thread, in warm processes. The values must agree. */
export function timeLFunction(): void {
  for (let run = 0; run < RUNS; run++) runHere(CURVES[0]);
  const rows = CURVES.map((ainvs) => {
    const ours = Array.from({ length: RUNS }, () => runHere(ainvs));
    const once = `E = ellinit(${ainvs}); t = getwalltime(); v = ellL1(E, 1); print(v, " ", getwalltime() - t);`;
    const pari = pariLines([`default(realprecision, ${DIGITS});`, ...ours.map(() => once)]).map((line) =>
      line.split(" ")
    );
    if (pari[0][0] !== ours[0].value) throw new Error(`${ainvs}: ${ours[0].value} is not PARI's ${pari[0][0]}`);
    const times = [median(ours.map(({ seconds }) => seconds)), median(pari.map(([, ms]) => Number(ms) / 1000))];
    return [`10^${Math.round(Math.log10(Number(curve(ainvs).conductor())))}`, ...times, times[0] / times[1]];
  });
  table(["conductor", "ctp, s", "ellL1, s", "ratio"], rows);
}
