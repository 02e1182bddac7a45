import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Inputs } from '../plan/inputs.js';
import { findUses } from '../spec/placeholders.js';
import type { Settings } from '../spec/settings.js';
import { WorkFolder } from '../workdir/folder.js';

/** Settles what a preset had to leave open until the inputs were known. `resumed` is the work folder to go on with. */
export function fitToInputs({ oneInput, ...given }: Settings, inputs: Inputs, resumed: string | undefined): Settings {
  const { descriptions, header } = inputs;
  const settings = header.kind === 'alignment' ? given : { ...given, feedTags: undefined, tagsLeftOut: undefined };
  if (inputs.genome !== undefined) return { ...settings, isOverGenome: true, runEmpty: true };
  if (oneInput === undefined || descriptions.length > 1) return settings;
  const { stdin } = oneInput;
  const hasSample = header.lines.some((line) => /^@RG(?=\t).*\tSM:/.test(line));
  const takesStdin =
    stdin?.when === 'always' ||
    (stdin?.when === 'has-sample' && hasSample) ||
    descriptions[0].location === undefined ||
    wasBegunOnStdin(resumed);
  const fit = (text: string): string =>
    text.replace(/(?<!\$)\{(inputs|sources)\}/g, (whole, list: string) =>
      list === 'sources' ? '{source}' : stdin !== undefined && takesStdin ? stdin.word : whole,
    );
  return { ...settings, command: settings.command?.map(fit), shell: settings.shell && fit(settings.shell) };
}

function wasBegunOnStdin(path: string | undefined): boolean {
  const isBegun = path !== undefined && existsSync(join(path, 'plan.json'));
  return isBegun && findUses(WorkFolder.open(path).plan.settings).stdin;
}
