import { Option } from 'commander';
import { writeWhole } from '../../io/open-sink.js';
import { findMissingPrograms, listPresets, loadPreset } from '../../tools/external/find-preset.js';
import type { Preset } from '../../tools/external/preset.js';
import type { CommandDefinition } from '../command.js';

interface Flags {
  readonly outputFormat?: 'text' | 'json';
}

export const command: CommandDefinition<Flags> = {
  description:
    'List the presets of pipe --tool, and which of their programs are installed. Given a preset, check it and print ' +
    'it as JSON, which is a start for one of your own. It holds only the presets in memory.',
  examples: ['lociflow tools', 'lociflow tools freebayes > my-caller.json'],
  configure(command) {
    command
      .argument('[PRESET]', 'a name, or a JSON file')
      .addOption(new Option('-O, --output-format <FORMAT>', 'of the list (default: text)').choices(['text', 'json']));
  },
  async run([name], flags) {
    const list = flags.outputFormat === 'json' ? listAsJson : listAsTable;
    await writeWhole('-', Buffer.from(name === undefined ? list(listPresets()) : toJson(await loadPreset(name))));
  },
};

function toJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

function listAsJson(presets: readonly Preset[]): string {
  return toJson(presets.map((preset) => ({ ...preset, installed: findMissingPrograms(preset).length === 0 })));
}

function listAsTable(presets: readonly Preset[]): string {
  const rows = presets.map((preset) => [
    preset.name,
    findMissingPrograms(preset).length === 0 ? 'installed' : 'missing',
    preset.description ?? '',
  ]);
  const table = [['PRESET', 'PROGRAM', 'DOES'], ...rows];
  const widths = [0, 1].map((column) => Math.max(...table.map((row) => row[column].length)) + 2);
  return table.map((row) => `${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('')}\n`).join('');
}
