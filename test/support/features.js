import { Readable } from 'node:stream';
import { read } from 'lociflow';
import { toBytes } from './memory.js';

/** A reader of text or bytes, as if from a pipe. */
export function readText(text, options = {}) {
  return read(Readable.from([Buffer.from(text, 'latin1')]), { threads: 1, onWarning() {}, ...options });
}

/** What a source writes, in Latin-1 so that any bytes compare exactly. */
export async function writeText(source, options = {}) {
  return (await toBytes(source, { threads: 1, onWarning() {}, ...options })).toString('latin1');
}

/** Lines whose columns are typed with ` | ` between them. */
export function table(...lines) {
  return lines.map((line) => `${line.replaceAll(' | ', '\t')}\n`).join('');
}

/** Sorted BED6 with nested and touching intervals, `count` on each contig. */
export function generateBed(random, lengths, count, { longest = 300, name = 'f' } = {}) {
  const lines = Object.entries(lengths).flatMap(([contig, length]) => {
    const starts = Array.from({ length: count }, () => random.integer(1, length - 2)).sort((one, other) => one - other);
    return starts.map((start, index) => {
      const end = Math.min(length, start + random.integer(1, longest));
      return `${contig}\t${start}\t${end}\t${name}${index}\t${random.integer(0, 1000)}\t${random.pick('+-')}\n`;
    });
  });
  return lines.join('');
}

export const GTF = table(
  '#!genome-build test',
  'chr1 | src | gene | 101 | 900 | . | + | . | gene_id "ENSG01.4"; gene_name "ALPHA";',
  'chr1 | src | transcript | 101 | 900 | 7 | + | . | gene_id "ENSG01.4"; transcript_id "T1"; gene_name "ALPHA"; tag "basic"; tag "a;b";',
  'chr1 | src | exon | 101 | 200 | 2.5 | + | . | gene_id "ENSG01.4"; transcript_id "T1"; gene_name "ALPHA"; exon_id "E1"; level 2;',
  'chr1 | src | CDS | 151 | 200 | . | + | 0 | gene_id "ENSG01.4"; transcript_id "T1"; gene_name "ALPHA"; protein_id "P1";',
  'chr2 | src | exon | 11 | 20 | 9 | - | . | gene_id "G2"; transcript_id "T11"; gene_name "ALPHA2"; exon_id "E2";',
);

export const GFF3 = table(
  '##gff-version 3',
  'chr1 | . | exon | 101 | 200 | . | + | . | ID=e1;Parent=transcript:T1,T2',
  'chr1 | . | gene | 101 | 900 | . | + | . | ID=gene:G1;Name=ALPHA;Note=a%3Bb%2Cc%25,caf%C3%A9',
  'chr1 | . | mRNA | 101 | 900 | . | + | . | ID=transcript:T1;Parent=gene:G1',
  'chr1 | . | CDS | 151 | 200 | . | + | 0 | ID=CDS:P1;Parent=transcript:T1',
  'chr%202 | . | gene | 11 | 20 | 3 | - | . | ID=G2',
);

export const SAMPLES = {
  bed: table(
    'track name=test',
    'chr1 | 10 | 100 | a name | 5 | + | 20 | 90 | 255,0,0 | 2 | 10,20, | 0,70,',
    'chr1 | 200 | 230 | b | 0 | - | 200 | 230 | 0 | 1 | 30 | 0',
  ),
  bedgraph: table('track type=bedGraph', 'chr1 | 0 | 10 | 1.50', 'chr1 | 10 | 25 | -2e-3'),
  narrowpeak: table('chr1 | 10 | 90 | p | 100 | . | 0.5 | 9.16 | -1 | 20', 'chr2 | 0 | 9 | q | 7 | . | 1 | 2 | 3 | -1'),
  gff3: GFF3,
  gtf: GTF,
  'interval-list': table(
    '@HD | VN:1.6',
    '@SQ | SN:chr1 | LN:1000',
    'chr1 | 1 | 10 | + | one',
    'chr1 | 21 | 30 | - | .',
  ),
};
