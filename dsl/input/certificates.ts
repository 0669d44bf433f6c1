// Certificates as files: JSON for formats 2 and 3, and a script for format 1, from which only the data are taken.
import { curveData, EllipticCurve } from "../../lib/api/curve.ts";
import { type FieldElement, NumberField } from "../../lib/api/field.ts";
import { setTorsionPoint } from "../../lib/api/torsion_algebra.ts";
import { rationalText } from "../../lib/arith/rational.ts";
import type { ContextOptions } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import { mapMatrix } from "../../lib/linear/matrix.ts";
import { type BaseNumber, PAIRING_FORMAT, type PairingCertificate } from "../../lib/certificate/pairing_certificate.ts";
import {
  type Certificate,
  isOfRank,
  toCertificate,
  unknownFormat,
  verifiedLines,
  verifyCertificate,
} from "../../lib/certificate/verify.ts";
import { abbreviate, Located } from "../errors.ts";
import { Evaluator, PLANE } from "../evaluate.ts";
import { parseProgram } from "../parse.ts";
import { Session, SILENT } from "../session.ts";
import type { Expression, Source, Statement } from "../syntax.ts";
import { CurveValue, pointValue } from "../values/curve.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Poly } from "../values/polynomial.ts";
import { Residue } from "../values/residue.ts";
import { FieldValue, RATIONALS, scalar, toElements, toRational } from "../values/scalar.ts";
import { USUAL_GENERATOR } from "./named_fields.ts";
import { cubicCoefficients } from "./question.ts";

/** The first line of a certificate that is a script. */
const SCRIPT_HEADER = /^\s*# ctp certificate, format ([^.\s]*)/;

/** Whether a text is JSON. No script starts with a brace. */
function isJson(text: string): boolean {
  return /^\s*\{/.test(text);
}

/** Whether a text is a certificate of any format, true or false. */
export function looksLikeCertificate(text: string): boolean {
  return SCRIPT_HEADER.test(text) || /^\s*\{[^]*"ctp_certificate"/.test(text);
}

/** The arguments of a call of a given function, or undefined for any other expression. */
function argumentsOf(node: Expression, name: string): readonly Expression[] | undefined {
  if (node.kind === "equation" && !node.right) return argumentsOf(node.left, name);
  return node.kind === "call" && node.target.kind === "name" && node.target.name === name ? node.args : undefined;
}

/** The named values of a script of format 1. Its statements are not run, and its values may use no function. */
class ScriptData {
  readonly #nodes = new Map<string, Expression>();
  readonly #evaluator: Evaluator;

  constructor(source: Source, options: ContextOptions) {
    const session = new Session(options, SILENT);
    this.#evaluator = new Evaluator(session, source, session.globals).with([...PLANE, ["t", Poly.variable("t")]]);
    for (const statement of parseProgram(source)) this.#take(statement);
  }

  #take(statement: Statement): void {
    if ("name" in statement && "value" in statement) this.#nodes.set(statement.name, statement.value);
    if (statement.kind === "show") {
      argumentsOf(statement.value, "set_torsion_point")?.forEach((node, i) => this.#nodes.set(`T${i}`, node));
    }
    // The stated rows of the pairing stand in assertions row1 == [...].
    if (statement.kind === "assert" && statement.condition.kind === "comparison") {
      const { head, tail } = statement.condition;
      if (head.kind === "name") this.#nodes.set(`stated ${head.name}`, tail[0][1]);
    }
  }

  has(name: string): boolean {
    return this.#nodes.has(name);
  }

  node(name: string): Expression {
    const node = this.#nodes.get(name);
    if (!node) {
      throw new InputError(`the certificate is malformed: it lacks ${name.replace(/^T\d$/, "the torsion point")}`);
    }
    return node;
  }

  number(node: Expression): string {
    return this.#evaluator.as(node, (value) => rationalText(toRational(value)));
  }

  numbers(node: Expression): string[] {
    return this.#evaluator.as(node, toElements).map(String);
  }

  cubic(node: Expression): string[] {
    return this.#evaluator.as(node, cubicCoefficients).map(String);
  }

  /** The coefficients of a polynomial in t. */
  polynomial(node: Expression): string[] {
    return this.#evaluator.as(node.kind === "ring" ? node.polynomial : node, (value) => {
      if (!(value instanceof Poly)) return [rationalText(toRational(value))];
      return value.coefficients().map((c) => `${value.field.wrap(c)}`);
    });
  }
}

function itemNodes(node: Expression | undefined, name: string): readonly Expression[] {
  if (node?.kind !== "list") throw new InputError(`the certificate is malformed: ${name} must be a list`);
  return node.items;
}

/** The data of a certificate of format 1, in the shape of format 2. */
function migrated(source: Source, options: ContextOptions): unknown {
  const data = new ScriptData(source, options);
  const indices = itemNodes(data.node("classes"), "classes").map((_, i) => i + 1);
  const points = data.has("found") ? itemNodes(data.node("found"), "found") : [];
  return {
    ctp_certificate: PAIRING_FORMAT,
    ainvs: data.numbers(data.node("E")),
    primes: data.numbers(data.node("primes")),
    field: data.polynomial(data.node("L")),
    torsion_point: ["T1", "T2"].map((name) => data.polynomial(data.node(name))),
    classes: indices.map((i) => ({
      alpha: data.polynomial(data.node(`alpha${i}`)),
      cubic: data.cubic(data.node(`C${i}`)),
      form: itemNodes(argumentsOf(data.node(`f${i}`), "cubic")?.[0], `f${i}`).map((node) => data.polynomial(node)),
    })),
    matrix: indices.map((i) => data.numbers(data.node(`stated row${i}`)).map(Number)),
    points: points.map((node) => argumentsOf(node, "point")?.slice(1).map((c) => data.number(c))),
  };
}

function parseJson({ name, text }: Source): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${name} is not a whole certificate: ${abbreviate(error.message, 100)}`);
  }
}

/** Refuses a script whose first line names a format other than 1. Tells whether it has such a line. */
function hasScriptHeader(text: string): boolean {
  const format = text.match(SCRIPT_HEADER)?.[1];
  if (format !== undefined && format !== "1") throw unknownFormat(Number(format) || format);
  return format !== undefined;
}

/** The data of a certificate of any format. */
export function readCertificate(source: Source, options: ContextOptions): Certificate {
  if (isJson(source.text)) return toCertificate(parseJson(source));
  if (!hasScriptHeader(source.text)) throw new InputError(`${source.name} is not a ctp certificate`);
  return toCertificate(migrated(source, options));
}

/** Gives a script that loads a certificate its curve over a field, and its points. */
function defineCurve({ ainvs, points }: Certificate, K: NumberField, session: Session): EllipticCurve {
  const E = new EllipticCurve(curveData(ainvs.map((c) => K.element(c)), K, session.ctx), session);
  const found = points.map(([x, y]) => pointValue(E.point(K.element(x), K.element(y))));
  session.declaredCurve = new CurveValue(E);
  session.globals.variables.set("E", session.declaredCurve).set("found", found);
  return E;
}

/** Gives it all the data of a pairing, under the names that they have in format 1. */
function definePairing(certificate: PairingCertificate, session: Session): void {
  const { base } = certificate;
  const K = base ? session.fieldWrittenAs(new NumberField(base.polynomial, USUAL_GENERATOR, session)) : RATIONALS;
  const inK = (c: BaseNumber): FieldElement => K.element(c);
  const E = defineCurve(certificate, K, session);
  const own = new NumberField(certificate.field, "t", session);
  const L = base ? own.containing(K, own.element(base.generator).value) : session.fieldWrittenAs(own);
  const [x, y] = certificate.torsion_point.map((c) => L.element(c));
  setTorsionPoint(E.point(x, y));
  const classes = certificate.classes.map(({ alpha }) => scalar(L.element(alpha)));
  const { variables } = session.globals;
  if (base) variables.set("K", new FieldValue(K)).set(K.variable, scalar(K.generator));
  variables.set("L", new FieldValue(L)).set("t", scalar(L.generator));
  variables.set("classes", classes).set("M", new MatrixValue(mapMatrix(certificate.matrix, (c) => new Residue(c))));
  certificate.classes.forEach(({ cubic, form }, i) => {
    variables.set(`alpha${i + 1}`, classes[i]).set(`C${i + 1}`, Poly.ofCoefficients(cubic.map(inK)));
    variables.set(`f${i + 1}`, Poly.ofCoefficients(form.map((c) => L.element(c))));
  });
}

/** The data of a script of format 1, or undefined with a warning if it has been changed too much to have any. */
function scriptData(source: Source, session: Session): Certificate | undefined {
  try {
    return readCertificate(source, session.options);
  } catch (error) {
    if (!((error instanceof Located ? error.error : error) instanceof InputError)) throw error;
    session.output.warn(`${source.name}: warning: this is no longer a certificate, so what it prints is not checked`);
    return undefined;
  }
}

/** Verifies a source that is a certificate. Returns true unless there is a script to run afterwards. */
export function checkCertificate(source: Source, session: Session): boolean {
  if (!looksLikeCertificate(source.text)) return false;
  if (hasScriptHeader(source.text)) {
    const data = scriptData(source, session);
    if (data) verifyCertificate(data, session.options);
    return false;
  }
  const certificate = readCertificate(source, session.options);
  const { curve, proved } = verifiedLines(verifyCertificate(certificate, session.options));
  session.primes.push(...certificate.primes.map(BigInt));
  if (isOfRank(certificate)) defineCurve(certificate, RATIONALS, session);
  else definePairing(certificate, session);
  for (const line of [...proved, curve]) session.output.print(line);
  return true;
}
