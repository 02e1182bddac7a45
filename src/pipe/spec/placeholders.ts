import { quoteWord } from '../../model/quote-word.js';
import type { Settings } from './settings.js';

export type Tool = Pick<Settings, 'command' | 'shell'> & { readonly isOverGenome?: boolean };

/** In a shell's `${input}` the braces are the shell's. */
export const PLACEHOLDER =
  /(?<!\$)\{(region|bed|chunk|inputs|sources|input\d*|source\d*|output|file\d+|root|scratch)\}/g;
const VARIABLE = /\bLOCIFLOW_(REGION|BED|INPUTS|SOURCES|INPUT\d*|SOURCE\d*|OUTPUT)\b/g;

/** Whether it stands for several words. */
export function isList(placeholder: string): boolean {
  return placeholder === 'inputs' || placeholder === 'sources' || placeholder === 'parts';
}

/** The placeholders that a list stands for: `input0`, `input1` and so on. */
export function membersOf(list: string, inputCount: number): string[] {
  return Array.from({ length: inputCount }, (_, at) => `${list.slice(0, -1)}${at}`);
}

export function variableOf(placeholder: string): string {
  return `LOCIFLOW_${placeholder.toUpperCase().replace('-', '_')}`;
}

export function describeTool({ command = [], shell }: Tool): string {
  return shell ?? command.map(quoteWord).join(' ');
}

export function wordsOf({ command = [], shell = '' }: Tool): string[] {
  return [...command, shell];
}

/** What a command asks for. */
export interface Uses {
  readonly placeholders: ReadonlySet<string>;
  /** The placeholders, and those whose variables it names. */
  readonly names: ReadonlySet<string>;
  /** `{region}` or `{bed}`. */
  readonly region: boolean;
  readonly oneRegion: boolean;
  readonly bed: boolean;
  readonly inputFiles: boolean;
  readonly separateInputs: boolean;
  readonly stdin: boolean;
  /** It is given no records, and reads `{source}` or data of its own. */
  readonly seeks: boolean;
}

/** A variable that the command names counts as its placeholder does, but it does not take the place of stdin. */
export function findUses(tool: Tool): Uses {
  const text = wordsOf(tool).join('\n');
  const placeholders = new Set([...text.matchAll(PLACEHOLDER)].map(([, name]) => name));
  const names = [...placeholders, ...[...text.matchAll(VARIABLE)].map(([, name]) => name.toLowerCase())];
  const inputFiles = names.some((name) => name.startsWith('input'));
  const stdin = !tool.isOverGenome && ![...placeholders].some((name) => /^(?:input|source)/.test(name));
  return {
    placeholders,
    names: new Set(names),
    region: names.includes('region') || names.includes('bed'),
    oneRegion: names.includes('region'),
    bed: names.includes('bed'),
    inputFiles,
    separateInputs: placeholders.has('sources') || names.some((name) => /^input[\ds]/.test(name)),
    stdin,
    seeks: !stdin && !inputFiles,
  };
}

/** Whether each record goes to one chunk alone. A tool that seeks finds all that overlaps its region, whatever is kept. */
export function feedsOnce(settings: Tool & Pick<Settings, 'keep'>): boolean {
  return settings.keep === 'all' && !findUses(settings).seeks;
}
