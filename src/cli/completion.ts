import { type Command, flagsOf, nameOf } from './command.js';

/** A script for bash and zsh. It holds every word itself, so that a tab need not wait for Node to start. */
export function completionScript(commands: readonly Command[]): string {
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
