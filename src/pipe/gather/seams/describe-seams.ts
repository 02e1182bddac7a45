import { plural } from '../../../model/plural.js';
import { quoteWord } from '../../../model/quote-word.js';
import type { RecordKind } from '../../../model/record.js';
import { formatRegion } from '../../../model/region.js';
import type { SeamDisagreement } from '../../spec/report.js';
import type { Settings } from '../../spec/settings.js';
import type { Obstacle, SeamLog } from './seam-log.js';

const MOST_NAMED = 3;
const MOST_FIELDS = 6;

type Rules = Pick<Settings, 'keep' | 'flank' | 'mend'>;

/** One message for the seams that lose records, however many they are. */
export function describeLosses(
  { disagreements, count, obstacles }: SeamLog,
  { keep, flank, mend }: Rules,
  kind: RecordKind | undefined,
): string | undefined {
  const lossy = disagreements.filter(({ cause }) => cause !== 'fields');
  if (lossy.length === 0) return undefined;
  const [{ contig, position, end = position + 1, cause }] = lossy;
  const record = `the record at ${formatRegion({ contig, start: position, end })}`;
  const what = {
    long: `Records are cut short or lost: no chunk saw all of ${record}, which reaches past the flank of ${flank}`,
    moved: `Records are lost: the tool put ${record} farther than the flank of ${flank} from its input`,
    present: `Records may be lost or wrong: only one of two neighbours has ${record}`,
    unseen: `Records may be cut short or lost: no chunk saw all that ${record} may stand for`,
  }[cause as Exclude<typeof cause, 'fields' | undefined>];
  const clip =
    cause === 'long' && kind === 'feature' && keep === 'start'
      ? ', or --keep clip if the intervals can be cut and fused'
      : '';
  const advice: Record<Obstacle, string> = {
    repair: 'Run gather with --repair, which runs the tool again around such seams',
    written: `It begins too far back to be mended. Give --chunk-size contig or a wider --flank${clip}`,
    timeout: 'The run that was to mend it timed out. Raise --timeout',
  };
  const summary = `${lossy.length} of ${plural(count, 'seam')} disagree: ${lossy.length} in the records present (at ${listPlaces(lossy)})`;
  const given =
    mend === 'off' && cause !== 'unseen'
      ? [`Leave out --flank to have such seams mended, or give a wider one${clip}`]
      : [];
  return [summary, what, ...given, ...[...obstacles].map((obstacle) => advice[obstacle])].join('. ');
}

/** One message for those that differ only in fields. */
export function describeChanges({ disagreements, count, obstacles }: SeamLog, { mend }: Rules): string | undefined {
  const found = disagreements.filter(({ cause }) => cause === 'fields');
  if (found.length === 0) return undefined;
  const fields = listFields(found);
  const summary = `${found.length} of ${plural(count, 'seam')} disagree: ${found.length} only in the fields ${list(fields, MOST_FIELDS)} (at ${listPlaces(found)})`;
  const cure =
    mend !== 'fields'
      ? '--flank auto mends that'
      : obstacles.has('repair')
        ? 'gather --repair mends that'
        : 'They could not be mended';
  return `${summary}. ${cure}. If they depend on where the tool began, name them in --ignore-fields`;
}

/** The cheaper way, for a run that spent much on mending these. */
export function describeCheaperWay(
  causes: readonly SeamDisagreement[],
  { keep, flank }: Rules,
  kind: RecordKind | undefined,
): string {
  const countOf = (wanted: SeamDisagreement['cause']): number => causes.filter(({ cause }) => cause === wanted).length;
  if (2 * countOf('fields') > causes.length) {
    const fields = quoteWord(listFields(causes).join(','));
    return `If those fields depend on where the tool began, --ignore-fields ${fields} is cheaper; else a wider flank than ${flank}`;
  }
  if (2 * (countOf('long') + countOf('unseen')) > causes.length && kind === 'feature' && keep === 'start') {
    return 'If the intervals can be cut and fused again, as merged or covered ranges can, --keep clip is cheaper; else --chunk-size contig';
  }
  if (2 * countOf('moved') > causes.length) return 'If the tool works on each record by itself, --keep all is cheaper';
  return `A wider --flank than ${flank}, or --chunk-size contig, is cheaper`;
}

function listFields(seams: readonly SeamDisagreement[]): string[] {
  return [...new Set(seams.flatMap(({ fields }) => fields))];
}

function listPlaces(seams: readonly SeamDisagreement[]): string {
  return list(
    seams.map(({ contig, position }) => `${contig}:${position + 1}`),
    MOST_NAMED,
  );
}

function list(items: readonly string[], most: number): string {
  return `${items.slice(0, most).join(', ')}${items.length > most ? ` and ${items.length - most} more` : ''}`;
}
