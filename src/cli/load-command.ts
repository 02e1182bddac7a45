import type { CommandDefinition } from './command.js';

/** `name` is one of the catalog's. */
export async function loadCommand(name: string): Promise<CommandDefinition<unknown>> {
  return (await import(`./commands/${name}.js`)).command;
}
