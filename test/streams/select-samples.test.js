import test from 'ava';
import { selectSamples, UsageError } from 'lociflow';
import { allRecords } from '../support/memory.js';
import { needing } from '../support/needs.js';
import { sameText } from '../support/run.js';
import { bcftools, randomRows, readFrom, rowsOf, toBytes, vcfText } from '../support/variants.js';

needing('bcftools')('it selects and counts as bcftools view does, from VCF and BCF', async (t) => {
  const text = vcfText(randomRows(4, { spacing: 100 }));
  const cases = [
    [['b', 'a'], {}, ['-s', 'b,a']],
    [['a'], { exclude: true }, ['-s', '^a']],
    [['a'], { recount: false }, ['-s', 'a', '-I']],
    [[], {}, ['-G']],
  ];
  for (const input of [text, await toBytes(readFrom(text), { format: 'bcf' })]) {
    for (const [names, options, words] of cases) {
      const ours = String(await toBytes(selectSamples(names, options)(readFrom(input))));
      const fromColumns = (vcf) => vcf.slice(vcf.indexOf('#CHROM'));
      sameText(t, fromColumns(ours), fromColumns(await bcftools(['view', ...words], text)), words.join(' '));
    }
  }
});

test('alleles are counted again, and an unknown sample is named', async (t) => {
  const text = vcfText(['chr1 5 . A C,G . . AC=2,1;DB GT:FT 1/1:x ./2']);
  t.deepEqual(await rowsOf(selectSamples(['b'])(readFrom(text))), ['chr1 5 . A C,G . . AC=0,1;DB;AN=1 GT:FT ./2']);
  await t.throwsAsync(allRecords(selectSamples(['c'])(readFrom(text))), {
    instanceOf: UsageError,
    message: /"c".*"a,b"/,
  });
});
