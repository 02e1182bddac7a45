import { ignoresRange } from '../../io/http/ignores-range.js';
import { BinningIndex } from '../../io/indexes/binning-index.js';
import { indexLocations, loadIndex } from '../../io/indexes/find-index.js';
import { coversSpans, TABIX_COLUMNS } from '../../io/indexes/tabix-layout.js';
import { DataError, IoError, UsageError } from '../../model/errors.js';
import type { FramedInput, OpenInput } from '../reading/open-input.js';
import { InputIndex } from './input-index.js';

/**
 * The BAI, CSI or TBI of a seekable BGZF input, checked against its content; or undefined if there is none.
 * It also refuses a truncated file, whose end a query would not reach.
 */
export async function openIndex(input: OpenInput): Promise<InputIndex | undefined> {
  const { index: named } = input.options;
  if (named === false || !input.isFramed) return undefined;
  const { location, size, name } = input.source;
  const extensions = indexExtensions(input);
  if (location === undefined || extensions.length === 0) {
    if (named === undefined) return undefined;
    throw new UsageError(`${name}: an index serves only a BGZF file with positions that can seek, and this is not one`);
  }
  let failure: DataError | undefined;
  for (const candidate of named === undefined ? indexLocations(location, extensions) : [named]) {
    try {
      const file = await loadIndex(
        candidate,
        (bytes, fileName) => new BinningIndex(bytes, fileName),
        input.options.signal,
      );
      if (file === undefined && named !== undefined) throw new IoError(named, 'no such file or directory');
      if (file !== undefined && size === undefined) throw ignoresRange(name);
      if (file !== undefined && knowsSpans(file, input)) return await verified(new InputIndex(input, file), input);
    } catch (error) {
      // A stale index of one kind must not hide a fresh one of another.
      if (!(error instanceof DataError)) throw error;
      failure ??= error;
    }
  }
  if (failure !== undefined) throw failure;
  return undefined;
}

async function verified(index: InputIndex, input: FramedInput): Promise<InputIndex> {
  await input.checkEndMarker();
  await index.verify();
  return index;
}

function indexExtensions({ format, compression, bodyOffset }: FramedInput): string[] {
  if (compression !== 'bgzf' || bodyOffset === undefined) return [];
  if (format.name === 'bam') return ['bai', 'csi'];
  if (format.name === 'bcf') return ['csi'];
  if (format.name === 'sam') return ['csi', 'bai', 'tbi'];
  return TABIX_COLUMNS[format.name] === undefined ? [] : ['tbi', 'csi'];
}

function knowsSpans({ layout, name }: BinningIndex, { format, context }: FramedInput): boolean {
  const expected = TABIX_COLUMNS[format.name];
  if (layout === undefined || expected === undefined || coversSpans(layout, expected)) return true;
  context.warn(`${name} was made on other columns than those of ${format.name}, and is not used`);
  return false;
}
