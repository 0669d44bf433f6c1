import { TOPIC as algebras } from "./algebras.ts";
import { TOPIC as analytic } from "./analytic.ts";
import { TOPIC as cubics } from "./cubics.ts";
import { TOPIC as curves } from "./curves.ts";
import { TOPIC as descent } from "./descent.ts";
import { TOPIC as fields } from "./fields.ts";
import { TOPIC as files } from "./files.ts";
import { TOPIC as forms } from "./forms.ts";
import { TOPIC as general } from "./general.ts";
import { TOPIC as integers } from "./integers.ts";
import { TOPIC as linear } from "./linear.ts";
import { TOPIC as local } from "./local.ts";
import { TOPIC as rank } from "./rank.ts";
import { TOPIC as reals } from "./reals.ts";
import type { Builtin, Topic } from "../values/function.ts";

/** The topics, by the names of their files, in the order of the help. */
export const TOPICS: Readonly<Record<string, Topic>> = {
  rank,
  analytic,
  descent,
  curves,
  cubics,
  forms,
  local,
  algebras,
  fields,
  linear,
  integers,
  reals,
  general,
  files,
};

/** All built-in functions. */
export const BUILTINS: readonly Builtin[] = Object.values(TOPICS).flatMap(({ builtins }) => builtins);
