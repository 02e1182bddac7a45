import { basename } from 'node:path';
import { streamReader } from '../../io/stream-source.js';
import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import type { Batch } from '../../model/record.js';
import { encodeText } from '../../model/text.js';
import type { FormatInput, Sections, StreamContext, StreamOutFormatter } from '../format.js';
import { ContainerReader } from './containers.js';
import type { DecodeSettings } from './decode-slice.js';
import { readCramHeader } from './header.js';
import { EVERYTHING, needsOf, needsReference } from './needs.js';
import { findCramIndex, IndexedContainers, overlapping } from './query.js';
import { createSectionDecoder } from './section-decoder.js';
import { ContainerSections } from './sections.js';

async function* read({ chunks, source }: FormatInput, context: StreamContext): AsyncGenerator<Batch<Alignment>> {
  const reader = new ContainerReader(streamReader(chunks, source.name));
  const header = await readCramHeader(reader);

  async function openSections(): Promise<Sections<Alignment>> {
    const { regions } = context.wanted();
    const isWanted = regions && overlapping(regions, header.dictionary);
    const index = regions && (await findCramIndex(source, context.index));
    if (index !== undefined) reader.close();
    const containers =
      isWanted && index
        ? new IndexedContainers(source, index, reader.position).read(isWanted, context)
        : reader.toEnd(context);
    return new ContainerSections(
      containers,
      isWanted,
      header,
      chooseSettings(header, source.location, context),
      context,
    );
  }

  context.offerSections(openSections);
  yield { header, records: [] };
  const sections = await openSections();
  try {
    for await (const section of sections) for await (const records of section.decode()) yield { header, records };
  } finally {
    sections.close();
  }
}

function chooseSettings(header: AlignmentHeader, location: string | undefined, context: StreamContext): DecodeSettings {
  const { fields } = context.wanted();
  // A reference that is given is checked, whether or not its bases are looked at.
  const usesReference = context.reference !== undefined || needsReference(fields);
  const needs = context.checking === 'strict' ? EVERYTHING : needsOf(fields);
  return {
    contigCount: header.dictionary.size,
    readGroupTags: header.entries('RG').map(({ ID }) => new Uint8Array(encodeText(`RGZ${ID}\0`))),
    namePrefix: namePrefix(location),
    needs: { ...needs, alignment: needs.alignment || usesReference },
    usesReference,
  };
}

/** The file's name, without what QNAME may not hold, such as a URL's query. */
function namePrefix(location = '-'): string {
  return basename(location.replace(/\?.*/, ''))
    .replace(/[^!-?A-~]/g, '_')
    .slice(0, 200);
}

export const cramOutFormatter: StreamOutFormatter<Alignment> = { read, createSectionDecoder };
