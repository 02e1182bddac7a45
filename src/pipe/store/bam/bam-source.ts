import { isAbsolute, relative } from 'node:path';
import { localPath } from '../../../io/location.js';
import { openIndex } from '../../../streams/indexing/open-index.js';
import { readerOf } from '../../../streams/reading/capabilities.js';
import type { FramedInput } from '../../../streams/reading/open-input.js';
import type { Source } from '../../../streams/types.js';
import { BgzfFile } from '../bgzf-file.js';
import { locateForOthers } from '../locate.js';
import type { Seeker } from '../store.js';
import { IndexSeeker } from './index-seeker.js';
import { readWhole } from './readers.js';

/** A local BAM file, all of whose records are wanted as they are. They stay in it, and its index lets the planner seek. */
export class BamSource extends BgzfFile {
  private constructor(
    private readonly input: FramedInput,
    path: string,
    storedPath: string,
  ) {
    super(path, input.source.size as number, storedPath, input.bodyOffset);
  }

  /** Undefined for any other source. A file within `folder` is named relative to it, so that the folder can be moved. */
  static async open(source: Source, folder: string): Promise<BamSource | undefined> {
    const reader = readerOf(source);
    if (reader === undefined) return undefined;
    const { input, steps } = await reader.prepare();
    const location = input.source.size === undefined ? undefined : localPath(input.source.location);
    const isWhole = steps.length === 0 && input.context.checking !== 'lenient';
    const isBam = input.format.name === 'bam' && input.compression === 'bgzf';
    if (!input.isFramed || !isBam || !isWhole || location === undefined) return undefined;
    const path = locateForOthers(location);
    const inner = relative(folder, path);
    return new BamSource(input, path, inner.startsWith('..') || isAbsolute(inner) ? path : inner);
  }

  read(): Source {
    return readWhole(this.input);
  }

  async openSeeker(flank: number): Promise<Seeker | undefined> {
    const { input } = this;
    const index = input.context.checking === 'default' ? await openIndex(input) : undefined;
    return index && new IndexSeeker(input, this, index, flank);
  }
}
