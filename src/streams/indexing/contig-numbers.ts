import { decodeText } from '../../model/text.js';
import type { FramedInput } from '../reading/open-input.js';

/** The contigs by the numbers that the file's own records use. BCF may set these with `IDX`, and leave gaps. */
export function namesByNumber(input: Pick<FramedInput, 'format' | 'header' | 'headerBytes'>): (string | undefined)[] {
  if (input.format.name !== 'bcf') return input.header.dictionary.contigs.map(({ name }) => name);
  const names: (string | undefined)[] = [];
  const seen = new Set<string>();
  for (const [line, name] of decodeText(input.headerBytes).matchAll(/^##contig=<(?:.*?,)??ID=([^,>]+).*$/gm)) {
    if (!seen.has(name)) names[Number(/[<,]IDX=(\d{1,7})[,>]/.exec(line)?.[1] ?? names.length)] = name;
    seen.add(name);
  }
  return Array.from(names);
}
