import { parseArgs } from 'node:util';
import { QUESTIONS } from '../questions/index.js';
import { EXIT } from '../questions/question.js';
import { commandFor } from './ask.js';
import { type Command, flagsOf, nameOf, type ParsedLine, readArguments } from './command.js';
import { EXPLORE } from './explore.js';
import { LOGICS } from './logics.js';

const COMPLETION: Command = {
  usage: 'completion',
  summary: 'A script that completes commands and options in bash and zsh',
  examples: [['completion >> ~/.bashrc', 'complete in every new shell']],
  positionals: {},
  options: {},

  run({ out }) {
    out.write(completionScript(COMMANDS));
    return EXIT.done;
  },
};

/** In the order of the help, where the explorer comes right after the two questions that it shows. */
export const COMMANDS: readonly Command[] = [...QUESTIONS.map(commandFor).toSpliced(2, 0, EXPLORE), LOGICS, COMPLETION];

/**
 * A command's name, then its own arguments and options, all well formed. Nothing for any other line, which is left to
 * yargs: loading that takes longer than most commands do.
 */
export function parsePlainly([name, ...args]: readonly string[]): ParsedLine | undefined {
  const command = COMMANDS.find((candidate) => nameOf(candidate) === name);
  // `circuit check help` asks for the help. Anywhere else, the word may be a signal's name.
  if (!command || `${args}` === 'help') return undefined;
  const options = flagsOf(command).map(({ long, short, form }) => [
    long,
    { type: form === 'switch' ? 'boolean' : 'string', multiple: true, ...(short && { short }) },
  ]);
  let parsed: { values: Record<string, unknown>; positionals: string[] };
  try {
    parsed = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch {
    return undefined;
  }
  const { values, positionals } = parsed;
  const names = Object.keys(command.positionals);
  const required = command.usage.split('<').length - 1;
  if (positionals.length < required || positionals.length > names.length) return undefined;

  const named = positionals.map((positional, i) => [names[i], positional]);
  return readArguments(command, { ...values, ...Object.fromEntries(named) });
}

/** A script for bash and zsh. It holds every word itself, so that a tab need not wait for Node to start. */
function completionScript(commands: readonly Command[]): string {
  const byName = new Map(commands.flatMap(flagsOf).map((flag) => [flag.long, flag]));
  const values = [...byName.values()].flatMap(({ long, form, suggestions = [] }) =>
    form === 'switch' ? [] : `    --${long}) offered='${suggestions.join(' ')}' ;;`,
  );
  const options = commands.map((command) => {
    const flags = [...flagsOf(command).map(({ long }) => long), 'help'].map((name) => `--${name}`);
    return `          ${nameOf(command)}) offered='${flags.join(' ')}' ;;`;
  });
  return `# Completion for circuit. Add this to ~/.bashrc or ~/.zshrc: eval "$(circuit completion)"
if [ -n "\${ZSH_VERSION-}" ]; then
  autoload -U +X compinit bashcompinit
  whence compdef >/dev/null || compinit
  bashcompinit
fi

_circuit() {
  local current="\${COMP_WORDS[COMP_CWORD]}" offered=''
  case "\${COMP_WORDS[COMP_CWORD-1]}" in
${values.join('\n')}
    *)
      if [ "$COMP_CWORD" -eq 1 ]; then
        offered='${commands.map(nameOf).join(' ')}'
      elif [ "\${current:0:1}" = - ]; then
        case "\${COMP_WORDS[1]}" in
${options.join('\n')}
        esac
      fi ;;
  esac
  COMPREPLY=($(compgen -W "$offered" -- "$current"))
}
complete -o default -F _circuit circuit
`;
}
