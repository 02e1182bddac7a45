import { Readable } from 'node:stream';
import { plainName } from '../../formatters/extensions.js';
import type { Format, FormatInput, StreamContext } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { readLines } from '../../io/read-lines.js';
import { parseFai } from '../../io/reference/fai.js';
import { AlignmentHeader } from '../../model/alignment/alignment.js';
import type { Contig } from '../../model/dictionary.js';
import { DataError } from '../../model/errors.js';
import { checkNames } from './read-dictionary.js';

type ListContigs = (input: FormatInput, context: StreamContext) => Promise<readonly Contig[]>;

/** Reads a file as a `.dict` is read: as a SAM header of its contigs, and no records. */
export function contigsAsHeader(listContigs: ListContigs): Format {
  return {
    ...resolveFormat('sam'),
    loadOutFormatter: async () => ({
      async *read(input: FormatInput, context: StreamContext) {
        const contigs = checkNames(await listContigs(input, context));
        if (contigs.length === 0) throw new DataError('lists no contigs. Give the reference, or its whole index');
        const lines = contigs.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}`);
        yield { header: new AlignmentHeader(lines), records: [] };
      },
    }),
  };
}

export const faiAsHeader: Format = contigsAsHeader(async ({ chunks }) =>
  parseFai(await readLines(Readable.from(chunks))),
);

/** Only its name tells a `.dict` from SAM that happens to have no reads. */
export function isDict(format: Format, location: string | undefined): boolean {
  return format.name === 'sam' && location !== undefined && plainName(location).endsWith('.dict');
}
