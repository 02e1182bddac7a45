import { DataError } from '../model/errors.js';

const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);

export function byteOrderMarkSize(head: Buffer): number {
  return head.subarray(0, UTF8_MARK.length).equals(UTF8_MARK) ? UTF8_MARK.length : 0;
}

/** Takes the chunks in turn, and then `undefined` for the end. */
export type Transcoder = (chunk: Buffer | undefined) => Buffer;

/** Whether `findTranscoder` has enough to go by: a few characters and a line end, or plenty without one. */
export function showsEncoding(head: Buffer): boolean {
  return head.length >= (head.includes(10) ? 8 : 4096);
}

/** The way to UTF-8 with LF, for text in UTF-16 or with the lone CRs that Excel on a Mac writes. */
export function findTranscoder(head: Buffer): Transcoder | undefined {
  const start = head.toString('latin1', 0, 8);
  const isAscii = (first: number): boolean =>
    head.length >= 8 &&
    head.subarray(0, 8).every((byte, at) => (at % 2 === first ? byte >= 9 && byte < 127 : byte === 0));
  if (start.startsWith('\xff\xfe') || isAscii(0)) return fromUtf16('utf-16le');
  if (start.startsWith('\xfe\xff') || isAscii(1)) return fromUtf16('utf-16be');
  const firstReturn = head.includes(10) ? -1 : head.indexOf(13);
  const isText = (): boolean => head.every((byte) => byte >= 9);
  return firstReturn >= 0 && firstReturn < head.length - 1 && isText() ? fromCarriageReturns : undefined;
}

function fromUtf16(encoding: string): Transcoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new DataError('begins as UTF-16 text, but is cut short or not valid. Save it as UTF-8');
    }
  };
}

function fromCarriageReturns(chunk: Buffer | undefined): Buffer {
  return Buffer.from(chunk?.map((byte) => (byte === 13 ? 10 : byte)) ?? []);
}
