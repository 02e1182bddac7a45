import type { Reference } from '../../../io/reference/reference.js';

const WINDOW_SIZE = 4096;

/** The bases of one contig. Neighbouring records share a window, since a fetch costs more than the rest of their work. */
export class ReferenceBases {
  private window: Buffer = Buffer.alloc(0);
  private windowStart = -Infinity;

  constructor(
    private readonly reference: Reference,
    readonly contig: string,
  ) {}

  /** As `plainBases` gives them. There are fewer where the contig ends. */
  readonly between = (start: number, end: number): string => {
    if (start < this.windowStart || end > this.windowStart + this.window.length) {
      const from = start - (start % WINDOW_SIZE);
      this.window = this.reference.fetchSync(this.contig, from, Math.max(end, from + WINDOW_SIZE));
      this.windowStart = from;
    }
    const { window, windowStart } = this;
    const from = start - windowStart;
    const to = Math.min(end - windowStart, window.length);
    if (from >= to) return '';
    return plainBases(to === from + 1 ? String.fromCharCode(window[from]) : window.toString('latin1', from, to));
  };
}

/** As in bcftools, every ambiguity code equals N. */
export function plainBases(bases: string): string {
  for (let at = 0; at < bases.length; at++) {
    const code = bases.charCodeAt(at);
    if (code !== 65 && code !== 67 && code !== 71 && code !== 84) return bases.toUpperCase().replace(/[^ACGT]/g, 'N');
  }
  return bases;
}
