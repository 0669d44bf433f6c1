/** A command and its options, as the command line declares them. */
export interface CommandSummary {
  readonly name: string;
  readonly description: string;
  readonly options: readonly { readonly flag: string; readonly choices?: readonly string[] }[];
}

/** The shells that have a completion script. */
export const SHELLS = ["bash", "zsh", "fish"] as const;

function bash(commands: readonly CommandSummary[]): string {
  const choices = new Map(
    commands.flatMap(({ options }) => options.flatMap(({ flag, choices }) => choices ? [[flag, choices]] : [])),
  );
  return [
    "_ctp() {",
    '  local word="${COMP_WORDS[COMP_CWORD]}" words=""',
    '  case "${COMP_WORDS[COMP_CWORD-1]}" in',
    ...[...choices, ["completion", SHELLS] as const].map(([flag, values]) =>
      `    ${flag}) words="${values.join(" ")}" ;;`
    ),
    `    *) if [ "$COMP_CWORD" = 1 ]; then words="${commands.map(({ name }) => name).join(" ")} --help --version"`,
    '      elif [[ "$word" == -* ]]; then case "${COMP_WORDS[1]}" in',
    ...commands.map(({ name, options }) => `        ${name}) words="${options.map(({ flag }) => flag).join(" ")}" ;;`),
    "      esac; fi ;;",
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    "}",
    "complete -o default -F _ctp ctp",
  ].join("\n");
}

function fish(commands: readonly CommandSummary[]): string {
  return commands.flatMap(({ name, description, options }) => [
    `complete -c ctp -n __fish_use_subcommand -f -a ${name} -d "${description}"`,
    ...options.map(({ flag, choices }) =>
      `complete -c ctp -n "__fish_seen_subcommand_from ${name}" -l ${flag.slice(2)}${
        choices ? ` -x -a "${choices.join(" ")}"` : ""
      }`
    ),
  ]).join("\n");
}

/** A script that teaches a shell to complete the commands and options. */
export function completionScript(shell: typeof SHELLS[number], commands: readonly CommandSummary[]): string {
  return shell === "fish"
    ? fish(commands)
    : (shell === "zsh" ? "autoload -U +X bashcompinit && bashcompinit\n" : "") + bash(commands);
}
