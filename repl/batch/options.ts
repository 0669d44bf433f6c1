// The options that a result is stored with.
import { type BatchSettings, findsRank } from "../settings.ts";

/** The options that change what a record says. The limits are not among them: they only turn records into errors. */
export interface RecordedOptions {
  readonly task: string;
  readonly prime: number;
  readonly seed: number;
  readonly method: string;
  readonly check: boolean;
  readonly unconditional: boolean;
  /** Only the tasks that find the rank have it. */
  readonly analytic?: boolean;
  /** The field of the rows that name none, if --field is given. */
  readonly field?: string;
}

/** Those options, with their defaults. */
export function recordedOptions(settings: BatchSettings): RecordedOptions {
  const { task = "pairing", seed = 0, method = "flex", check = false, unconditional = false } = settings;
  const ofRank = findsRank(task) && { analytic: settings.analytic ?? false };
  const ofField = settings.field !== undefined && { field: settings.field };
  return { task, prime: Number(settings.prime ?? 3), seed, method, check, unconditional, ...ofRank, ...ofField };
}

/** The options as words: the task, and those others that differ from their defaults. Each row has its own field. */
export function optionsText(options: Partial<RecordedOptions>): string {
  const defaults: Record<string, unknown> = { ...recordedOptions({}), analytic: false };
  const { task = "pairing", field: _field, ...others } = options;
  const changed = Object.entries(others).filter(([name, value]) => value !== defaults[name]);
  return [task, ...changed.map(([name, value]) => value === true ? `--${name}` : `--${name} ${value}`)].join(" ");
}
