import type { ByteSource } from '../../../io/byte-source.js';
import { inFolder } from '../../../io/location.js';
import { openSourceIfPresent } from '../../../io/open-source.js';
import { DataError, locate } from '../../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../../model/limits.js';
import type { StreamContext } from '../../format.js';
import { mayOverlap } from '../file-reader.js';
import { type Footer, readFooter } from '../footer.js';
import { type Manifest, type Part, parseManifest } from './manifest.js';

const AGAIN = 'Copy or make the folder again';

export async function readManifest(chunks: AsyncIterable<Buffer>): Promise<Manifest> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    checkLimit('the size of the list of parts', size, MAX_HEADER_BYTES);
    parts.push(chunk);
  }
  return parseManifest(Buffer.concat(parts));
}

/** The parts that may hold the wanted regions, in order, each open until the next is asked for. */
export async function* openParts(
  folder: ByteSource,
  parts: readonly Part[],
  context: StreamContext,
): AsyncGenerator<[ByteSource, Footer]> {
  const wanted = context.wanted();
  const location = folder.location as string;
  for (const { path, checksum, contig, start, end } of parts) {
    if (wanted.regions !== undefined && (contig === null || !mayOverlap(wanted, contig, start, end))) continue;
    const source = await openSourceIfPresent(inFolder(location, path), context.signal);
    if (source === undefined) throw new DataError(`the part ${path} is missing. ${AGAIN}`);
    try {
      const footer = await readFooter(source, source.size ?? 0);
      if (footer.checksum !== checksum) throw new DataError(`is not the part that was written there. ${AGAIN}`);
      yield [source, footer];
    } catch (error) {
      throw locate(error, { file: source.name });
    } finally {
      source.close();
    }
  }
}
