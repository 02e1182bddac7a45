import { checkChoice } from '../../model/check-options.js';
import { FeatureHeader } from '../../model/feature/feature.js';
import { LineHeader } from '../../model/line/header.js';
import type { Header } from '../../model/record.js';
import { LineBuffer } from '../line-buffer.js';
import type { Source } from '../types.js';
import { JOIN_TYPES, type JoinType, keepsLeft, keepsRight } from './join.js';
import { type JoinPlan, runJoin } from './open-join.js';
import type { JoinOptions } from './options.js';
import { writeCounts, writeGroups, writeLine, writePairs } from './table-rows.js';
import { TableShape } from './table-shape.js';

const ROW_WRITERS = { pairs: writePairs, counts: writeCounts, groups: writeGroups };
const BED_LIKE: readonly string[] = ['bed', 'bedgraph', 'narrowpeak', 'sam'];

export interface JoinTableOptions extends JoinOptions {
  readonly type?: JoinType;
  /** A line for each pair, which is the default; for each left record with its count; or for each with all its matches. */
  readonly rows?: 'pairs' | 'counts' | 'groups';
}

/** A join as lines of tab-separated text, as bedtools prints it. Where each line is valid BED, they are features. */
export function joinTable(leftSource: Source, rightSource: Source, options: JoinTableOptions = {}): Source {
  const { type = 'inner', rows = 'pairs' } = options;
  checkChoice('type', type, rows === 'counts' ? ['inner', 'left'] : JOIN_TYPES);
  checkChoice('kind of rows', rows, Object.keys(ROW_WRITERS));
  const [leftShape, rightShape] = [new TableShape(), new TableShape()];
  const plan: JoinPlan = {
    ...options,
    wantsUnmatched: keepsRight(type),
    rightPayload: rows === 'counts' ? 'none' : 'line',
    onRightBlock: rows === 'counts' ? undefined : (block) => rightShape.see(block),
  };
  return runJoin(leftSource, rightSource, plan, async function* ({ left, right, matcher, withStrand }) {
    const lines = new LineBuffer(tableHeader(left.header, type), options);
    yield lines.take();
    for await (const found of matcher.match(left.spans({ payload: 'leading columns', withStrand }))) {
      if (found.from === 0) leftShape.check(found.left, left, matcher.warn);
      ROW_WRITERS[rows](found, keepsLeft(type) ? rightShape.blank(right.header) : undefined, lines.writer);
      if (lines.isFull || found.to === found.left.count) yield lines.take();
    }
    if (!keepsRight(type)) return;
    const blank = Buffer.from(`${leftShape.blank(left.header)}${rows === 'groups' ? '\t1' : ''}`);
    for (const line of matcher.unmatched()) {
      writeLine(blank, line.subarray(0, -1), lines.writer);
      if (lines.isFull) yield lines.take();
    }
    yield lines.take();
  });
}

function tableHeader({ textFormat }: Header, type: JoinType): Header {
  return BED_LIKE.includes(textFormat) && !keepsRight(type) ? new FeatureHeader() : new LineHeader();
}
