import { NEWLINE } from '../../formatters/text-lines.js';
import { encodeText } from '../../model/text.js';
import { type InputPath, SOURCE_MARK } from './input-paths.js';

/** Finds the paths that a tool was given in bytes of any encoding, and puts the user's in their place. */
export class PathReplacer {
  /** These strings are Latin-1, which has a character for each byte. */
  private readonly shown: ReadonlyMap<string, string>;
  private readonly pattern: RegExp;
  /** Each path holds one of them. They are few for any number of inputs, so a search is one fast pass or two. */
  private readonly marks: readonly Buffer[];
  private readonly longest: number;

  constructor(paths: readonly InputPath[]) {
    const toBytes = (text: string): string => encodeText(text).toString('latin1');
    this.shown = new Map(paths.map(({ given, shown }) => [toBytes(given), toBytes(shown)]));
    const given = [...this.shown.keys()].sort((first, second) => second.length - first.length);
    this.pattern = new RegExp(given.map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
    this.longest = given[0].length;
    const marks = given.map((path) => (path.includes(SOURCE_MARK) ? SOURCE_MARK : path.replace(/\d*\/[^/]*$/, '')));
    this.marks = [...new Set(marks)].map((mark) => Buffer.from(mark, 'latin1'));
  }

  occursIn(bytes: Buffer): boolean {
    return this.marks.some((mark) => bytes.includes(mark)) && bytes.toString('latin1').search(this.pattern) >= 0;
  }

  async isIn(content: AsyncIterable<Buffer>): Promise<boolean> {
    let tail = Buffer.alloc(0);
    for await (const bytes of content) {
      const around = Buffer.concat([tail, bytes.subarray(0, this.longest)]);
      if (this.occursIn(around) || this.occursIn(bytes)) return true;
      tail = Buffer.from((bytes.length > this.longest ? bytes : around).subarray(-this.longest));
    }
    return false;
  }

  replace(bytes: Buffer): Buffer {
    const text = bytes.toString('latin1').replace(this.pattern, (path) => this.shown.get(path) as string);
    return Buffer.from(text, 'latin1');
  }

  async *inLines(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let unfinished: Buffer[] = [];
    for await (const bytes of content) {
      const end = bytes.lastIndexOf(NEWLINE) + 1;
      if (end > 0) {
        yield this.replace(Buffer.concat([...unfinished, bytes.subarray(0, end)]));
        unfinished = [];
      }
      unfinished.push(Buffer.from(bytes.subarray(end)));
    }
    yield this.replace(Buffer.concat(unfinished));
  }
}
