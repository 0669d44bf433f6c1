// The equations of the 3-coverings of a cubic that one scaling u of its tangents defines.
//
// The curve z^3 = u(P), with z in the flex algebra F, has 3^6 components, and each is a 3-covering. On a component,
// the product of the z_x along each line of flexes is a linear form in P. One equation in F records those forms:
// z Q(w z) = R(P), where Q(z)_x sums z_y z_y' over the ordered pairs that complete a line through x, and w is fixed.
import { F3 } from "../arith/finite_field.ts";
import { content, log2, product } from "../arith/integer.ts";
import { divide, powers, sum, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { FLEX_PLANE, LABELS, LINES } from "../curve/labels.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import { lineProducts, TWIST_MARGIN } from "../descent/twists.ts";
import { check } from "../errors.ts";
import type { NumberField } from "../field/number_field.ts";
import type { Table } from "../field/order.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { echelon, reduceBy, transpose } from "../linear/matrix.ts";
import { type Branch, formBits, labelFlexes, rationalBranches, valuesOfVector } from "../pairing/flex_algebra.ts";
import { formDenominator } from "../pairing/scaled_form.ts";
import type { FlexOrder } from "./flex_order.ts";

/** The fixed weight w has coordinates up to this size. Any w that is not special tells the components apart. */
const WEIGHT_RADIUS = 3;

/** The bits allowed for the growth of coefficients, beyond those that the sizes of u, w and the cubic explain. */
const SPARE_BITS = 48;

/** One covering: the component of z^3 = u(P) on which den z Q(w z) = R(P). */
export class CoveringEquations {
  /** The coefficients of u and R, on the coordinates over Z of P. */
  readonly tangentRows: readonly Vector[];
  readonly #lineRows: readonly Vector[];

  /**
   * `tangent` and `lines` list the coefficients of u and R. `products[i][j]` is the polarisation of Q(w z) on the
   * basis.
   */
  constructor(
    readonly flexes: FlexOrder,
    readonly tangent: readonly Vector[],
    lines: readonly Vector[],
    readonly den: bigint,
    readonly products: Table<bigint>,
    readonly residues: SplitAlgebra,
  ) {
    this.tangentRows = flexes.overIntegers(tangent);
    this.#lineRows = flexes.overIntegers(lines);
  }

  /** u at a point. */
  tangentAt(point: Vector): Vector {
    return combineIntegers(point, this.tangentRows);
  }

  /** Q(w z). */
  #quadraticAt(z: Vector): Vector {
    return combineIntegers(z, this.products.map((rows) => combineIntegers(z, rows)));
  }

  /** den z Q(w z) - R(P). */
  defect(point: Vector, z: Vector): Vector {
    const { order } = this.flexes;
    return order.sub(
      order.mul(z, this.#quadraticAt(z)).map((c) => this.den * c),
      combineIntegers(point, this.#lineRows),
    );
  }

  /**
   * Whether a cube root z of u(P) lies on this component, as far as a modulus shows at the place of an idempotent of K.
   */
  contains(point: Vector, z: Vector, idempotent: Vector, modulus: bigint): boolean {
    const { flexes } = this;
    const quadratic = this.#quadraticAt(z).map((c) => c % modulus);
    const expected = flexes.order.mul(flexes.scalar(idempotent), combineIntegers(point, this.#lineRows));
    return flexes.order.mul(z, quadratic).every((c, i) => (this.den * c - expected[i]) % modulus === 0n);
  }
}

/** The third point of the line through two different flexes. */
function third(x: number, y: number): number {
  return FLEX_PLANE.negate(FLEX_PLANE.add(x, y));
}

/** The coverings of one cubic, scaling by scaling. */
export class CoveringMaker {
  readonly #weight: Vector;
  #products?: Table<bigint>;

  /** Multiplying z by one of `symmetries`, whose cubes are in K, turns a covering into an isomorphic one. */
  constructor(
    readonly torsor: Torsor,
    readonly flexes: FlexOrder,
    readonly symmetries: readonly EtaleElement[],
    ctx: Context,
  ) {
    const randomUnit = ({ order }: NumberField): Vector => {
      const x = ctx.smallVector(order.n, WEIGHT_RADIUS);
      return order.isZero(x) ? order.one : x;
    };
    this.#weight = flexes.fields.flatMap(randomUnit);
  }

  #recognise(algebra: SplitAlgebra, values: Vector, bits: number): Vector | undefined {
    return algebra.recognise(values, bits)?.flatMap(({ num }) => num);
  }

  /** The table of the bilinear map whose value at x is the sum of (w a)_y (w b)_y' over the pairs y, y'. */
  #productTable(algebra: SplitAlgebra, bits: number, ctx: Context): Table<bigint> {
    const weighted = this.flexes.order.matrix(this.#weight).map((row) => algebra.values(this.flexes.split(row)));
    const productOf = (a: Vector, b: Vector): Vector => {
      const values = LABELS.map((x) => sum(ZZ, LABELS.filter((y) => y !== x).map((y) => a[y] * b[third(x, y)])));
      const product = this.#recognise(algebra, values, bits);
      check(product, "a sum over the lines through a flex is an integer of the flex algebra");
      return product;
    };
    const lower = weighted.map((a, i) => {
      ctx.poll();
      return weighted.slice(0, i + 1).map((b) => productOf(a, b));
    });
    return lower.map((row, i) => lower.map((other, j) => row[j] ?? other[i]));
  }

  /** The coefficients of den R on a branch, if they are integers of F, as they are when it is defined over K. */
  #lineForm({ germ, z }: Branch, algebra: SplitAlgebra, den: bigint, bits: number): Vector[] | undefined {
    const w = algebra.values(this.flexes.split(this.#weight));
    const onLines = lineProducts(germ.series, z).map((expansion) => germ.interpolate(expansion, 1));
    const byLabel = LABELS.map((x) => {
      const weights = LINES.map((line) =>
        line.includes(x) ? 2n * den * product(line.map((y) => y === x ? 1n : w[y])) : 0n
      );
      return combineIntegers(weights, onLines);
    });
    const coefficients = transpose(byLabel).map((values) => this.#recognise(algebra, values, bits));
    return coefficients.every((c) => c !== undefined) ? coefficients : undefined;
  }

  /** A key that two twists share just when their coverings are isomorphic. */
  #isomorphismKey({ ring, zeta }: CubicFrame, algebra: SplitAlgebra): (twist: Vector) => string {
    const unity = powers(ring, zeta, 3);
    const exponentsOf = (values: Vector): number[] => values.map((c) => unity.indexOf(divide(ring, c, values[0])));
    const affine = [LABELS.map(() => 1), LABELS.map((x) => x % 3), LABELS.map((x) => Math.floor(x / 3))];
    const trivial = echelon(F3, [...affine, ...this.symmetries.map((c) => exponentsOf(algebra.values(c)))]);
    return (twist) => reduceBy(F3, trivial, exponentsOf(twist)).join();
  }

  /** The components over K of z^3 = u(P), one from each isomorphism class. */
  coverings(tangent: readonly Vector[], ctx: Context): CoveringEquations[] {
    const { torsor, flexes } = this;
    const forms = transpose(tangent.map((c) => flexes.split(c)));
    const den = formDenominator(torsor, ctx) ** 2n;
    const weightBits = 4 * SplitAlgebra.randomBound(flexes.fields);
    const bits = formBits(flexes.parts, forms) + log2(den) + weightBits + 2 * torsor.base.bits(torsor.form) +
      SPARE_BITS;
    return torsor.atSplitPrime(ctx, (frameAt) => {
      const frame = frameAt(bits + 2 * TWIST_MARGIN);
      const algebra = labelFlexes(flexes.parts, frame, ctx);
      // A tangent that vanishes modulo l would hide the covering.
      if (valuesOfVector(algebra, forms).some((form) => content(form, frame.ring.p) !== 1n)) return undefined;
      this.#products ??= this.#productTable(algebra, bits, ctx);
      const keyOf = this.#isomorphismKey(frame, algebra);
      const found = new Map<string, CoveringEquations>();
      for (const branch of rationalBranches(torsor, frame, algebra, forms, den, ctx)) {
        const key = keyOf(branch.twist);
        const lines = found.has(key) ? undefined : this.#lineForm(branch, algebra, den, bits);
        if (lines) found.set(key, new CoveringEquations(flexes, tangent, lines, den, this.#products, algebra));
      }
      return [...found.values()];
    });
  }
}
