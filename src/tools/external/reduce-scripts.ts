import type { Preset } from './preset.js';

/** The scripts that gather a preset's output and its side files. */
export function listReduceScripts({ reduce, sideFiles = [] }: Preset): string[] {
  return [reduce, ...sideFiles.map((side) => side.reduce)].filter((script) => script !== undefined);
}

export function mapReduceScripts(preset: Preset, change: (script: string) => string): Preset {
  const changeIn = <T extends { readonly reduce?: string }>(owner: T): T =>
    owner.reduce === undefined ? owner : { ...owner, reduce: change(owner.reduce) };
  return { ...changeIn(preset), sideFiles: preset.sideFiles?.map(changeIn) };
}
