import { describeError, exitCode } from "../dsl/errors.ts";
import { isArithmetic, printArithmetic } from "./arithmetic.ts";
import type * as CommandLine from "./command_line.ts";
import { printError } from "./terminal.ts";

async function main(args: readonly string[]): Promise<number> {
  if (args.length === 2 && args[0] === "eval" && isArithmetic(args[1])) {
    printArithmetic(args[1]);
    return 0;
  }
  // Deno reads everything behind a literal import() before it starts, which would triple the time of plain arithmetic.
  const { runCommandLine }: typeof CommandLine = await import(new URL("./command_line.ts", import.meta.url).href);
  return runCommandLine(args);
}

Deno.exit(
  await main(Deno.args).catch((error) => {
    printError(describeError(error));
    return exitCode(error);
  }),
);
