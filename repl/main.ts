import { describeError, exitCode } from "../dsl/errors.ts";
import { importLater } from "./lazy.ts";
import { scriptCommand } from "./script_command.ts";
import { printError } from "./terminal.ts";

async function main(args: readonly string[]): Promise<number> {
  // A bare one-liner has no options to parse, and loading the parser of options would double its start-up time.
  if (args.length === 2 && args[0] === "eval" && !/^-[-a-zA-Z]/.test(args[1])) {
    await scriptCommand({ text: args[1] }, {});
    return 0;
  }
  return (await importLater<typeof import("./command_line.ts")>("./command_line.ts")).runCommandLine(args);
}

Deno.exit(
  await main(Deno.args).catch((error) => {
    printError(describeError(error));
    return exitCode(error);
  }),
);
