import { readFileSync } from 'node:fs';
import test from 'ava';
import { UsageError } from 'lociflow';
import { needing } from '../support/needs.js';
import { pipe, samOf, stream, tryPipe } from '../support/pipe.js';
import { output, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const BASES = Array.from({ length: 900 }, (_, at) => 'ACGT'[Math.floor(Math.abs(Math.sin(at + 1)) * 1e6) % 4]).join('');
const CUT = '--chunk-size 300 --flank 50';
const CALL = (inputs) => `bcftools mpileup -Ou -f ref.fa ${inputs} | bcftools call -mv`;
const ONE_READ = samOf({ c: 100 }, [['c', 5, '9M']]);

/** Twelve reads at each start, with a substitution in their middle if `isVariant`, and one unplaced read. */
function sampleOf({ starts = [130, 430, 730], isVariant = true, group = '', tag = '' } = {}) {
  const lines = starts.flatMap((start) => {
    const own = BASES.slice(start, start + 40);
    const bases = isVariant ? own.slice(0, 20) + (own[20] === 'A' ? 'C' : 'A') + own.slice(21) : own;
    const fields = (at) => [
      `r${start}.${at}`,
      (at % 2) * 16,
      'c',
      start + 1,
      60,
      '40M',
      '*',
      0,
      0,
      bases,
      'I'.repeat(40),
    ];
    return Array.from({ length: 12 }, (_, at) => `${fields(at).join('\t')}${tag}\n`);
  });
  return `@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:c\tLN:900\n${group}${lines.join('')}u\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI${tag}\n`;
}

/** Gives a function that runs a script in a folder with these samples as indexed BAM files, and gives its stdout. */
async function withSamples(t, samples, others = {}) {
  const texts = Object.entries(samples).map(([name, text]) => [`${name}.sam`, text]);
  const path = scratch(t, { 'ref.fa': `>c\n${BASES}\n`, ...Object.fromEntries(texts), ...others });
  const sh = async (script) => {
    const running = shell(`set -e; lociflow() { node "$LOCIFLOW" "$@"; }; ${script}`, { cwd: path() });
    t.notRegex((await running).stderr, /lociflow:/);
    return output(running);
  };
  await sh(`samtools faidx ref.fa
    find . -name '*.sam' | while read -r f; do samtools view -bo "\${f%sam}bam" "$f"; samtools index "\${f%sam}bam"; done`);
  return Object.assign(sh, { path });
}

const calls = (text) => text.replace(/^##.*\n/gm, '');

test.serial('{inputs} and {sources} are a word for each input, in any quotes that allow it', async (t) => {
  const names = ['a b.sam', `$(touch x)'"*.sam`];
  const inputs = names.map(scratch(t, Object.fromEntries(names.map((name) => [name, ONE_READ]))));
  for (const list of ['{inputs}', '{sources}']) {
    for (const tool of [
      { command: ['ls', '-U', list] },
      { command: ['sh', '-c', `ls -U ${list}`] },
      { command: ['sh', '-c', 'ls -U "$@"', 'sh', list] },
      { shell: `# ${list}, all\nls -U \\\n  ${list}|cat` },
      { shell: `ls -U "${list}"` },
      { shell: `ls -U '${list}'` },
      { shell: `all=(${list}); echo "$(ls -U "\${all[@]}")"` },
      { shell: `for path in ${list}; do ls "$path"; done` },
      { shell: `sh -c 'ls -U ${list}'` },
      { shell: `sh -c 'ls -U "${list}"'` },
      { shell: `sh -c "ls -U ${list}"` },
      { shell: `sh -c "ls -U \\"${list}\\""` },
    ]) {
      const { text } = await pipe(inputs, { ...tool, expect: 'lines', seams: 'off' });
      t.is(text, `${inputs.join('\n')}\n`, JSON.stringify(tool));
    }
  }
  t.is((await pipe(inputs[0], { shell: 'ls {inputs}', expect: 'lines' })).text, `${inputs[0]}\n`);
  for (const tool of [
    { command: ['ls', '-I{inputs}'] },
    ...[
      'x={inputs}',
      'x="{inputs}"',
      'ls {inputs}.bai',
      'ls "a {inputs}"',
      'cat < {inputs}',
      'ls {input} {inputs}',
    ].map((script) => ({ shell: script })),
  ]) {
    t.true((await tryPipe(inputs, tool)).error instanceof UsageError, JSON.stringify(tool));
  }
});

needing('samtools', 'bcftools')('files without read groups give the serial columns and calls', async (t) => {
  const sh = await withSamples(t, {
    a: sampleOf(),
    'other one/a': sampleOf({ isVariant: false }),
    sparse: sampleOf({ starts: [430] }),
  });
  await sh('samtools view -C -T ref.fa -o s.cram --write-index sparse.bam');
  const inputs = `./a.bam 'other one/a.bam' s.cram`;
  const serial = calls(await sh(CALL(inputs)));
  t.is(serial.trim().split('\n').length, 4);
  const begin = `${inputs} -T ref.fa ${CUT}`;
  for (const script of [
    `lociflow pipe ${begin} --shell '${CALL('{inputs}')}'`,
    `lociflow pipe ${begin} --shell '${CALL('{inputs}')} -Ob'`,
    `lociflow pipe ${begin} --shell '${CALL('{inputs}')} -Ou' -o o.bcf; bcftools view o.bcf`,
    `lociflow pipe ${begin} --shell '${CALL('{inputs}')} -Oz -o {output}'`,
    `lociflow pipe ${begin} --expect vcf --shell '${CALL('-r {region} {sources}')}'`,
    `n=$(lociflow plan ${begin} --work-dir w --shell '${CALL('{inputs}')}')
     for ((i = 0; i < n; i++)); do lociflow run-chunk w $i; done; lociflow gather w`,
  ]) {
    sameText(t, calls(await sh(script)), serial, script);
  }
  const dry = await sh(`lociflow pipe ${begin} --dry-run -- ls {inputs}`);
  t.regex(dry, /\tls WORK\/0\/input-0\/a.bam WORK\/0\/input-1\/a.bam WORK\/0\/input-2\/s.cram\n/);
});

needing('samtools', 'bcftools')('sixty inputs keep their order', async (t) => {
  const names = Array.from({ length: 60 }, (_, at) => `s${(at * 7) % 60}`);
  const sh = await withSamples(t, Object.fromEntries(names.map((name, at) => [name, sampleOf({ isVariant: at % 3 })])));
  const inputs = names.map((name) => `${name}.bam`).join(' ');
  const ours = await sh(`ulimit -n 256; lociflow pipe ${inputs} ${CUT} --shell '${CALL('{inputs}')}'`);
  sameText(t, calls(ours), calls(await sh(CALL(inputs))));
});

needing('samtools', 'bcftools')('merged samples with one read group ID get a column each', async (t) => {
  const sh = await withSamples(t, {
    a: sampleOf({ group: '@RG\tID:1\tSM:x\n', tag: '\tRG:Z:1' }),
    b: sampleOf({ group: '@RG\tID:1\tSM:y\n', tag: '\tRG:Z:1', isVariant: false }),
    c: sampleOf({ group: '@RG\tID:1\tSM:z\n' }),
  });
  const ours = await sh(`lociflow pipe a.bam b.bam c.bam ${CUT} --shell '${CALL('-')}'`);
  sameText(t, calls(ours), calls(await sh(CALL('a.bam b.bam c.bam'))));
});

needing(
  'samtools',
  'bcftools',
  'bedtools',
)("tables, reads and variants have the user's paths", async (t) => {
  const bed = 'c\t5\t9\t1\nc\t500\t509\t2\n';
  const sh = await withSamples(t, { 'd/a': sampleOf(), b: sampleOf() }, { 'x.bg': bed, 'd/y.bg': bed });
  const depth = 'samtools depth -H';
  sameText(
    t,
    await sh(`lociflow pipe d/a.bam b.bam --columns contig=1,position=2 -- ${depth} {inputs}`),
    await sh(`${depth} d/a.bam b.bam`),
  );
  const rows = 'bedtools intersect -wa -wb -filenames -a x.bg -b';
  sameText(
    t,
    await sh(`lociflow pipe x.bg d/y.bg ${CUT} --shell '${rows} {inputs} | gzip'`),
    await sh(`${rows} x.bg d/y.bg`),
  );
  const stems = 'samtools merge -p -r -o -';
  const groups = '| samtools view | cut -f1,12 | sort';
  sameText(
    t,
    await sh(`lociflow pipe d/a.bam b.bam ${CUT} -- ${stems} {inputs} ${groups}`),
    await sh(`${stems} d/a.bam b.bam ${groups}`),
  );
  const tag = (input) => `samtools addreplacerg -O bam -r ID:${input} ${input}`;
  await sh(`lociflow pipe d/a.bam ${CUT} -o o.bam -- ${tag('{input}')}`);
  const shown = '| samtools view -h --no-PG | grep -v ^@PG';
  sameText(t, await sh(`cat o.bam ${shown}`), await sh(`${tag('d/a.bam')} ${shown}`));
  t.notRegex(await sh(`lociflow pipe d/a.bam ${CUT} -- samtools view -b {input} | samtools view -h`), /input-0/);
  const ids = (input) => `${CALL(input)} | bcftools annotate -Ob -I ${input}`;
  sameText(
    t,
    calls(await sh(`lociflow pipe d/a.bam ${CUT} --shell '${ids('{input}')}'`)),
    calls(await sh(`${ids('d/a.bam')} | bcftools view`)),
  );
});

test.serial('pooled samples, and inputs that the command never receives, are reported', async (t) => {
  const path = scratch(t, { 'a.sam': ONE_READ, 'b.sam': ONE_READ });
  const warningsOf = async (script) =>
    (await pipe([path('a.sam'), path('b.sam')], { shell: `${script} >/dev/null`, seams: 'off' })).warnings.join('\n');
  t.regex(await warningsOf('cat'), /a.sam, .*b.sam have no read groups.*\{inputs\}/);
  t.regex(await warningsOf('cat {input0}'), /^the command never receives \S*b.sam\. .*\{input1\}/);
  t.regex(await warningsOf('cat {source1}'), /^the command never receives \S*a.sam\. .*\{source0\}/);
  for (const rest of ['{input1}', '{source1}', '"$LOCIFLOW_SOURCE1"', path('b.sam')]) {
    t.is(await warningsOf(`cat {input0} ${rest}`), '');
  }
  t.is(await warningsOf('cat {source0} {source1}'), '');
});

const fastqOf = (titles) =>
  titles
    .split(',')
    .filter(Boolean)
    .map((title) => `@${title}\nAC\n+\nII\n`)
    .join('');

test.serial('files of reads pair up by their names, follow one another, or are refused', async (t) => {
  const fed = async (...lists) => {
    const path = scratch(t, Object.fromEntries(lists.map((list, at) => [`${at}.fq`, fastqOf(list)])));
    const inputs = lists.map((_, at) => path(`${at}.fq`));
    const { error, text } = await tryPipe(inputs, { shell: 'grep ^@ | cut -c2- | paste -sd,', expect: 'lines' });
    return error?.message ?? text.trim();
  };
  t.is(await fed('a/1,b/1', 'a/2,b/2', 'c/1', 'c/2'), 'a/1,a/2,b/1,b/2,c/1,c/2');
  t.is(await fed('a x,b x', 'c x', 'a y,b y', 'c y', '', ''), 'a x,a y,b x,b y,c x,c y');
  t.is(await fed('a 2:N:0', 'a 1:N:0', 'c/1,c/2'), 'a 1:N:0,a 2:N:0,c/1,c/2');
  t.is(await fed('a', 'b', 'c'), 'a,b,c');
  t.is(await fed('a/1,a/2', 'b/1,b/2'), 'a/1,a/2,b/1,b/2');
  t.regex(await fed('a', 'a', 'c'), /2.fq: has no mate/);
  t.regex(await fed('a', 'a', 'a', 'a'), /don't tell which are mates/);
  t.regex(await fed('a,b', 'b', 'c'), /both hold "b"/);
  t.regex(await fed('a,b', 'a,x', 'c', 'c'), /"b" and "x" are not mates/);
  t.regex(await fed('a', 'b'), /are not mates/);
  t.regex(await fed('a 1:N:0', 'a 1:N:0'), /not a first and a second read/);
  const twice = scratch(t, { 'r.fq': fastqOf('a') })('r.fq');
  t.regex((await tryPipe([twice, twice], { command: ['cat'] })).error.message, /given twice/);
  const streams = ['a', 'b', 'a', 'b'].map((name) => stream(fastqOf(name)));
  t.is((await pipe(streams, { command: ['cat'] })).text, fastqOf('a,a,b,b'));
});

needing('samtools', 'bwa')('bwa pairs the reads of two lanes', async (t) => {
  const complement = (bases) =>
    [...bases]
      .reverse()
      .map((base) => 'TGCA'['ACGT'.indexOf(base)])
      .join('');
  const files = [1, 2].flatMap((lane) =>
    [1, 2].map((mate) => {
      const reads = Array.from({ length: 20 }, (_, at) => {
        const start = lane * 7 + at * 25 + (mate - 1) * (200 + (at % 5));
        const bases = BASES.slice(start, start + 60);
        return `@L${lane}.${at}\n${mate === 1 ? bases : complement(bases)}\n+\n${'I'.repeat(60)}\n`;
      });
      return [`L${lane}_R${mate}.fq`, reads.join('')];
    }),
  );
  const sh = await withSamples(t, {}, Object.fromEntries(files));
  const serial = await sh('bwa index ref.fa; bwa mem ref.fa <(cat L?_R1.fq) <(cat L?_R2.fq) | samtools view');
  for (const inputs of ['L*.fq', 'L?_R1.fq L?_R2.fq']) {
    sameText(t, await sh(`lociflow pipe ${inputs} -- bwa mem -p ref.fa - | samtools view`), serial);
  }
});

needing(
  'samtools',
  'bcftools',
  'tabix',
)('a chunk declares the contigs that its index lists', async (t) => {
  const lines = [
    ['z', 150],
    ['z', 450],
    ['c', 150],
  ].map(([contig, at]) => `${contig}\t${at}\t.\t${BASES[at - 1]}\tN\t.\t.\t.\n`);
  const vcf = `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n${lines.join('')}`;
  const sh = await withSamples(t, {}, { 'in.vcf': vcf, 'ref.fa': `>c\n${BASES}\n>z\n${BASES}\n` });
  const norm = 'bcftools norm --no-version -f ref.fa';
  const serial = await sh(`bgzip in.vcf; tabix in.vcf.gz; ${norm} in.vcf.gz`);
  for (const input of ['-', '{input}']) {
    await sh(`lociflow pipe in.vcf.gz ${CUT} --no-pg -o o.vcf -- ${norm} ${input}`);
    sameText(t, readFileSync(sh.path('o.vcf'), 'latin1'), serial);
  }
});
