// The command line. This is the only file that knows commander.
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DEFAULT_MAX_DISCRIMINANT } from "../../lib/context.ts";
import { FORMATS } from "../../lib/format/export.ts";
import { printable } from "../../dsl/errors.ts";
import { completionScript, SHELLS } from "./completion.ts";
import { printLine } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { VERSION } from "../version.ts";

const EXAMPLES = `
With no command, ctp starts the REPL. A CURVE is [a1,a2,a3,a4,a6], [a4,a6], an
equation, a Cremona label or a plane cubic.

Examples:
  ctp pairing "[1,-1,1,-19163564,-34134737802]"
  ctp pairing 681b1 --check --certificate 681b1.ctp
  ctp pairing "3x^3 + 4y^3 + 5z^3"
  ctp selmer "y^2 + y = x^3 - 7x + 6" --json
  ctp eval 'rank_bound("1913b1")'
  ctp batch curves.tsv --out results.jsonl

Exit codes: 0 done, 1 an assert failed, 2 bad input, 3 a limit was reached,
4 an internal check failed, 130 interrupted.`;

/** A reader of a number that matches a pattern and lies in a range. */
function numeric(pattern: RegExp, low: number, high: number, wanted: string): (text: string) => number {
  return (text) => {
    if (!pattern.test(text) || Number(text) < low || Number(text) > high) {
      throw new InvalidArgumentError(`Give ${wanted}.`);
    }
    return Number(text);
  };
}

function readPrimes(text: string, earlier: bigint[] = []): bigint[] {
  if (!/^[\d\s,[\]]*\d[\d\s,[\]]*$/.test(text)) {
    throw new InvalidArgumentError("Give prime numbers with commas between them.");
  }
  return [...earlier, ...text.match(/\d+/g)!.map(BigInt)];
}

function readShard(text: string): [number, number] {
  const [shard, shards] = text.split("/").map(Number);
  if (!/^\d{1,9}\/\d{1,9}$/.test(text) || shard < 1 || shard > shards) {
    throw new InvalidArgumentError("Give I/N, with I from 1 to N.");
  }
  return [shard, shards];
}

function withPairingOptions(command: Command): Command {
  return command.option("--check", "compute every row from its own f, and fail unless the matrix is alternating")
    .addOption(new Option("--method <method>", "the route to the forms f").choices(["flex", "algebra"]));
}

function declare(): Command {
  const jobs = numeric(/^\d+$/, 1, 1024, "a whole number from 1 to 1024");
  const program = new Command("ctp").description(
    "The Cassels-Tate pairing on the 3-Selmer group of an elliptic curve over Q.",
  )
    .version(VERSION).exitOverride().addHelpText("after", EXAMPLES).configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (text, write) => write(printable(text.replace(/^error:/, "ctp:").replace("\n(", " ("))),
    })
    .option(
      "--seed <n>",
      "the seed of the random source (default: 0)",
      numeric(/^-?\d+$/, -(2 ** 53), 2 ** 53, "a whole number"),
    )
    .option(
      "--timeout <seconds>",
      "stop after this long; in batch, for each curve",
      numeric(/^\d*\.?\d+(e-?\d+)?$/, 1e-9, 1e9, "a positive number of seconds"),
    )
    .option("--primes <list>", "primes to try first when factoring the discriminant", readPrimes)
    .option("--unconditional", "prove the Selmer group complete without GRH")
    .option(
      "--max-discriminant <digits>",
      `refuse fields of discriminant above 10^digits (default: ${DEFAULT_MAX_DISCRIMINANT})`,
      numeric(/^\d+$/, 1, 1e4, "a number of digits"),
    )
    .argument("[command]").usage("[options] [command]")
    .action(async (unknown: string | undefined, settings) => {
      if (unknown !== undefined) {
        program.error(
          `error: there is no command ${unknown}; the commands are ${program.commands.map((c) => c.name()).join(", ")}`,
        );
      }
      await (await import("../prompt/prompt.ts")).repl(settings);
    });
  const script = async (what: { path: string } | { text: string }): Promise<void> =>
    (await import("./script_command.ts")).scriptCommand(what, program.opts());
  program.command("run").description("run a .ctp script; - is standard input").argument("<file>").action((path) =>
    script({ path })
  );
  program.command("eval").description("evaluate a one-liner").argument("<text>").allowUnknownOption().action((text) =>
    script({ text })
  );

  const report = (name: "selmer" | "pairing", description: string): Command =>
    program.command(name).description(description).argument("<curve...>")
      .option("--json", "print one JSON object")
      .addOption(
        new Option("--format <format>", "print text to paste into another system").choices(FORMATS).conflicts([
          "json",
          "verbose",
        ]),
      )
      .option("--verbose", "show the working: fields, generators and local terms")
      .option("--jobs <n>", "threads for a long search for relations (default: all cores)", jobs)
      .action(async (words: string[], _, command: Command) =>
        (await import("./report_command.ts")).reportCommand(
          name,
          words.join(" "),
          command.optsWithGlobals<ReportSettings>(),
        )
      );
  report("selmer", "the 3-Selmer group, with a cubic for each basis element");
  withPairingOptions(report("pairing", "the Cassels-Tate pairing, and what follows for the rank and Sha"))
    .option(
      "--points <points>",
      "known points on the given model, such as [[0,0],[1,0]]",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option("--certificate <file>", "write a script that proves the pairing again");

  withPairingOptions(
    program.command("batch").description("the pairing for every curve of a table, as JSON lines").argument("<file>"),
  )
    .option("--jobs <n>", "the number of workers (default: all cores)", jobs)
    .option("--out <file>", "append to this file, and resume from it")
    .option("--shard <I/N>", "do only block I of N", readShard)
    .action(async (path, _, command: Command) =>
      (await import("../batch/command.ts")).batchCommand(path, command.optsWithGlobals())
    );

  program.command("completion").description("print a completion script for a shell").addArgument(
    new Argument("<shell>").choices(SHELLS),
  ).action((shell) => {
    const summaries = program.commands.map((command) => ({
      name: command.name(),
      description: command.description(),
      options: [...command.options, ...program.options].map(({ long, argChoices }) => ({
        flag: long!,
        choices: argChoices,
      })),
    }));
    printLine(completionScript(shell, summaries));
  });
  return program.helpCommand(true);
}

/** Runs the command that the arguments name, and returns the exit code unless it throws. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  try {
    // A cubic may begin with a minus sign; a space in front keeps it from being taken for an option.
    await declare().parseAsync(args.map((arg) => /^-[\d(xyz].*[a-z^]|^-[xyz]/.test(arg) ? ` ${arg}` : arg), {
      from: "user",
    });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
