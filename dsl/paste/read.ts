// Finds the system that some pasted code belongs to, and what the code defines.

import { minimumBy } from "../../lib/arith/list.ts";
import { InputError } from "../../lib/errors.ts";
import { abbreviate, locate, Located } from "../errors.ts";
import { ForeignBaseRing } from "../input/base_ring.ts";
import type { NamedFields } from "../input/named_fields.ts";
import type { Source } from "../syntax.ts";
import type { Value } from "../values/value.ts";
import { CodeEvaluator } from "./evaluate.ts";
import { GP } from "./gp.ts";
import { MAGMA } from "./magma.ts";
import { parse, SyntaxError as ParserError } from "./parser.js";
import { SAGE } from "./sage.ts";
import type { CodeStatement } from "./syntax.ts";
import type { System } from "./values.ts";

/** A text that two of them can read has one meaning in both, because it cannot name a generator. */
const SYSTEMS: readonly System[] = [SAGE, MAGMA, GP];

/** Whether a text is code: it calls something that makes a curve, a field or a residue. */
export function isCode(text: string): boolean {
  return /(EllipticCurve|\belliptic_curve|\bellinit|\bb?nfinit|Field|\bMod|\bquadgen|\bPol(rev)?)\s*\(|\bQQ\s*\[[^\]]*\]\s*(?!\s*\/)/
    .test(text);
}

/** The text inside a call that makes a curve, if that is all the code. */
export function wrappedText(text: string): string | undefined {
  try {
    return parse(text, { startRule: "Wrapped", system: SAGE.name }) as string;
  } catch {
    return undefined;
  }
}

/** A reading that failed. The progress of one that was not even parsed is negative. */
interface Failure {
  readonly system: System;
  readonly located: Located;
  readonly progress: number;
}

function statementsOf(source: Source, { name }: System): CodeStatement[] {
  try {
    return parse(source.text, { startRule: "Program", system: name }) as CodeStatement[];
  } catch (error) {
    if (!(error instanceof ParserError)) throw error;
    const { start: { offset: start }, end: { offset: end } } = error.location;
    const [token] = source.text.slice(start).match(/^(\w+|\S)/) ?? [];
    const unexpected = token === undefined ? "the code stops too soon" : `"${token}" is not read here`;
    throw new Located(new InputError(error.expected ? unexpected : error.message), source, {
      start,
      end: error.expected ? start : end,
    });
  }
}

function refusal(text: string, failures: readonly Failure[]): Error {
  const { system, located: { error, span } } = minimumBy(failures, ({ progress }) => -progress);
  if (error instanceof ForeignBaseRing) return error;
  error.message = `cannot read "${abbreviate(text)}" as ${system.name}: ${error.message} (at character ${
    span.start + 1
  })`;
  return error;
}

/**
 * What `conclude` makes of the statements of some code and their values, in the first system that can read it.
 * `newFields` gives each reading a fresh start.
 */
export function readCode<T>(
  text: string,
  newFields: () => NamedFields,
  conclude: (results: readonly { isNamed: boolean; value: Value }[], fields: NamedFields) => T,
): T {
  const source = { name: "", text };
  const failures: Failure[] = [];
  for (const system of SYSTEMS) {
    const evaluator = new CodeEvaluator(system, source, newFields());
    let last = { start: 0, end: 0 };
    try {
      const results = statementsOf(source, system).map((statement) => {
        last = statement;
        return { isNamed: statement.targets.length > 0, value: evaluator.run(statement) };
      });
      return conclude(results, evaluator.fields);
    } catch (thrown) {
      const located = locate(thrown, source, last);
      if (!(located.error instanceof InputError)) throw located.error;
      failures.push({ system, located, progress: evaluator.progress || located.span.end - text.length - 1 });
    }
  }
  throw refusal(text, failures);
}
