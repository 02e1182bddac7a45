import { coresOf, describeWork, type Span, withFlanks } from '../spec/chunk.js';
import type { Tool } from '../spec/placeholders.js';
import { findUses } from '../spec/placeholders.js';
import type { Outcome } from '../spec/result.js';
import type { Settings } from '../spec/settings.js';

/** Says so if a tool that seeks, and whose output is all kept, was sent to more than its cores. */
export function describeOutsideCores(
  outcome: Outcome,
  settings: Tool & Pick<Settings, 'seams' | 'flank'>,
): string | undefined {
  const { region, bed } = findUses(settings);
  if (!region || settings.seams === 'off' || !outcome.output?.keptRecords) return undefined;
  const place = `first in ${describeWork(outcome)}`;
  if (outcome.spans.some((span) => hasFlank(span, settings.flank))) {
    return `--keep all keeps what the tool finds in the flanks too, so it may be doubled or off target, ${place}. Give --flank 0`;
  }
  if (bed || !outcome.spans.some((span) => coresOf(span).length > 1)) return undefined;
  const advice = 'Give the tool {bed} too, or --seams off if it knows the targets';
  return `{region} takes in the gaps between targets, and --keep all keeps what the tool finds there, ${place}. ${advice}`;
}

function hasFlank(span: Span, flank: number): boolean {
  const { start, end } = withFlanks(span, span, flank);
  const hasBorder = span.targets !== undefined || span.ownEnd === span.end;
  return flank > 0 && (start < span.start || (hasBorder && end > span.end) || coresOf(span).length > 1);
}
