// Where the files that come with ctp are.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { printLine } from "./io/terminal.ts";
import type { INTERFACE_NAMES } from "./settings.ts";

/** The files for other systems, by the names that `ctp path` takes. */
export const INTERFACES: Readonly<Record<typeof INTERFACE_NAMES[number], string>> = {
  python: "interfaces/ctp.py",
  gp: "interfaces/ctp.gp",
  checker: "interfaces/verify.gp",
};

/** A file of the package. The command that npm installs runs a copy of the sources, and says where the package is. */
export function installedFile(path: string): string {
  return join(Deno.env.get("CTP_PACKAGE") ?? fileURLToPath(new URL("..", import.meta.url)), path);
}

/** `ctp path`: prints where one of the files for other systems is, or where their folder is. */
export function pathCommand(name?: keyof typeof INTERFACES): void {
  printLine(installedFile(name ? INTERFACES[name] : "interfaces"));
}
