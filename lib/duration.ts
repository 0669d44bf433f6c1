// Estimates of time, in words.

/** Each unit with its length in seconds, the longest first. */
const UNITS = [["year", 31557600], ["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]] as const;

/** From this many years on, only the power of ten is given. */
const MANY_YEARS = 1e4;

/** A rough time, to one significant digit. */
export function durationText(seconds: number): string {
  if (seconds < 1) return "under a second";
  const [unit, length] = UNITS.find(([, length]) => seconds >= 2 * length) ?? UNITS.at(-1)!;
  const count = Number((seconds / length).toPrecision(1));
  if (count >= MANY_YEARS) return `about 10^${Math.round(Math.log10(count))} years`;
  return `about ${count} ${unit}${count === 1 ? "" : "s"}`;
}
