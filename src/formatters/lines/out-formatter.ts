import { LineHeader } from '../../model/line/header.js';
import { Line } from '../../model/line/line.js';
import type { FramedOutFormatter } from '../format.js';
import { findLineEnd, guessLineStart, trimLineEnd } from '../text-lines.js';

export const linesOutFormatter: FramedOutFormatter<Line> = {
  unit: 'line',
  readHeader: () => ({ header: new LineHeader(), size: 0 }),
  createDecoder: () => ({
    findEnd: findLineEnd,
    guessStart: guessLineStart,
    decode: (bytes, start, end) => new Line(bytes, start, trimLineEnd(bytes, start, end)),
  }),
};
