import type { Feature } from '../../model/feature/feature.js';
import type { FeatureCheck } from '../features/checked-decoder.js';
import { demand, demandWholeNumber } from '../features/strict.js';
import { splitColumns } from './lines.js';

/** Positions are in digits, and every line has as many columns as the first. */
export function createSpellingCheck(): FeatureCheck {
  let count: number | undefined;
  return (_feature, spelled) => {
    const columns = splitColumns(spelled().trimEnd());
    demandWholeNumber('start', columns[1], 0);
    demandWholeNumber('end', columns[2], 0);
    count ??= columns.length;
    demand(columns.length === count, 'number of columns', String(columns.length), `${count}, as on the first line`);
  };
}

/** Holds `columns`, which are the standard ones, to the BED specification. */
export function checkBedStrictly(feature: Feature, columns: readonly string[]): void {
  const { start, end } = feature;
  const [contig, , , name, score, strand, thickStart, thickEnd, colour] = columns;
  demand(/^[!-~]{1,255}$/.test(contig), 'contig', contig, 'up to 255 printable ASCII characters, without spaces');
  if (name !== undefined) demand(/^[ -~]{1,255}$/.test(name), 'name', name, '1 to 255 printable ASCII characters');
  if (score !== undefined) demandWholeNumber('score', score, 0, 1000);
  if (strand !== undefined) demand(/^[-+.]$/.test(strand), 'strand', strand, '+, - or .');
  if (thickStart !== undefined) demandWholeNumber('thickStart', thickStart, start, end);
  if (thickEnd !== undefined) demandWholeNumber('thickEnd', thickEnd, Number(thickStart), end);
  if (colour !== undefined) demand(isColour(colour), 'itemRgb', colour, '0, or three numbers up to 255 with commas');
  if (columns.length > 9) checkBlocks(feature, columns);
}

function isColour(text: string): boolean {
  return text === '0' || (/^\d+,\d+,\d+$/.test(text) && text.split(',').every((part) => Number(part) <= 255));
}

function checkBlocks({ start, end, blocks }: Feature, columns: readonly string[]): void {
  demand(columns.length >= 12, 'number of columns', String(columns.length), 'at most 9, or at least 12');
  const [count, sizes, starts] = columns.slice(9);
  demandWholeNumber('blockCount', count, 1);
  for (const [field, list] of Object.entries({ blockSizes: sizes, blockStarts: starts })) {
    const isList = /^\d+(?:,\d+)*,?$/.test(list) && list.replace(/,$/, '').split(',').length === Number(count);
    demand(isList, field, list, `${count} numbers with commas`);
  }
  const areInOrder = blocks.every((block, index) => index === 0 || block.start >= blocks[index - 1].end);
  const doSpan = blocks[0].start === start && blocks.at(-1)?.end === end;
  demand(areInOrder && doSpan, 'blockStarts', starts, 'such that the blocks run from start to end without overlap');
}
