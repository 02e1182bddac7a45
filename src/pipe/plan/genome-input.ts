import { Readable } from 'node:stream';
import type { Format } from '../../formatters/format.js';
import { Reference } from '../../io/reference/reference.js';
import { UsageError } from '../../model/errors.js';
import type { OpenOptions } from '../../streams/reading/open-input.js';
import { contigsAsHeader, faiAsHeader, isDict } from '../../streams/sequences/contigs-as-header.js';
import type { Tool } from '../spec/placeholders.js';
import { findUses } from '../spec/placeholders.js';
import type { Settings } from '../spec/settings.js';

type GenomeRules = Tool & Pick<Settings, 'chunkRecords' | 'runEmpty'>;

/** A reference, `.fai` or `.dict` that stands for its contigs, for a tool that opens its own data by region. */
export class GenomeInput {
  /** Whether the input turned out to be one. It is known once the header has been read. */
  isFound = false;
  /** Present for a FASTA. */
  reference: Reference | undefined;

  private constructor(private readonly rules: GenomeRules) {}

  /** Undefined where no input could be one, so that a FASTA holds records. */
  static expect(inputCount: number, rules: GenomeRules): GenomeInput | undefined {
    const isPossible = inputCount === 1 && findUses(rules).region && rules.chunkRecords === undefined;
    return isPossible ? new GenomeInput(rules) : undefined;
  }

  /** They make the reader give a header of the contigs, and no records. */
  get readOptions(): Pick<OpenOptions, 'faiFormat' | 'replaceFormat'> {
    return { faiFormat: faiAsHeader, replaceFormat: (format, source) => this.replaceFormat(format, source.location) };
  }

  close(): void {
    this.reference?.close();
  }

  private replaceFormat(format: Format, location: string | undefined): Format {
    const { inputFiles } = findUses(this.rules);
    // With either of these, a `.dict` serves as SAM without reads, and the tool is fed its header.
    const isHeaderFed = inputFiles || this.rules.runEmpty;
    this.isFound = format === faiAsHeader || format.name === 'fasta' || (isDict(format, location) && !isHeaderFed);
    if (this.isFound && inputFiles) {
      throw new UsageError(
        'over a genome the chunks have no records, so there is no {input}. {source} is the file itself',
      );
    }
    if (format.name !== 'fasta') return format;
    return contigsAsHeader(async ({ chunks, source }, { threads, signal, warn }) => {
      const fasta = source.size === undefined ? Readable.from(chunks) : (source.location as string);
      this.reference = await Reference.open(fasta, { threads, signal, onWarning: warn });
      return this.reference.dictionary.contigs;
    });
  }
}
