import { Command } from 'commander';
import { COMMAND_GROUPS } from './catalog.js';
import type { CommandDefinition } from './command.js';
import { addInputListOption } from './options/input-list.js';
import { packageVersion } from './version.js';

function createCommand(name: string, takesCommand = false): Command {
  const advise = (message: string): string =>
    takesCommand
      ? message.replace(/(?<=unknown option '[^\n]*')\n$/, ". If it is the tool's, put -- before the tool's name\n")
      : message;
  return new Command(name).exitOverride().configureOutput({
    outputError: (message, write) =>
      write(
        `lociflow: ${advise(message)
          .replace(/^error: /, '')
          .replace('\n(', ' (')}`,
      ),
  });
}

/** The top level, which knows each command by its summary alone, so that nothing else is loaded. */
export function createProgram(): Command {
  const program = createCommand('lociflow')
    .description('Stream genomic records through Unix pipes, and run any tool on region chunks in parallel.')
    .usage('COMMAND [options] [INPUT...]')
    .version(packageVersion())
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', '\nRun `lociflow COMMAND --help` for its options and examples.');
  for (const [group, commands] of Object.entries(COMMAND_GROUPS)) {
    for (const [name, summary] of Object.entries(commands))
      program.command(name).summary(summary).helpGroup(`${group}:`);
  }
  return program;
}

export function buildCommand(name: string, definition: CommandDefinition<unknown>): Command {
  const command = createCommand(`lociflow ${name}`, definition.takesCommand).description(definition.description);
  definition.configure(command);
  addInputListOption(command);
  const examples = definition.examples.map((example) => `  ${example}`).join('\n');
  return command.option('--quiet', 'no progress or warnings').addHelpText('after', `\nExamples:\n${examples}`);
}
