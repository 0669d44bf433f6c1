import type { Builtin } from "../values/function.ts";
import { ALGEBRAS } from "./algebras.ts";
import { CUBICS } from "./cubics.ts";
import { CURVES } from "./curves.ts";
import { DESCENT } from "./descent.ts";
import { FIELDS } from "./fields.ts";
import { FORMS } from "./forms.ts";
import { GENERAL } from "./general.ts";
import { LINEAR } from "./linear.ts";
import { LOCAL } from "./local.ts";

/** The built-in functions, by topic. */
export const TOPICS: Readonly<Record<string, readonly Builtin[]>> = {
  "The Selmer group and the pairing": DESCENT,
  "Curves and points": CURVES,
  "Plane cubics": CUBICS,
  "The forms f": FORMS,
  "Local symbols and obstructions": LOCAL,
  "Algebras and cubes": ALGEBRAS,
  "Polynomials and fields": FIELDS,
  "Matrices": LINEAR,
  "Lists, strings and integers": GENERAL,
};

/** All built-in functions. */
export const BUILTINS: readonly Builtin[] = Object.values(TOPICS).flat();
