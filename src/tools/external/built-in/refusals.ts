import type { Refusal } from '../preset.js';

export const STDOUT = '-|/dev/stdout|/dev/fd/1';
export const words = (text: string): string[] => text.split(' ');

export const regions = (options: string): Refusal => ({
  options: words(options),
  reason: "a chunk is no file that the tool can select regions from. Give lociflow's -r or -R, before the --",
});
export const output = (options: string, unless = STDOUT): Refusal => ({
  options: words(options),
  unless: `^(${unless})$`,
  reason: "each chunk would write over that file, and the result would be empty. Give lociflow's -o, before the --",
});
export const sideFiles = (options: string, advice: string): Refusal => ({
  options: words(options),
  unless: '^/dev/(null|stderr)$',
  reason: `each chunk would write over that file. ${advice}`,
});
export const inputs = (options: string): Refusal => ({
  options: words(options),
  unless: '^(-|stdin|/dev/stdin)$',
  reason: "that input would not be cut into chunks. Name it among lociflow's inputs, before the --",
});
export const counts = (options: string): Refusal => ({
  options: words(options),
  unless: '^0+$',
  reason: 'each chunk would count reads from its own start. Select the reads first, and give those to lociflow',
});
export const OPERANDS: Refusal = {
  operands: true,
  unless: '^-$',
  reason: "the tool would take it for a file. Inputs go among lociflow's, and the output after its -o, before the --",
};

export const FOR_EACH_CHUNK = 'Put {chunk} in its name, for a file from each';
export const FOR_SOME_READS = `Take those reads from lociflow's -o with \`lociflow view\`. Or put {chunk} in the file's name`;

export const refusal = (options: string, reason: string, unless?: string): Refusal => ({
  options: words(options),
  ...(unless !== undefined && { unless: `^(${unless})$` }),
  reason,
});
