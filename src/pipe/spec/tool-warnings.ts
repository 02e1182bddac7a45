/** A line of a tool's stderr, and how many were like it. */
export interface ToolWarning {
  readonly text: string;
  readonly count: number;
}

const MOST_KINDS = 20;
const WORD = /[^\s'"`(),;=]+/g;

/** Counts lines that differ only in numbers, positions or contigs as one. It keeps the first of each of 20 kinds. */
export class WarningTally {
  private readonly kinds = new Map<string, ToolWarning>();

  add({ text, count }: ToolWarning, contigs: ReadonlySet<string>): void {
    const key = text.replace(WORD, (word) => (/\d/.test(word) || contigs.has(word.replace(/[.:]$/, '')) ? '#' : word));
    const known = this.kinds.get(key);
    if (known !== undefined) this.kinds.set(key, { text: known.text, count: known.count + count });
    else if (!this.isFull) this.kinds.set(key, { text, count });
  }

  get isFull(): boolean {
    return this.kinds.size >= MOST_KINDS;
  }

  list(): ToolWarning[] {
    return [...this.kinds.values()];
  }
}
