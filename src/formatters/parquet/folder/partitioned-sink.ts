import { closeSync, mkdirSync, openSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ByteSink } from '../../../io/byte-sink.js';
import { cleanUpOnExit } from '../../../io/cleanup.js';
import { descriptorSink, temporaryNameBeside } from '../../../io/file-sink.js';
import { toIoError } from '../../../io/system-errors.js';
import { IoError } from '../../../model/errors.js';
import { MANIFEST_NAME } from '../constants.js';

/** What such a folder holds, with what a file browser may have left in it. */
const OWN_ENTRY = /^(?:_lociflow\.json|contig=[^/]*(?:\/bin=[^/]*(?:\/part-\d+\.parquet)?)?|(?:.*\/)?\.DS_Store)$/;

/** A folder that appears whole or not at all. What is written to the sink itself is the list of its parts. */
export class PartitionedSink implements ByteSink {
  readonly path = undefined;
  private readonly finalPath: string;
  private readonly stagingFolder: string;
  private readonly cancelCleanUp: () => void;
  private current: { readonly path: string; readonly descriptor: number } | undefined;

  constructor(
    readonly name: string,
    readonly partitionSize: number,
  ) {
    this.finalPath = this.attempt(() => (this.findReplaced(name) ? realpathSync(name) : name));
    this.stagingFolder = temporaryNameBeside(this.finalPath);
    this.cancelCleanUp = cleanUpOnExit(() => this.abort());
    try {
      mkdirSync(this.stagingFolder);
    } catch (error) {
      this.cancelCleanUp();
      throw toIoError(name, error);
    }
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.writeTo(MANIFEST_NAME, bytes);
  }

  /** Adds to a file in the folder. Each is written to its end before the next begins. */
  async writeTo(path: string, bytes: Uint8Array): Promise<void> {
    if (this.current?.path !== path) {
      this.current = this.attempt(() => {
        this.closeCurrent();
        mkdirSync(dirname(join(this.stagingFolder, path)), { recursive: true });
        return { path, descriptor: openSync(join(this.stagingFolder, path), 'wx') };
      });
    }
    await descriptorSink(this.current.descriptor, this.name).write(bytes);
  }

  /** One folder can't be renamed over another, so the old one steps aside first. No signal is handled in between. */
  async commit(): Promise<void> {
    const { finalPath, stagingFolder } = this;
    this.attempt(() => {
      this.closeCurrent();
      const old = this.findReplaced(finalPath) ? temporaryNameBeside(finalPath) : undefined;
      if (old !== undefined) renameSync(finalPath, old);
      try {
        renameSync(stagingFolder, finalPath);
      } catch (error) {
        if (old !== undefined) renameSync(old, finalPath);
        throw error;
      }
      if (old !== undefined) rmSync(old, { recursive: true });
    });
    this.cancelCleanUp();
  }

  abort(): void {
    this.cancelCleanUp();
    this.closeCurrent();
    rmSync(this.stagingFolder, { recursive: true, force: true });
  }

  /** Whether there is a folder to replace. Only an empty one or an earlier output may be. */
  private findReplaced(path: string): boolean {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return false;
    if (!stats.isDirectory()) throw new IoError(this.name, 'is a file, and partitions need a folder. Remove it first');
    const top = readdirSync(path);
    const isOutput = (): boolean =>
      top.includes(MANIFEST_NAME) &&
      readdirSync(path, { recursive: true, encoding: 'utf8' }).every((entry) => OWN_ENTRY.test(entry));
    if (top.length === 0 || isOutput()) return true;
    throw new IoError(this.name, 'holds files that lociflow did not write, so it is not replaced. Give another name');
  }

  private closeCurrent(): void {
    const { current } = this;
    this.current = undefined;
    if (current !== undefined) closeSync(current.descriptor);
  }

  private attempt<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      throw toIoError(this.name, error);
    }
  }
}
