// The worked example of Fisher and Newton, section 4, with the typed library. Run it with: deno run examples/17127b1.ts
import { CasselsTatePairing, Cohomology, EllipticCurve, NumberField, PlaneCubic, SelmerGroup } from "../mod.ts";

/** Prints a result, and stops unless it is the paper's. */
function compare(what: string, found: unknown, inPaper: unknown): void {
  console.log(`${what}:`, found);
  if (`${found}` !== `${inPaper}`) throw new Error(`the paper has ${inPaper}`);
}

const E = new EllipticCurve([1, -1, 1, -19163564, -34134737802]);
const L = new NumberField([-3, 0, 0, 0, 6, 0, -5, 0, 1], "u");
console.log(E, "has the 3-torsion algebra", L);

// Coefficients are listed from the constant term up.
const alpha = L.element([1, 0, 0, 2, -3, -4, 1, 1]).div(2);
const beta = L.element([-5, -3, 3, 10, 0, -6, 0, 1]).div(2);
const gamma = L.element([-625, 1059, -720, 629, 642, -2275, -142, 632]).div(2);

const selmer = new SelmerGroup(E);
compare("the conductor", E.conductor(), 17127);
compare("the dimension of the Selmer group", selmer.dimension, 2);
compare("alpha, beta and gamma are in it", [alpha, beta, gamma].map((a) => selmer.contains(a)), [true, false, true]);

// The local quadratic forms and pairings.
const H1 = new Cohomology(E);
const classes = [alpha, beta, gamma, alpha.mul(beta), beta.mul(gamma), alpha.mul(gamma), alpha.mul(beta).mul(gamma)];
compare("phi_3", classes.map((a) => H1.phi(a, 3)), [0, 1, 0, 0, -1, 0, 1]);
compare("phi_11", classes.map((a) => H1.phi(a, 11)), [0, -1, 0, 0, 0, 0, 1]);
compare("phi_173", classes.map((a) => H1.phi(a, 173)), [0, 0, 0, 0, 1, 0, 1]);
compare("[alpha, beta]_3", H1.localPair(alpha, beta, 3), -1);
compare("[beta, gamma]_173", H1.localPair(beta, gamma, 173), 1);

// A plane cubic for alpha: a counterexample to the Hasse principle.
const C = new PlaneCubic([12, 7, -1, 20, -99, 24, 43, 13, -17, 80]);
const pairing = new CasselsTatePairing(E);
compare(`${C} is locally soluble`, C.isLocallySoluble(), true);
compare("it pairs non-trivially with gamma", pairing.pair(C, gamma) !== 0, true);

// The Cassels-Tate pairing.
const table = pairing.matrix([alpha, gamma, alpha.mul(gamma), alpha.div(gamma)]);
compare("the pairing", table, [[0, 1, 1, -1], [-1, 0, -1, -1], [-1, 1, 0, 1], [1, 1, -1, 0]]);
compare("the rank is at most", pairing.rankBound(), 0);
