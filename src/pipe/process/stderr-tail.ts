import { stripVTControlCharacters } from 'node:util';

const TAIL_SIZE = 4096;

/** The last bytes of a stream of any length. */
export class StderrTail {
  private readonly memory = Buffer.alloc(TAIL_SIZE);
  private length = 0;
  private isCut = false;

  add(bytes: Buffer): void {
    const fresh = bytes.subarray(-TAIL_SIZE);
    const kept = Math.min(this.length, TAIL_SIZE - fresh.length);
    this.isCut ||= kept < this.length || fresh.length < bytes.length;
    this.memory.copyWithin(0, this.length - kept, this.length);
    this.length = kept + fresh.copy(this.memory, kept);
  }

  toString(): string {
    return `${this.isCut ? '…' : ''}${toPlainText(this.memory.toString('utf8', 0, this.length))}`;
  }
}

/** Without what would move a terminal's cursor. */
export function toPlainText(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '');
}
