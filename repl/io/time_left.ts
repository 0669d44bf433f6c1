// The line that reports progress, with an estimate of the time that its stage still needs.

/** The rate is measured over at least the first of these many seconds, and at most the second. */
const SHORTEST_WINDOW = 2;
const LONGEST_WINDOW = 30;

/** Reports are kept this many seconds apart. */
const SPACING = 0.25;

/** A duration, no more precise than an estimate deserves. */
function roughly(seconds: number): string {
  if (seconds < 20) return `${Math.ceil(seconds)} s`;
  if (seconds < 100) return `${5 * Math.round(seconds / 5)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Follows the stages of a computation. */
export class StageClock {
  #stage = "";
  #started = 0;
  /** Recent reports of this stage. Older ones would mislead: a checkpoint is read far faster than it was made. */
  #reports: { seconds: number; fraction: number }[] = [];

  /** Notes a report, at a time in seconds from the start. */
  note(seconds: number, stage: string, fraction?: number): void {
    const last = this.#reports.at(-1);
    if (stage !== this.#stage || fraction === undefined || (last && fraction < last.fraction)) {
      this.#reports = [];
      this.#started = seconds;
    }
    this.#stage = stage;
    if (fraction === undefined || (this.#reports.length > 0 && seconds < last!.seconds + SPACING)) return;
    this.#reports.push({ seconds, fraction });
    const window = Math.min((seconds - this.#started) / 2, LONGEST_WINDOW);
    while (this.#reports.length > 2 && seconds - this.#reports[1].seconds >= Math.max(window, SHORTEST_WINDOW)) {
      this.#reports.shift();
    }
  }

  /** The seconds that the stage still needs at its recent rate, once that is known. */
  get secondsLeft(): number | undefined {
    const [first] = this.#reports;
    const last = this.#reports.at(-1);
    if (!last || last.seconds - first.seconds < SHORTEST_WINDOW || last.fraction === first.fraction) return undefined;
    return (1 - last.fraction) * (last.seconds - first.seconds) / (last.fraction - first.fraction);
  }

  /** The text of the latest report. */
  text(fraction?: number): string {
    if (fraction === undefined) return this.#stage;
    const left = this.secondsLeft;
    return `${this.#stage}: ${Math.floor(100 * fraction)}%${left === undefined ? "" : `, about ${roughly(left)} left`}`;
  }
}
