import type { Options } from "../lib/context.ts";
import type { Format } from "../lib/format/export.ts";
import type { Method } from "../lib/pairing/three_descent.ts";

/** The choices of --format. */
export const FORMATS: readonly Format[] = ["gp", "magma", "sage", "latex"];

/** The choices of --task. */
export const TASKS = ["selmer", "pairing", "rank", "integral"] as const;

/** Whether a task starts by finding the rank. */
export function findsRank(task: string | undefined): boolean {
  return task === "rank" || task === "integral";
}

/** What `ctp path` can be asked for. */
export const INTERFACE_NAMES = ["python", "gp", "checker"] as const;

/** The options that every command takes. They are plain data, so that they can be sent to a worker. */
export interface Settings extends Pick<Options, "seed" | "timeout" | "primes" | "maxDiscriminant" | "unconditional"> {
  /** The path of --checkpoint. */
  checkpointFile?: string;
}

/** The options of the commands that compute a pairing. */
export interface PairingSettings extends Settings {
  check?: boolean;
  method?: Method;
  /** The prime of the descent. By default it is 3, or 2 for a quartic. */
  prime?: "2" | "3";
}

/** The options of the commands that report on one curve. */
export interface ReportSettings extends PairingSettings {
  json?: boolean;
  format?: Format;
  verbose?: boolean;
  certificate?: string;
  points?: string[];
  field?: string;
  digits?: number;
  analytic?: boolean;
  jobs?: number;
}

/** The options of `ctp batch`. */
export interface BatchSettings extends PairingSettings {
  task?: typeof TASKS[number];
  analytic?: boolean;
  jobs?: number;
  out?: string;
  /** The field of the rows that name none. */
  field?: string;
  format?: "json" | "csv";
  /** [I, N], with I from 1 to N. */
  shard?: [number, number];
}
