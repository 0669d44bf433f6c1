// Compares what `rank` says about a random pair of quadrics with searches by brute force.
// Usage: deno task quadrics [COUNT]
import { InputError, QuadricIntersection, rank, type RankReport } from "../mod.ts";
import { cartesian, tabulate } from "../lib/arith/list.ts";
import { Context } from "../lib/context.ts";

const LETTERS = ["t", "x", "y", "z"];
const MONOMIALS = LETTERS.flatMap((_, i) => tabulate(i + 1, (j) => [i, j]));

/** The coefficients go up to this, and the coordinates of the search up to the second number. */
const COEFFICIENT_BOUND = 3;
const COORDINATE_BOUND = 12;

/** The local searches give up when they hold this many residues, or reach this modulus. */
const MOST_RESIDUES = 3000;
const LARGEST_MODULUS = 2 ** 20;

/** A rank that is open after this many seconds leaves the verdict unknown. */
const SECONDS = 5;

type Pair = readonly (readonly number[])[];

function valueOf(f: readonly number[], v: readonly number[]): number {
  return MONOMIALS.reduce((total, [i, j], k) => total + f[k] * v[i] * v[j], 0);
}

function matrixOf(f: readonly number[]): number[][] {
  const entry = (i: number, j: number): number => f[MONOMIALS.findIndex(([a, b]) => a === i && b === j)] ?? 0;
  return LETTERS.map((_, i) => LETTERS.map((_, j) => entry(i, j) + entry(j, i)));
}

function hasSmallPoint(pair: Pair): boolean {
  const range = tabulate(2 * COORDINATE_BOUND + 1, (i) => i - COORDINATE_BOUND);
  const vectors = cartesian([range.slice(COORDINATE_BOUND), range, range, range]);
  return vectors.some((v) => v.some((c) => c !== 0) && pair.every((f) => valueOf(f, v) === 0));
}

/** Whether there are points modulo all the powers of p that are tried; undefined if there were too many to tell. */
function isSolubleModuloPowers(pair: Pair, p: number): boolean | undefined {
  const digits = [...cartesian(LETTERS.map(() => tabulate(p, (c) => c)))];
  const isPoint = (v: readonly number[], modulus: number): boolean => pair.every((f) => valueOf(f, v) % modulus === 0);
  let points = digits.filter((v) => v.find((c) => c !== 0) === 1 && isPoint(v, p));
  for (let modulus = p; modulus < LARGEST_MODULUS && points.length > 0; modulus *= p) {
    if (points.length > MOST_RESIDUES) return undefined;
    points = points.flatMap((v) => {
      const fixed = v.findIndex((c) => c % p !== 0);
      const lifts = digits.filter((d) => d[fixed] === 0).map((d) => v.map((c, i) => c + modulus * d[i]));
      return lifts.filter((lift) => isPoint(lift, modulus * p));
    });
  }
  return points.length > 0;
}

function faultOf(pair: Pair, { quadrics, solutions = [] }: RankReport): string | undefined {
  const isSolution = (v: readonly bigint[]): boolean =>
    pair.every((f) => MONOMIALS.reduce((total, [i, j], k) => total + BigInt(f[k]) * v[i] * v[j], 0n) === 0n);
  if (!solutions.every((solution) => isSolution(solution.map(BigInt)))) return "a solution is wrong";
  const [A, B] = pair.map(matrixOf);
  const hasLocalPoints = new QuadricIntersection(A, B).isLocallySoluble();
  if (quadrics!.has_point && !hasLocalPoints) return "it has a point, but is called locally insoluble";
  if (quadrics!.has_point) return solutions.length > 0 ? undefined : "no solution is listed";
  if (hasSmallPoint(pair)) return "a small point was missed";
  const wrong = [2, 3, 5].find((p) => {
    const isCalledInsoluble = quadrics!.insoluble_at!.includes(`${p}`);
    const isSoluble = isSolubleModuloPowers(pair, p);
    return isCalledInsoluble ? isSoluble === true : isSoluble === false;
  });
  return wrong === undefined ? undefined : `the local solubility at ${wrong} is wrong`;
}

/** The verdict on the next smooth pair, and anything that is wrong with it. Half of the coefficients are 0. */
export function checkRandomPair(random: Context): { verdict: string; fault?: string } {
  const coefficient = (): number => random.below(2) * (random.below(2 * COEFFICIENT_BOUND + 1) - COEFFICIENT_BOUND);
  while (true) {
    const pair = [0, 1].map(() => MONOMIALS.map(coefficient));
    const texts = pair.map((f) => MONOMIALS.map(([i, j], k) => `(${f[k]})*${LETTERS[i]}*${LETTERS[j]}`).join(" + "));
    const input = texts.map((text) => `${text} = 0`).join(", ");
    try {
      const report = rank(input, { timeout: SECONDS });
      if (!report.quadrics!.is_homogeneous) continue;
      const fault = faultOf(pair, report);
      const verdict = report.quadrics!.insoluble_at?.length ? "locally insoluble" : report.solution_count!;
      return { verdict, fault: fault && `${input}: ${fault}` };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

if (import.meta.main) {
  const random = new Context();
  const results = tabulate(Number(Deno.args[0] ?? 300), () => checkRandomPair(random));
  const faults = results.flatMap(({ fault }) => fault ?? []);
  for (const fault of faults) console.log(fault);
  for (const [verdict, all] of Map.groupBy(results, ({ verdict }) => verdict)) console.log(`${verdict}: ${all.length}`);
  Deno.exit(faults.length === 0 ? 0 : 1);
}
