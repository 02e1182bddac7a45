import type { Header } from './record.js';

const CONTIG_LINE = /^(?:@SQ(?:\t.*?)??\tSN:([^\t]+)|##contig=<(?:.*?,)??ID=([^,>]+))/;

function contigOf(line: string): string | undefined {
  const match = CONTIG_LINE.exec(line);
  return match?.[1] ?? match?.[2];
}

/** The header with the lines of just these contigs, in this order. Reads must be renumbered to fit it. */
export function withContigs<H extends Header>(header: H, names: readonly string[]): H {
  const { contigs } = header.dictionary;
  if (names.length === contigs.length && names.every((name, number) => contigs[number].name === name)) return header;
  const declared = header.lines.map(contigOf);
  const lineOf = new Map(declared.map((name, at) => [name, header.lines[at]] as const).reverse());
  const others = header.lines.filter((_, at) => declared[at] === undefined);
  const first = declared.findIndex((name) => name !== undefined);
  const listed = names.flatMap((name) => lineOf.get(name) ?? []);
  return header.withLines([...others.slice(0, first), ...listed, ...others.slice(first)]) as H;
}
