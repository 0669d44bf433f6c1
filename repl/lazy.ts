/**
 * Imports a module by its path from this folder. Deno reads everything behind a literal `import()` before it starts,
 * which would double the time of a short run, so the path is hidden from it here.
 */
export function importLater<Module>(path: string): Promise<Module> {
  return import(new URL(path, import.meta.url).href);
}
