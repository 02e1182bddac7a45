import { Line } from '../../model/line/line.js';
import { fromPortable, portableText } from './portable-text.js';
import { asText, type RowCodec } from './row.js';

export const lineRowCodec: RowCodec<Line> = {
  fields: ['text'],
  toRow: ({ bytes, offset, limit }) => ({ text: portableText(bytes, offset, limit) }),
  fromRow: ({ text }) => Line.create(fromPortable(asText(text, 'text', /\n/))),
};
