// The command line. This is the only file that knows commander.
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { printable, suggestion } from "../../dsl/errors.ts";
import { DEFAULT_MAX_DISCRIMINANT } from "../../lib/context.ts";
import { printLine, printText } from "../io/terminal.ts";
import { FORMATS, INTERFACE_NAMES, TASKS } from "../settings.ts";
import { VERSION } from "../version.ts";
import { type CommandSummary, completionScript, SHELLS } from "./completion.ts";

import type * as Batch from "../batch/command.ts";
import type * as Installation from "../installation.ts";
import type * as Web from "../web/server.ts";
import type * as Prompt from "../prompt/prompt.ts";
import type * as Rank from "./rank_command.ts";
import type * as Reports from "./report_command.ts";
import type * as Scripts from "./script_command.ts";
import type * as Verify from "./verify_command.ts";

const EXAMPLES = `
With no command, ctp starts the REPL. A CURVE is [a1,a2,a3,a4,a6], [a4,a6], an
equation, a Cremona label, a plane cubic, a quartic y^2 = g(x) or two quadrics; - reads it
from standard input.

Examples:
  ctp rank "y^2 = x^3 + 7823"
  ctp rank "x^3 + y^3 = 382" --json
  ctp integral "6y^2 = x(x+1)(2x+1)"
  ctp pairing "[1,-1,1,-19163564,-34134737802]"
  ctp pairing 681b1 --check --certificate 681b1.json
  ctp verify 681b1.json
  ctp pairing "3x^3 + 4y^3 + 5z^3"
  ctp selmer "y^2 + y = x^3 - 7x + 6" --json
  ctp eval 'generators(389a1)'
  ctp batch curves.tsv --out results.jsonl
  ctp web

Exit codes: 0 done, 1 an assert or a certificate failed, 2 bad input,
3 a limit was reached, 4 an internal check failed, 130 interrupted.`;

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

/**
 * The module of a command. Deno reads everything behind a literal import() before it starts, so this goes by a computed
 * URL, and each command pays only for what it uses.
 */
function load<Module>(path: string): Promise<Module> {
  return import(new URL(path, import.meta.url).href);
}

const readJobs = numeric(/^\d+$/, 1, 1024, "a whole number from 1 to 1024");

function withPairingOptions(command: Command): Command {
  return command.option("--check", "compute every row from its own f, and fail unless the matrix is alternating")
    .addOption(new Option("--method <method>", "the route to the forms f").choices(["flex", "algebra"]));
}

function withPointsOption(command: Command): Command {
  const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
  return command.option("--points <points>", "known points on the given model, such as [[0,0],[1,0]]", collect);
}

/** Its value is a path, so it goes under another name than the object that the library takes. */
function checkpointOption(): Option {
  const option = new Option("--checkpoint <file>", "keep the relations of a long search here, and go on from them");
  option.attributeName = () => "checkpointFile";
  return option;
}

/** What is wrong with a first word that names no command. */
function unknownCommand(word: string, program: Command): string {
  if (word.startsWith("-")) {
    return `unknown option '${word}'${suggestion(word, program.options.map(({ long }) => long!))}`;
  }
  const names = program.commands.map((command) => command.name());
  return `there is no command ${word}${suggestion(word, names) || `; the commands are ${names.join(", ")}`}`;
}

/** The program, with the options that every command takes. Alone it starts the REPL. */
function declareProgram(): Command {
  const readSeed = numeric(/^-?\d+$/, -(2 ** 53), 2 ** 53, "a whole number");
  const readSeconds = numeric(/^\d*\.?\d+(e-?\d+)?$/, 1e-9, 1e9, "a positive number of seconds");
  const readDigits = numeric(/^\d+$/, 1, 1e4, "a number of digits");
  const program = new Command("ctp");
  return program.description(
    "The rank of an elliptic curve, and the Cassels-Tate pairing on its 3-Selmer group.",
  )
    .version(VERSION).exitOverride().addHelpText("after", EXAMPLES).configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: printText,
      outputError: (text, write) => write(printable(text.replace(/^error:/, "ctp:").replace("\n(", " ("))),
    })
    .option("--seed <n>", "the seed of the random source (default: 0)", readSeed)
    .option("--timeout <seconds>", "stop after this long; in batch, for each curve", readSeconds)
    .option("--primes <list>", "primes to try first when factoring the discriminant", readPrimes)
    .option("--unconditional", "prove the Selmer group complete without GRH")
    .addOption(checkpointOption())
    .option(
      "--max-discriminant <digits>",
      `refuse fields of discriminant above 10^digits (default: ${DEFAULT_MAX_DISCRIMINANT})`,
      readDigits,
    )
    .argument("[command...]").usage("[options] [command]").allowUnknownOption()
    .action(async ([unknown]: string[], settings) => {
      if (unknown !== undefined) program.error(`error: ${unknownCommand(unknown, program)}`);
      await (await load<typeof Prompt>("../prompt/prompt.ts")).repl(settings);
    });
}

function declareScripts(program: Command): void {
  const scripts = (): Promise<typeof Scripts> => load("./script_command.ts");
  program.command("run").description("run a .ctp script; - is standard input").argument("<file>")
    .action(async (path) => (await scripts()).runCommand(path, program.opts()));
  program.command("eval").description("evaluate a one-liner").argument("<text>").allowUnknownOption()
    .action(async (text) => (await scripts()).evalCommand(text, program.opts()));
}

/** A command that reports on one curve. */
function curveCommand(program: Command, name: string, description: string): Command {
  const format = new Option("--format <format>", "print text to paste into another system").choices(FORMATS);
  return program.command(name).description(description).argument("<curve...>")
    .option("--json", "print one JSON object")
    .option("--field <polynomial>", "the number field of the curve, such as 'a^2 - a - 1'")
    .addOption(format.conflicts(["json", "verbose"]))
    .option("--jobs <n>", "threads for a long search (default: all cores)", readJobs);
}

function analyticOption(): Option {
  return new Option("--analytic", "always compute the L-function, which proves rank 0 or 1 without GRH");
}

function primeOption(): Option {
  return new Option("--prime <p>", "the prime of the descent (default: 3, or 2 for a quartic)").choices(["2", "3"]);
}

function declareReports(program: Command): void {
  const report = (name: "selmer" | "pairing", description: string): Command =>
    curveCommand(program, name, description)
      .addOption(primeOption())
      .option("--verbose", "show the working: fields, generators and local terms")
      .action(async (words: string[], _, command: Command) => {
        const { reportCommand } = await load<typeof Reports>("./report_command.ts");
        reportCommand(name, words.join(" "), command.optsWithGlobals());
      });
  const readDigits = numeric(/^\d+$/, 1, Infinity, "a number of digits");
  const withRank = (name: "rank" | "integral", description: string): Command =>
    withPointsOption(curveCommand(program, name, `${description}, within 60 s unless --timeout is given`))
      .option("--digits <n>", "the digits of heights and of the regulator (default: 12)", readDigits)
      .addOption(analyticOption())
      .action(async (words: string[], _, command: Command) => {
        (await load<typeof Rank>("./rank_command.ts")).rankCommand(name, words.join(" "), command.optsWithGlobals());
      });
  withRank("rank", "the rank and the generators")
    .option("--certificate <file>", "write the data from which ctp verify proves both bounds again");
  withRank("integral", "all the integer solutions");
  report("selmer", "the Selmer group, with a cubic or a quartic for each basis element");
  withPointsOption(
    withPairingOptions(report("pairing", "the Cassels-Tate pairing, and what follows for the rank and Sha")),
  )
    .option("--certificate <file>", "write the data from which ctp verify proves the pairing again");
  program.command("verify").description("check a certificate, and print what it proves").argument("<file>")
    .option("--json", "print one JSON object")
    .action(async (path, _, command: Command) => {
      (await load<typeof Verify>("./verify_command.ts")).verifyCommand(path, command.optsWithGlobals());
    });
}

function declareBatch(program: Command): void {
  const batch = program.command("batch").description("a report for every curve of a table, as JSON lines or CSV");
  withPairingOptions(batch.argument("<file>"))
    .addOption(primeOption())
    .addOption(new Option("--task <task>", "the report (default: pairing)").choices(TASKS))
    .addOption(analyticOption())
    .option("--jobs <n>", "the number of workers (default: all cores)", readJobs)
    .option("--field <polynomial>", "the number field of the rows that name none")
    .addOption(
      new Option("--format <format>", "JSON lines (default), or CSV with the table's columns").choices(["json", "csv"]),
    )
    .option("--out <file>", "append to this file, and resume from it")
    .option("--shard <I/N>", "do only block I of N", readShard)
    .action(async (path, _, command: Command) => {
      await (await load<typeof Batch>("../batch/command.ts")).batchCommand(path, command.optsWithGlobals());
    });
}

function declareInterfaces(program: Command): void {
  program.command("web").description("serve the web page, on this computer only")
    .option(
      "--port <n>",
      "the port (default: 8343, or any free one)",
      numeric(/^\d+$/, 0, 65535, "a number up to 65535"),
    )
    .action(async ({ port }) => await (await load<typeof Web>("../web/server.ts")).webCommand(port));
  program.command("path").description("print where the files for Sage and PARI/GP are")
    .addArgument(new Argument("[name]").choices(INTERFACE_NAMES))
    .action(async (name) => (await load<typeof Installation>("../installation.ts")).pathCommand(name));
}

function declareCompletion(program: Command): void {
  const takesFile = (text: string): boolean => /\bfile\b/.test(text);
  const summary = (command: Command): CommandSummary => ({
    name: command.name(),
    description: command.description(),
    choices: command.registeredArguments[0]?.argChoices,
    takesFile: command.registeredArguments.some((argument) => takesFile(argument.name())),
    options: [...command.options, ...program.options].map(({ long, argChoices, required, flags }) => ({
      flag: long!,
      hasValue: required,
      choices: argChoices,
      takesFile: takesFile(flags),
    })),
  });
  program.command("completion").description("print a completion script for a shell")
    .addArgument(new Argument("<shell>").choices(SHELLS))
    .action((shell) => printLine(completionScript(shell, program.commands.map(summary))));
}

function declare(): Command {
  const program = declareProgram();
  for (const declareCommands of [declareReports, declareBatch, declareScripts, declareInterfaces, declareCompletion]) {
    declareCommands(program);
  }
  return program.helpCommand(true);
}

/** Runs the command that the arguments name, and returns the exit code unless it throws. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  try {
    // A cubic may begin with a minus sign; a space in front keeps it from being taken for an option.
    await declare().parseAsync(args.map((arg) => /^-[\d(a-z].*[a-z^\s]|^-[xyz]/.test(arg) ? ` ${arg}` : arg), {
      from: "user",
    });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
