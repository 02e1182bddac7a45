import { Readable } from 'node:stream';
import { read } from 'lociflow';

const tabbed = (...lines) => Buffer.from(lines.map((line) => `${line.replaceAll('|', '\t')}\n`).join(''), 'latin1');

/** Files of each kind, with what is easiest to lose: odd spellings, Latin-1, private characters, missing values. */
export const SAMPLES = {
  sam: tabbed(
    '@HD|VN:1.6|SO:coordinate',
    '@SQ|SN:chr1|LN:5000',
    '@SQ|SN:caf\xe9|LN:900',
    '@CO|M\xfcller, M\xc3\xbcller and \xee\xbe\x80',
    'r1|99|chr1|10|60|2S4M1I1M|=|30|28|ACGTACGT|IIIIII#!|NM:i:1|XN:i:-70000|XU:i:4294967295|de:f:0.0133|tp:A:P|XH:H:1AE3',
    'r2|147|chr1|30|60|8M|=|10|-28|acgtacgN|*|de:f:0.0100|XP:i:+7|XE:Z:|XE:Z:twice|CO:Z:caf\xe9',
    'r3|0|chr1|40|0|4M900N4M|caf\xe9|5|0|*|*|ML:B:C,1,255|XF:B:f,0.5,nan,-inf,-0|XB:B:s|f1:f:nan|f2:f:-0|f3:f:inf',
    'r\xe9|16|caf\xe9|1|255|3=|*|0|0|ACG|***',
    'u1|4|*|0|0|*|*|0|0|A|~',
  ),
  vcf: tabbed(
    '##fileformat=VCFv4.3',
    '##contig=<ID=chr1,length=5000>',
    '##INFO=<ID=DP,Number=1,Type=Integer,Description="Tiefe \xfc">',
    '##INFO=<ID=dp,Number=1,Type=String,Description="Another">',
    '##INFO=<ID=AF,Number=A,Type=Float,Description="Frequency">',
    '##INFO=<ID=DB,Number=0,Type=Flag,Description="Known">',
    '##INFO=<ID=END,Number=1,Type=Integer,Description="End">',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
    '##FORMAT=<ID=AD,Number=R,Type=Integer,Description="Depths">',
    '##FORMAT=<ID=GQ,Number=1,Type=Float,Description="Quality">',
    '#CHROM|POS|ID|REF|ALT|QUAL|FILTER|INFO|FORMAT|s1|Ren\xe9e',
    'chr1|0|.|N|.|.|.|.|GT|.|./.',
    'chr1|10|rs1;rs2|A|C,T|30.0|PASS|AF=0.500,1e-05;DP=12;DB|GT:AD:GQ|0/1:3,4,.:0.123456789|1/2',
    'chr1|20|.|AT|A|Inf|q10;s50|DP=.;AF=NaN;dp=a%3Bb;NEW=x,y;ODD;DP=2|GT:XX:GQ|0/0:caf\xe9:-0.0|./.:.:.',
    'chr1|100|.|G|<DEL>|nan|.|END=3000;DP=many;AF=-inf;DB=1|AD|1,2|.',
  ),
  bed: tabbed(
    'track name=caf\xe9',
    'chr1|0|0',
    'chr1|5|10|two words|1e3|+',
    'chr1|7|3000|.|.',
    'chr2|5000000000|5000000010|n\xe9|BRCA1|.|x||0,10,',
  ),
  bedgraph: tabbed('chr1|0|10|0.50', 'chr1|10|20|-3'),
  narrowpeak: tabbed('chr1|5|10|p1|1000|.|3.20|-1|4.5|2'),
  gff3: tabbed(
    '##gff-version 3',
    'chr%201|src|gene|1|100|.|+|.|ID=g1;Name=a%3Bb;Note=caf%E9,caf\xe9',
    'chr1|.|CDS|5|50|0.90|-|2|Parent=g1,g2;',
  ),
  gtf: tabbed(
    'chr1|src|exon|1|100|.|+|.|gene_id "g;1"; level 2; tag "a"; tag "b";',
    'chr1|src|CDS|5|9|7|+|0|gene_id "g2";',
  ),
  'interval-list': tabbed('@HD|VN:1.6', '@SQ|SN:chr1|LN:5000', 'chr1|1|10|+|first'),
  fastq: tabbed('@r1/1 caf\xe9', 'ACGTn', '+', 'II#!~', '@r2|BC:Z:A', 'A', '+', '@', '@r3 |odd', '', '+', ''),
  fasta: tabbed('>one first', 'ACGT', 'acgt', 'NN', '>two', 'A'),
  lines: tabbed('a|b', '', 'caf\xe9 "quoted" \\udce9'),
};

export const CONTAINERS = ['json', 'jsonl', 'msgpack', 'parquet'];

/** Each record's bytes, which for a read are its BAM record. */
export async function recordBytes(input, options) {
  const all = [];
  for await (const { records } of read(Buffer.isBuffer(input) ? Readable.from([input]) : input, options)) {
    for (const { bytes, offset, limit } of records) all.push(bytes.toString('latin1', offset, limit));
  }
  return all;
}
