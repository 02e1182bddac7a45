/** Bytes in order. */
export interface ByteReader {
  /** Fills as much of `target` as it can without a long wait, and says how much. 0 is the end. */
  read(target: Buffer): Promise<number>;
  /** Lets go of a connection before its end is reached. */
  cancel?(): void;
}

/** A file, pipe or URL. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** The path or URL, where there is one. Indexes are looked for beside it. */
  readonly location: string | undefined;
  /** Known only if the source can seek. */
  readonly size: number | undefined;
  /** A source that can't seek gives one reader, from its start. */
  reader(start?: number, end?: number): ByteReader;
  close(): void;
}

/** Reads until `target` is full or the bytes end. */
export async function readFully(reader: ByteReader, target: Buffer): Promise<number> {
  let filled = 0;
  while (filled < target.length) {
    const count = await reader.read(target.subarray(filled));
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Fewer bytes come back where the source ends first. */
export async function readAt(source: ByteSource, position: number, length: number): Promise<Buffer> {
  const end = Math.min(position + length, source.size ?? Infinity);
  const target = Buffer.allocUnsafeSlow(Math.max(0, end - position));
  if (target.length === 0) return target;
  const reader = source.reader(position, end);
  try {
    return target.subarray(0, await readFully(reader, target));
  } finally {
    reader.cancel?.();
  }
}

/** Puts bytes that were read already back in front. */
export function prepend(first: Buffer, rest: ByteReader): ByteReader {
  let pending = first;
  return {
    async read(target) {
      if (pending.length === 0) return rest.read(target);
      const count = pending.copy(target);
      pending = pending.subarray(count);
      return count;
    },
    cancel: () => rest.cancel?.(),
  };
}
