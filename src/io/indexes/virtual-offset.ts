/**
 * A place in a BGZF file: its block's offset in the file, shifted left by 16 bits, plus its offset in that block's
 * content. A `number` would do only up to 137 GB.
 */
export type VirtualOffset = bigint;

/** Half-open. In an index it holds whole records. */
export interface VirtualRange {
  readonly start: VirtualOffset;
  readonly end: VirtualOffset;
}

export function virtualOffset(block: number, within = 0): VirtualOffset {
  return (BigInt(block) << 16n) + BigInt(within);
}

export function blockOf(offset: VirtualOffset): number {
  return Number(offset >> 16n);
}

export function withinBlock(offset: VirtualOffset): number {
  return Number(offset & 0xffffn);
}

export function compareOffsets(first: VirtualOffset, second: VirtualOffset): number {
  return first < second ? -1 : first > second ? 1 : 0;
}

export function earlier(first: VirtualOffset, second: VirtualOffset): VirtualOffset {
  return compareOffsets(first, second) < 0 ? first : second;
}

export function later(first: VirtualOffset, second: VirtualOffset): VirtualOffset {
  return compareOffsets(first, second) > 0 ? first : second;
}

/** Sorts ranges, and joins those that overlap or whose blocks begin at most `gap` bytes apart. */
export function mergeRanges(ranges: readonly VirtualRange[], gap = 0): VirtualRange[] {
  const merged: { start: VirtualOffset; end: VirtualOffset }[] = [];
  for (const { start, end } of ranges.toSorted((first, second) => compareOffsets(first.start, second.start))) {
    const last = merged.at(-1);
    if (last === undefined || blockOf(start) - blockOf(last.end) > gap) merged.push({ start, end });
    else if (end > last.end) last.end = end;
  }
  return merged;
}
