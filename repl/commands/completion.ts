// Scripts that teach a shell to complete the commands, their options and their values.

/** What can follow a command or an option: one of some words, a file, or something that cannot be completed. */
interface Value {
  readonly choices?: readonly string[];
  readonly takesFile: boolean;
}

/** An option, as the command line declares it. */
interface OptionSummary extends Value {
  readonly flag: string;
  readonly hasValue: boolean;
}

/** A command and its options, likewise. */
export interface CommandSummary extends Value {
  readonly name: string;
  readonly description: string;
  readonly options: readonly OptionSummary[];
}

/** The shells that have a completion script. */
export const SHELLS = ["bash", "zsh", "fish"] as const;

/** The arms of a `case` on the previous word, for the options that take a value. */
function optionArms(commands: readonly CommandSummary[], offer: (value: Value) => string): string[] {
  const valued = commands.flatMap(({ options }) => options).filter(({ hasValue }) => hasValue);
  return [...new Set(valued.map((option) => `    ${option.flag}) ${offer(option)}; return ;;`))];
}

function flagsOf({ options }: CommandSummary): Value {
  return { choices: options.map(({ flag }) => flag), takesFile: false };
}

/** The body of a completion function, which bash and zsh read alike. It finds its words in three variables. */
function shellBody(commands: readonly CommandSummary[], offer: (value: Value) => string): string[] {
  const first = { choices: [...commands.map(({ name }) => name), "--help", "--version"], takesFile: false };
  return [
    '  case "$previous" in',
    ...optionArms(commands, offer),
    "  esac",
    '  case "$command" in',
    `    "") ${offer(first)} ;;`,
    ...commands.map((command) =>
      `    ${command.name}) if [[ "$word" == -* ]]; then ${offer(flagsOf(command))}; else ${offer(command)}; fi ;;`
    ),
    "  esac",
  ];
}

function bash(commands: readonly CommandSummary[]): string[] {
  const offer = ({ choices, takesFile }: Value): string => {
    if (choices) return `COMPREPLY=($(compgen -W "${choices.join(" ")}" -- "$word"))`;
    return takesFile ? "COMPREPLY=()" : "compopt +o default 2> /dev/null; COMPREPLY=()";
  };
  return [
    "_ctp() {",
    '  local word="${COMP_WORDS[COMP_CWORD]}" previous="${COMP_WORDS[COMP_CWORD-1]}" command=""',
    '  if [ "$COMP_CWORD" -gt 1 ]; then command="${COMP_WORDS[1]}"; fi',
    ...shellBody(commands, offer),
    "}",
    "complete -o default -F _ctp ctp",
  ];
}

function zsh(commands: readonly CommandSummary[]): string[] {
  const offer = ({ choices, takesFile }: Value): string =>
    choices ? `compadd -- ${choices.join(" ")}` : takesFile ? "_files" : ":";
  return [
    "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }",
    "_ctp() {",
    '  local word="$words[CURRENT]" previous="$words[CURRENT-1]" command=""',
    '  if (( CURRENT > 2 )); then command="$words[2]"; fi',
    ...shellBody(commands, offer),
    "}",
    "compdef _ctp ctp",
  ];
}

function fish(commands: readonly CommandSummary[]): string[] {
  const offer = ({ choices, takesFile }: Value): string =>
    choices ? ` -a "${choices.join(" ")}"` : takesFile ? " -F" : "";
  const linesOf = (command: CommandSummary): string[] => {
    const after = `complete -c ctp -n "__fish_seen_subcommand_from ${command.name}"`;
    const optionLine = (option: OptionSummary): string =>
      `${after} -l ${option.flag.slice(2)}${option.hasValue ? option.takesFile ? " -r" : " -x" : ""}${offer(option)}`;
    return [
      `complete -c ctp -n __fish_use_subcommand -a ${command.name} -d "${command.description}"`,
      ...offer(command) ? [after + offer(command)] : [],
      ...command.options.map(optionLine),
    ];
  };
  return ["complete -c ctp -f", ...commands.flatMap(linesOf)];
}

/** The script for a shell. */
export function completionScript(shell: typeof SHELLS[number], commands: readonly CommandSummary[]): string {
  return { bash, zsh, fish }[shell](commands).join("\n");
}
