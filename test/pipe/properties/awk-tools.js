// Small tools that need more than a flank. Each reads sorted BED whose fourth column is a number.

const awk = (program, values = {}) => [
  'awk',
  ...Object.entries({ OFS: '\t', ...values }).flatMap(([name, value]) => ['-v', `${name}=${value}`]),
  program,
];

// A sum stands for the count. Two neighbours may come to one count of other records, and no seam shows that.
const MERGE = `
  function flush() { if (n) print c, s, e (counts ? OFS n : ""); n = 0 }
  $1 != c || $2 > e + distance { flush(); c = $1; s = $2; e = $3 }
  { n += $4 * $4; if ($3 > e) e = $3 }
  END { flush() }`;

const GENES = `
  function flush(  g) {
    for (g = 1; g < size; g += 2) {
      if (c != "" && (n[g] || counts)) print c, gene[g], gene[g + 1], "g" g (counts ? OFS (n[g] + 0) : "")
      n[g] = 0
    }
  }
  BEGIN { size = split(genes, gene, ",") }
  $1 != c { flush(); c = $1 }
  { for (g = 1; g < size; g += 2) if ($2 < gene[g + 1] && $3 > gene[g]) n[g]++ }
  END { flush() }`;

const SHIFT = '{ print $1, ($2 + by < 0 ? 0 : $2 + by), ($3 + by < 1 ? 1 : $3 + by), $4 }';

// A base's genotype follows from its depth, and a record whose number is a multiple of five starts with a variant.
const GVCF = String.raw`
  function genotype(k, p) { return p in variant ? "0/1" : depth[k, p] > 1 ? "0/0" : depth[k, p] ? "0/." : covers ? "./." : "" }
  function flush(  p, k, q, g, line, starts, ends) {
    for (p = first; c != "" && p < last; p++) {
      line = ""; starts = 0
      for (k = 0; k < samples; k++) {
        g = p < ends[k] ? "" : genotype(k, p)
        if (g == "") { line = line OFS ".:."; continue }
        for (q = p + 1; q < last && g != "0/1" && genotype(k, q) == g; q++);
        ends[k] = q; starts = 1
        line = line OFS g (samples > 1 && g != "0/1" ? ":" (q - p) : "")
      }
      if (!starts) continue
      if (p in variant) print c, p + 1, ".", "N", "C", ".", ".", ".", "GT" line
      else print c, p + 1, ".", "N", "<*>", ".", ".", (samples > 1 ? "." OFS "GT:LEN" : "END=" q OFS "GT") line
    }
    split("", depth); split("", variant)
  }
  BEGIN {
    print "##fileformat=VCFv4.5\n##contig=<ID=a>\n##contig=<ID=b>"
    print "##INFO=<ID=END,Number=1,Type=Integer,Description=\"End\">"
    print "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">"
    print "##FORMAT=<ID=LEN,Number=1,Type=Integer,Description=\"Length\">"
    print "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts0" (samples > 1 ? "\ts1" : "")
  }
  $1 != c { flush(); c = $1; first = $2; last = 0 }
  { for (p = $2; p < $3; p++) depth[$4 % samples, p]++; if ($3 > last) last = $3; if ($4 % 5 == 0) variant[$2] }
  END { flush() }`;

export const TOOLS = {
  merge: ({ distance = 0, counts = false }) => awk(MERGE, { distance, counts: Number(counts) }),
  /** With `counts` it lists every gene of a contig that has records, and without it those that a record overlaps. */
  genes: ({ genes, counts }) =>
    awk(GENES, { genes: genes.toSorted(([one], [other]) => one - other).join(), counts: Number(counts) }),
  shift: ({ by }) => awk(SHIFT, { by }),
  /** One sample has END blocks, and two have LEN blocks. `covers` is whether bases without reads have blocks too. */
  gvcf: ({ samples, covers }) => awk(GVCF, { samples, covers: Number(covers) }),
};
