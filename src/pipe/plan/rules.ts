import type { Tool } from '../spec/placeholders.js';
import type { Settings } from '../spec/settings.js';

/** The settings that decide where the cuts fall, and in what format records are stored. */
export type CutRules = Tool &
  Pick<
    Settings,
    | 'collect'
    | 'feed'
    | 'alsoReads'
    | 'expect'
    | 'chunkSize'
    | 'chunks'
    | 'chunkRecords'
    | 'keep'
    | 'flank'
    | 'runEmpty'
  >;
