import type { HeaderFields } from '../record.js';
import type { AlignmentHeader } from './alignment.js';
import { parseHeaderFields } from './header-lines.js';

const TYPES = ['RG', 'PG'] as const;

/** A type of header line that has an ID, and the tag by which reads name it. */
export type IdType = (typeof TYPES)[number];

/** What becomes of one input's read groups and programs when it is merged with others. */
export interface IdChanges {
  /** Its header, with the new IDs. */
  readonly header: AlignmentHeader;
  /** New IDs by old. */
  readonly renamed: Readonly<Record<IdType, ReadonlyMap<string, string>>>;
  /** The read group of its reads that name none, where they would otherwise lose their sample. */
  readonly defaultGroup: string | undefined;
}

/**
 * Gives an ID of its own to each read group and program that shares one with a different line of an earlier input.
 * The new ID is the old one and the input's number, as in `1-2`. Equal lines keep one ID.
 */
export function makeIdsDistinct(headers: readonly AlignmentHeader[]): IdChanges[] {
  const [groups, programs] = TYPES.map((type) => renameIds(headers.map((header) => header.entries(type))));
  const samples = new Set(headers.flatMap((header) => header.entries('RG').map(({ SM }) => SM)));
  return headers.map((header, input) => {
    const renamed = { RG: groups[input], PG: programs[input] };
    const isSame = renamed.RG.size + renamed.PG.size === 0;
    const changed = isSame ? header : header.withLines(header.lines.map((line) => renameInLine(line, renamed)));
    const own = changed.entries('RG');
    return { header: changed, renamed, defaultGroup: own.length === 1 && samples.size > 1 ? own[0].ID : undefined };
  });
}

function renameIds(inputs: readonly (readonly HeaderFields[])[]): Map<string, string>[] {
  const inUse = new Set(inputs.flat().map(({ ID }) => ID));
  const claimed = new Set<string>();
  const idsByContent = new Map<string, string>();
  return inputs.map((entries, input) => {
    const renamed = new Map<string, string>();
    const byId = new Map<string, HeaderFields>();
    for (const entry of entries) if (entry.ID !== undefined && !byId.has(entry.ID)) byId.set(entry.ID, entry);
    for (const [id, entry] of byId) {
      const content = contentOf(entry, byId);
      let chosen = idsByContent.get(content) ?? id;
      if (!idsByContent.has(content) && claimed.has(id)) {
        while (inUse.has(chosen)) chosen = `${chosen}-${input + 1}`;
      }
      idsByContent.set(content, chosen);
      inUse.add(chosen);
      claimed.add(chosen);
      if (chosen !== id) renamed.set(id, chosen);
    }
    return renamed;
  });
}

/** The fields in any order. Two programs are the same only if those that ran before them are too. */
function contentOf(entry: HeaderFields, byId: ReadonlyMap<string, HeaderFields>): string {
  const chain = new Set([entry]);
  for (const { PP = '' } of chain) {
    const previous = byId.get(PP);
    if (previous !== undefined) chain.add(previous);
  }
  return JSON.stringify([...chain].map((fields) => Object.entries(fields).sort()));
}

function renameInLine(line: string, renamed: IdChanges['renamed']): string {
  const type = TYPES.find((name) => line.startsWith(`@${name}\t`));
  if (type === undefined || parseHeaderFields(line).ID === undefined) return line;
  return line.replace(/\t(ID|PP|PG):([^\t]*)/g, (whole, field: string, id: string) => {
    const changed = renamed[field === 'ID' ? type : 'PG'].get(id);
    return changed === undefined ? whole : `\t${field}:${changed}`;
  });
}
