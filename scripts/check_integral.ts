// Compares the integral points on random models of random curves with those that PARI's sieve finds by brute force.
// Usage: deno task integral [the number of curves] [seed]
import { pariLines } from "../bench/measure.ts";
import { integral } from "../mod.ts";

/** The sieve goes up to this |x|. */
const BOUND = 10n ** 7n;

const [count = "2000", seed = "1"] = Deno.args;

// A model is scaled by up to 12, and one in eight of them is scaled down, so that it has fractions.
const lines = pariLines([
  `setrand(${seed}); small(n) = random(2 * n + 1) - n;`,
  "draw() = my(E); until(#E, E = ellinit([small(1), small(1), small(1), small(10^(1 + random(4))), small(10^(1 + random(6)))])); E;",
  "model(E) = ellchangecurve(E, [if(random(8), 1 / (2 + random(11)), 2), small(1000), small(10), small(1000)]);",
  `sieved(E) = [P | P <- ellratpoints(E, [${BOUND}, 1]), denominator(P) == 1];`,
  `for(i = 1, ${count}, E = model(draw()); print(E[1..5], ";", strjoin(sieved(E), ";")));`,
]);

const counts = { curves: 0, complete: 0, points: 0, beyond: 0, faults: 0 };
for (const [ainvs, ...sieved] of lines.map((line) => line.replaceAll(" ", "").split(";").filter(Boolean))) {
  const { integral_points: points, complete } = integral(ainvs);
  const within = points.filter(([x]) => BigInt(x) ** 2n <= BOUND ** 2n).map((P) => `[${P}]`);
  const agrees = `${within.sort()}` === `${sieved.sort()}`;
  if (!agrees || !complete) console.log(`${ainvs}: ${agrees ? "not complete" : `${within} against ${sieved}`}`);
  counts.curves++;
  counts.complete += Number(complete);
  counts.points += within.length;
  counts.beyond += points.length - within.length;
  counts.faults += Number(!agrees);
}
console.log(counts);
Deno.exit(counts.faults === 0 ? 0 : 1);
