import { Readable } from 'node:stream';
import test from 'ava';
import * as lociflow from 'lociflow';
import { collect } from '../support/loci.js';
import { scratch } from '../support/scratch.js';

const TEXTS = {
  feature: 'chr1\t1\t5\n',
  alignment: '@SQ\tSN:chr1\tLN:8\nr\t0\tchr1\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n',
  variant: '##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nchr1\t1\t.\tA\tC\t.\t.\t.\n',
  sequence: '@r\nACGT\n+\nIIII\n',
};
const READS = ['alignment', 'sequence'];
const PLACED = ['alignment', 'variant', 'feature'];
const reader = (kind) => lociflow.read(Readable.from([Buffer.from(TEXTS[kind])]));

const STAGES = {
  flagstat: [['alignment'], () => lociflow.flagstat()],
  markDuplicates: [['alignment'], () => lociflow.markDuplicates()],
  pileup: [['alignment'], () => lociflow.pileup()],
  pileupFlatMap: [['alignment'], () => lociflow.pileupFlatMap(() => [])],
  callVariants: [['alignment'], (path) => lociflow.callVariants({ reference: path('ref.fa') })],
  compareReads: [['alignment'], () => lociflow.compareReads(reader('alignment'))],
  'the other side of compareReads': [['alignment'], () => (other) => lociflow.compareReads(other)(reader('alignment'))],
  normalize: [['variant'], () => lociflow.normalize({ split: true })],
  selectSamples: [['variant'], () => lociflow.selectSamples([])],
  compareVariants: [['variant'], () => lociflow.compareVariants(reader('variant'))],
  'the truth of compareVariants': [['variant'], () => (truth) => lociflow.compareVariants(truth)(reader('variant'))],
  joinSlices: [['sequence'], () => lociflow.joinSlices()],
  fragments: [READS, () => lociflow.fragments],
  trim: [READS, () => lociflow.trim({ head: 1 })],
  kmers: [READS, () => lociflow.kmers({ k: 2 })],
  writePairs: [READS, (path) => lociflow.writePairs({ first: path('1.fq'), second: path('2.fq') })],
  coverage: [PLACED, () => lociflow.coverage()],
  windows: [PLACED, () => lociflow.windows({ size: 10 })],
  filterByOverlap: [PLACED, () => lociflow.filterByOverlap(['chr1'])],
  semiJoin: [PLACED, () => lociflow.semiJoin(reader('feature'))],
};

async function finish(result) {
  await (Symbol.asyncIterator in result ? collect(result) : result);
}

for (const [name, [kinds, create]] of Object.entries(STAGES)) {
  test(`${name} refuses other kinds of record, from a reader or a stage`, async (t) => {
    const path = scratch(t, { 'ref.fa': '>chr1\nACGTACGT\n' });
    for (const kind of Object.keys(TEXTS).filter((other) => !kinds.includes(other))) {
      for (const source of [reader(kind), lociflow.filter(() => true)(reader(kind))]) {
        await t.throwsAsync(finish(create(path)(source)), { instanceOf: lociflow.UsageError }, kind);
      }
    }
  });
}
