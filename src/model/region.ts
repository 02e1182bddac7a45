/** An interval of one contig, 0-based and half-open. `end` is Infinity for "to the end" of a contig of unknown length. */
export interface Region {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
}

/** As people and samtools spell it: 1-based and inclusive. */
export function formatRegion({ contig, start, end }: Region): string {
  if (end === Infinity) return start === 0 ? contig : `${contig}:${start + 1}-`;
  return `${contig}:${start + 1}-${end}`;
}

// A zero-length interval sits between two bases. As in bedtools, it overlaps what covers either of them.
export function overlapStart(start: number, end: number): number {
  return start === end ? start - 1 : start;
}

export function overlapEnd(start: number, end: number): number {
  return start === end ? end + 1 : end;
}

export function overlaps(first: Region, second: Region): boolean {
  return (
    first.contig === second.contig &&
    overlapStart(first.start, first.end) < overlapEnd(second.start, second.end) &&
    overlapStart(second.start, second.end) < overlapEnd(first.start, first.end)
  );
}
