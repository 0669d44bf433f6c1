// Loads just the built-ins that a text names, so that a short script starts quickly.
import { CATALOGUE } from "./builtins/catalogue.ts";
import type { Library } from "./interpreter.ts";
import type { Topic } from "./values/function.ts";

/** Deno reads everything behind a literal import() before it starts, so these imports go by a computed URL. */
function importLater<Module>(path: string): Promise<Module> {
  return import(new URL(path, import.meta.url).href);
}

/** A library that is enough to run a text. */
export async function libraryFor(text: string): Promise<Library> {
  // A script that loads another can need anything.
  if (/\bload\b|ctp.certificate/.test(text)) {
    return (await importLater<{ WHOLE_LIBRARY: Library }>("./library.ts")).WHOLE_LIBRARY;
  }
  const words = new Set(text.match(/[a-zA-Z_]\w*/g));
  const files = Object.keys(CATALOGUE).filter((file) => CATALOGUE[file].some((name) => words.has(name)));
  const topics = await Promise.all(files.map((file) => importLater<{ TOPIC: Topic }>(`./builtins/${file}.ts`)));
  return { builtins: topics.flatMap(({ TOPIC }) => TOPIC.builtins) };
}
