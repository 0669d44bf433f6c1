// The file of --checkpoint. After its first line come the name of a search, a line for each of its jobs, and so on.
// A job's line holds the job, a tab and its result. The library proves nothing from a result without checking it.
import { cannotWrite, isStandardInput, isStandardOutput, readText } from "../../dsl/input/files.ts";
import { cached } from "../../lib/arith/list.ts";
import type { Checkpoint } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";

const HEADING = "# ctp checkpoint, format 1";
const SEARCH = "# search ";

/** The text of a checkpoint. A file that is something else is refused, because it would be written to. */
function existingText(path: string): string {
  if (isStandardInput(path) || isStandardOutput(path)) throw new InputError("a checkpoint must be a file");
  try {
    Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return "";
  }
  const text = readText(path);
  if (text.startsWith(`${HEADING}\n`) || HEADING.startsWith(text)) return text;
  throw new InputError(`${path} exists and is not a checkpoint, so it is left as it is`);
}

/** A checkpoint that only ever grows, so that a kill can spoil no more than its last line. */
export class CheckpointFile implements Checkpoint {
  readonly #searches = new Map<string, Map<string, string>>();
  /** The search to which a line appended now would belong. */
  #current = "";

  constructor(readonly path: string) {
    const text = existingText(path);
    for (const line of text.split("\n").slice(1, -1)) {
      const [job, result] = line.split("\t");
      if (line.startsWith(SEARCH)) this.#current = line.slice(SEARCH.length);
      else cached(this.#searches, this.#current, () => new Map()).set(job, result);
    }
    this.#current = "";
    this.#append(HEADING.startsWith(text) ? `${HEADING.slice(text.length)}\n` : text.endsWith("\n") ? "" : "\n");
  }

  #append(text: string): void {
    try {
      Deno.writeTextFileSync(this.path, text, { append: true });
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }

  read(search: string, job: string): string | undefined {
    return this.#searches.get(search)?.get(job);
  }

  write(search: string, job: string, result: string): void {
    this.#append(`${search === this.#current ? "" : `${SEARCH}${search}\n`}${job}\t${result}\n`);
    this.#current = search;
  }
}
