import type { Option } from 'commander';
import { listFormats } from '../formatters/registry.js';
import { quoteWord } from '../model/quote-word.js';
import { COMMAND_GROUPS, COMMAND_NAMES } from './catalog.js';
import type { CommandContext } from './command.js';
import { buildCommand } from './program.js';

export const SHELLS = ['bash', 'zsh'] as const;
export type Shell = (typeof SHELLS)[number];

type OptionsByCommand = readonly (readonly [string, readonly Option[]])[];

export async function completionScript(shell: Shell, loadCommand: CommandContext['loadCommand']): Promise<string> {
  const commands = await Promise.all(
    COMMAND_NAMES.map(async (name) => {
      const command = buildCommand(name, await loadCommand(name));
      return [name, command.createHelp().visibleOptions(command)] as const;
    }),
  );
  return shell === 'bash' ? bashScript(commands) : zshScript(commands);
}

function spellings({ short, long }: Option): string[] {
  return [short, long].filter((flag) => flag !== undefined);
}

function choicesOf(option: Option): readonly string[] | undefined {
  return option.argChoices ?? (option.flags.endsWith('<FORMAT>') ? listFormats().map(({ name }) => name) : undefined);
}

function bashScript(commands: OptionsByCommand): string {
  const cases = commands.flatMap(([name, options]) => [
    ...options.flatMap((option) => {
      const patterns = spellings(option).map((flag) => `'${name} ${flag} '*`);
      return choicesOf(option) ? [`${patterns.join('|')}) words='${choicesOf(option)?.join(' ')}' ;;`] : [];
    }),
    `'${name} '*' -'*) words='${options.flatMap(spellings).join(' ')}' ;;`,
  ]);
  return `_lociflow() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  case "\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD - 1]} $current" in
    ${cases.join('\n    ')}
  esac
  if ((COMP_CWORD == 1)); then words='${COMMAND_NAMES.join(' ')} --help --version'; fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _lociflow lociflow
`;
}

function zshScript(commands: OptionsByCommand): string {
  const summaries = Object.values(COMMAND_GROUPS).flatMap(Object.entries);
  const cases = commands.map(([name, options]) => {
    const specifications = options.flatMap((option) => {
      const action = choicesOf(option) ? `(${choicesOf(option)?.join(' ')})` : '_files';
      const rest = `[${option.description.replace(/[[\]\\]/g, '\\$&')}]${option.required ? `:value:${action}` : ''}`;
      return spellings(option).map((flag) => quoteWord(`*${flag}${rest}`));
    });
    return `${name}) _arguments -S ${specifications.join(' ')} '*:file:_files' ;;`;
  });
  return `#compdef lociflow
_lociflow() {
  if ((CURRENT == 2)); then
    local -a commands=(${summaries.map(([name, summary]) => quoteWord(`${name}:${summary}`)).join(' ')})
    _describe command commands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
    ${cases.join('\n    ')}
  esac
}
if [[ $funcstack[1] == _lociflow ]]; then _lociflow "$@"; else compdef _lociflow lociflow; fi
`;
}
