import { Reference } from '../../../io/reference/reference.js';
import type { Aliases } from '../../../model/aliases.js';
import { checkChoice } from '../../../model/check-options.js';
import { checkSameAssembly } from '../../../model/contig-names.js';
import { locate, UsageError } from '../../../model/errors.js';
import type { Variant } from '../../../model/variant/variant.js';
import { emitWarning, withoutRepeats } from '../../../model/warnings.js';
import { checkKind } from '../../../streams/check-kind.js';
import { peekHeader } from '../../../streams/peek-header.js';
import type { Stage } from '../../../streams/types.js';
import { withSignal } from '../../../streams/with-signal.js';
import { Normalizer, type NormalizerOptions, REFERENCE_CHECKS } from './normalizer.js';
import { Reorder } from './reorder.js';

export interface NormalizeOptions extends NormalizerOptions {
  /** The path of a FASTA. Without it records are only split or decomposed. */
  readonly reference?: string;
  readonly aliases?: Aliases;
  /** How many bases a variant may move left past others. By default 10,000. */
  readonly window?: number;
  readonly onWarning?: (message: string) => void;
}

export const DEFAULT_WINDOW = 10_000;

/** Left-aligns and trims sorted variants, as `bcftools norm` does. They stay sorted. */
export function normalize(options: NormalizeOptions): Stage<Variant> {
  const { reference: path, aliases, window = DEFAULT_WINDOW, onWarning = emitWarning } = options;
  if (path === undefined && !options.split && !options.decompose) {
    throw new UsageError('there is nothing to do. Give the reference with -T, or --split, or --decompose');
  }
  if (!(window >= 0)) throw new UsageError(`the window must be a number of bases, not ${window}`);
  checkChoice('checkReference', options.checkReference, REFERENCE_CHECKS);
  return async function* (batches, { signal } = {}) {
    const { header: first, source, name, close } = await peekHeader(batches);
    let reference: Reference | undefined;
    try {
      checkKind({ header: first, name }, 'variant');
      reference = path === undefined ? undefined : await Reference.open(path, { aliases, signal, onWarning });
      // Only the records can show that contigs are missing, since a VCF need not declare those it uses.
      if (reference)
        checkSameAssembly({ name: name ?? 'the variants', dictionary: first.dictionary }, reference, aliases);
      const normalizer = new Normalizer(reference, options, withoutRepeats(onWarning));
      const reorder = new Reorder(first, window);
      let header = first;
      for await (const batch of withSignal(source, signal)) {
        header = batch.header;
        for (const record of batch.records) reorder.add(record, normalizer.normalize(record));
        yield { header, records: reorder.take() };
      }
      reorder.endContig();
      yield { header, records: reorder.take() };
      normalizer.report(name, onWarning);
    } catch (error) {
      throw locate(error, { file: name });
    } finally {
      close();
      reference?.close();
    }
  };
}
