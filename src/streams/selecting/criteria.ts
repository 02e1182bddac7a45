/** What `selectRecords` keeps. A record must meet every criterion that is given; in a list, any entry will do. */
export interface SelectionCriteria {
  /** Reads with all of these `Flag` bits. */
  readonly requireFlags?: number;
  /** Reads with at least one of them. */
  readonly anyFlags?: number;
  /** Reads with none of them. */
  readonly excludeFlags?: number;
  readonly minMappingQuality?: number;
  /** Features whose score is at least this. Those without a score are dropped. */
  readonly minScore?: number;
  readonly featureTypes?: readonly string[];
  /** By id or name, with all their parts. */
  readonly genes?: readonly string[];
  readonly transcripts?: readonly string[];
  readonly exons?: readonly string[];
  readonly proteins?: readonly string[];
  /** Features whose `Parent` is one of these. */
  readonly parents?: readonly string[];
  /** For each key, the values that will do. With none, the key has only to be there. */
  readonly attributes?: Readonly<Record<string, readonly string[]>>;
  /** About this share of the records, from 0 to 1. Reads go by their names, as in samtools, so mates stay together. */
  readonly subsample?: number;
  /** Another seed gives another subsample. By default 0. */
  readonly seed?: number;
  /** A JavaScript expression on the record `r`. It is run as code, so it must come from someone you trust. */
  readonly where?: string;
}

export type Test<R> = (record: R) => boolean;
