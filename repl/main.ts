// The `ctp` command.
import { runCommandLine } from "./commands/command_line.ts";
import { reportFatal } from "./io/terminal.ts";

Deno.exit(await runCommandLine(Deno.args).catch(reportFatal));
