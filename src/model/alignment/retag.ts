import { decodeText, encodeText } from '../text.js';
import { Alignment, type AlignmentHeader } from './alignment.js';
import type { IdChanges, IdType } from './distinct-ids.js';
import { findTag, skipTag } from './tags.js';

const TEXT_TYPE = 'Z'.charCodeAt(0);

/** Gives a read the new IDs, in a copy under `header`. Its tags keep their order. */
export type Retag = (read: Alignment, header: AlignmentHeader) => Alignment;

/** Undefined where no read can change. */
export function createRetagging({ renamed, defaultGroup }: IdChanges): Retag | undefined {
  const steps = [retagBy('RG', renamed.RG, defaultGroup), retagBy('PG', renamed.PG)].filter(
    (step) => step !== undefined,
  );
  if (steps.length < 2) return steps[0];
  return (read, header) => steps[1](steps[0](read, header), header);
}

function retagBy(type: IdType, renamed: ReadonlyMap<string, string>, fallback?: string): Retag | undefined {
  if (renamed.size === 0 && fallback === undefined) return undefined;
  const toTag = (id: string): Buffer => encodeText(`${type}Z${id}\0`);
  const tags = new Map([...renamed].map(([old, id]) => [old, toTag(id)]));
  const added = fallback === undefined ? undefined : toTag(fallback);
  return (read, header) => {
    const { bytes, limit } = read;
    const at = findTag(bytes, read.tagsOffset, limit, type);
    if (at < 0) return added === undefined ? read : splice(read, header, limit, limit, added);
    if (tags.size === 0 || bytes[at + 2] !== TEXT_TYPE) return read;
    const end = skipTag(bytes, at, limit);
    const tag = tags.get(decodeText(bytes, at + 3, end - 1));
    return tag === undefined ? read : splice(read, header, at, end, tag);
  };
}

function splice(read: Alignment, header: AlignmentHeader, start: number, end: number, tag: Buffer): Alignment {
  const { bytes, offset, limit } = read;
  const copy = Buffer.allocUnsafe(limit - offset - (end - start) + tag.length);
  const at = bytes.copy(copy, 0, offset, start);
  bytes.copy(copy, at + tag.copy(copy, at), end, limit);
  copy.writeInt32LE(copy.length - 4);
  return new Alignment(header, copy, 0, copy.length);
}
