export type FeatureFormat = 'bed' | 'bedgraph' | 'narrowpeak' | 'gff3' | 'gtf' | 'interval-list';

/** Where a format keeps each field. Columns count from 0, and the contig is always the first. */
export interface Layout {
  /** The number of a contig's first base. */
  readonly origin: 0 | 1;
  readonly columns: {
    readonly start: number;
    readonly end: number;
    readonly name?: number;
    readonly score?: number;
    readonly strand?: number;
    readonly source?: number;
    readonly type?: number;
    readonly phase?: number;
    readonly attributes?: number;
  };
  /** What each of the format's own columns holds when it has nothing to say. */
  readonly blanks: readonly string[];
  readonly fewestColumns: number;
  /** The column where `extra` begins. */
  readonly extraColumn: number;
}

const BED: Layout = {
  origin: 0,
  columns: { start: 1, end: 2, name: 3, score: 4, strand: 5 },
  blanks: ['', '', '', '.', '0', '.'],
  fewestColumns: 3,
  extraColumn: 6,
};

const GFF: Layout = {
  origin: 1,
  columns: { source: 1, type: 2, start: 3, end: 4, score: 5, strand: 6, phase: 7, attributes: 8 },
  blanks: ['', '.', 'region', '', '', '.', '.', '.', '.'],
  fewestColumns: 9,
  extraColumn: 9,
};

export const LAYOUTS: Readonly<Record<FeatureFormat, Layout>> = {
  bed: BED,
  bedgraph: {
    origin: 0,
    columns: { start: 1, end: 2, score: 3 },
    blanks: ['', '', '', '0'],
    fewestColumns: 4,
    extraColumn: 4,
  },
  narrowpeak: { ...BED, blanks: [...BED.blanks, '0', '-1', '-1', '-1'], fewestColumns: 10 },
  gff3: GFF,
  gtf: GFF,
  'interval-list': {
    origin: 1,
    columns: { start: 1, end: 2, strand: 3, name: 4 },
    blanks: ['', '', '', '+', '.'],
    fewestColumns: 5,
    extraColumn: 5,
  },
};
