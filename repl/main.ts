// The `ctp` command.
import { describeError, exitCode } from "../dsl/errors.ts";
import { runCommandLine } from "./commands/command_line.ts";
import { printError } from "./io/terminal.ts";

Deno.exit(
  await runCommandLine(Deno.args).catch((error) => {
    printError(describeError(error));
    return exitCode(error);
  }),
);
