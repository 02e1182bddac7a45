import test from 'ava';
import { selectRecords, UsageError } from 'lociflow';
import { GFF3, GTF, readText, SAMPLES } from '../../support/features.js';
import { generateSam } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';

const select = (text, criteria) => allRecords(selectRecords(criteria)(readText(text)));
const types = async (text, criteria) => (await select(text, criteria)).map(({ type }) => type).join(' ');

test('GTF is selected by its ids, names and attributes', async (t) => {
  for (const [criteria, expected] of [
    [{ genes: ['ALPHA'] }, 'gene transcript exon CDS'],
    [{ genes: ['ENSG01'], featureTypes: ['exon', 'CDS'] }, 'exon CDS'],
    [{ genes: ['ENSG01.3'] }, ''],
    [{ transcripts: ['T1'] }, 'transcript exon CDS'],
    [{ exons: ['E1', 'E2'] }, 'exon exon'],
    [{ proteins: ['P1'] }, 'CDS'],
    [{ parents: ['ENSG01.4'] }, 'transcript'],
    [{ parents: ['T1'] }, 'exon CDS'],
    [{ attributes: { tag: ['a;b'] } }, 'transcript'],
    [{ attributes: { exon_id: [], gene_name: ['ALPHA'] } }, 'exon'],
    [{ minScore: 7 }, 'transcript exon'],
    [{ where: 'r.end - r.start === 50' }, 'CDS'],
  ]) {
    t.is(await types(GTF, criteria), expected, JSON.stringify(criteria));
  }
});

test('a gene of GFF3 comes with all that descends from it, even what sorts before it', async (t) => {
  for (const [criteria, expected] of [
    [{ genes: ['ALPHA'] }, 'exon gene mRNA CDS'],
    [{ genes: ['G1'], featureTypes: ['CDS'] }, 'CDS'],
    [{ genes: ['G2'] }, 'gene'],
    [{ transcripts: ['T1'] }, 'exon mRNA CDS'],
    [{ parents: ['T2'] }, 'exon'],
    [{ exons: ['e1'] }, 'exon'],
    [{ proteins: ['P1'] }, 'CDS'],
    [{ attributes: { Note: ['café'] } }, 'gene'],
  ]) {
    t.is(await types(GFF3, criteria), expected, JSON.stringify(criteria));
  }
});

test('a criterion that does not fit the records is a usage error', async (t) => {
  const sam = generateSam({ pairs: 2 });
  for (const [text, criteria] of [
    [GTF, { minMappingQuality: 0 }],
    [GFF3, { genes: ['G1'], excludeFlags: 4 }],
    [SAMPLES.bed, { genes: ['a'] }],
    [sam, { minScore: 1 }],
    [sam, { mapq: 1 }],
    ['>a\nAC\n', { requireFlags: 1 }],
  ]) {
    await t.throwsAsync(select(text, criteria), { instanceOf: UsageError });
  }
});

test('an expression that could only mislead is refused', async (t) => {
  for (const [where, message] of [
    ['r.start >', /not a JavaScript expression/],
    ['r.scor > 1', /r\.scor, which features don't have.*score/],
    ['r.contig = "chr1"', /Compare with ===/],
    ['(r) => r.start', /gives a function/],
    ['r.attributes.tag.length', /failed at chr1:101-900/],
  ]) {
    await t.throwsAsync(select(GTF, { where }), { instanceOf: UsageError, message });
  }
  t.is(await types(GTF, { where: 'r.name !== "r.x = 1" && r.phase === 0' }), 'CDS');
});
