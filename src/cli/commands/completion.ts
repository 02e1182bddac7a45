import { Argument } from 'commander';
import { writeWhole } from '../../io/open-sink.js';
import type { CommandDefinition } from '../command.js';
import { completionScript, SHELLS, type Shell } from '../completion-script.js';

export const command: CommandDefinition<unknown> = {
  description: 'Print a script that completes commands, options and formats. It holds nothing in memory.',
  examples: [
    'source <(lociflow completion bash)       # in ~/.bashrc',
    'source <(lociflow completion zsh)        # in ~/.zshrc, after compinit',
  ],
  configure(command) {
    command.addArgument(new Argument('<SHELL>', 'the shell').choices(SHELLS));
  },
  async run([shell], _flags, { loadCommand }) {
    await writeWhole('-', Buffer.from(await completionScript(shell as Shell, loadCommand)));
  },
};
