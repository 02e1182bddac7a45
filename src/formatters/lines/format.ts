import type { Line } from '../../model/line/line.js';
import type { Format } from '../format.js';

/** Any text would fit, so no content is taken for it. Nor is `.txt`, which people give to files of every format. */
export const lines: Format<Line> = {
  name: 'lines',
  extensions: ['.lines'],
  kind: 'line',
  encoding: 'text',
  probe: () => undefined,
  loadInFormatter: async () => (await import('./in-formatter.js')).linesInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).linesOutFormatter,
  loadConversion: async (from, warn) =>
    from.kind === 'line' ? undefined : (await import('./conversion.js')).convertToLines(from, warn),
};
