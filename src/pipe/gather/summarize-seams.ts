import { plural } from '../../model/plural.js';
import type { SeamDisagreement } from '../spec/report.js';

const MOST_NAMED = 3;
const MOST_FIELDS = 6;

/** One message, however many disagree. */
export function summarizeSeams(found: readonly SeamDisagreement[], total: number, flank: number): string | undefined {
  if (found.length === 0) return undefined;
  const inRecords = found.filter(({ unmatched }) => unmatched > 0);
  const inFields = found.filter(({ unmatched }) => unmatched === 0);
  const fields = [...new Set(inFields.flatMap((seam) => seam.fields))];
  const ways = [
    inRecords.length > 0 && `${inRecords.length} in the records present (at ${listPlaces(inRecords)})`,
    inFields.length > 0 &&
      `${inFields.length} only in the fields ${list(fields, MOST_FIELDS)} (at ${listPlaces(inFields)})`,
  ];
  const summary = `${found.length} of ${plural(total, 'seam')} disagree: ${ways.filter(Boolean).join('; ')}`;
  return `${summary}. A wider --flank than ${flank} is the cure, unless the tool's result depends on where it began`;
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
