import type { AlignmentHeader } from '../../../model/alignment/alignment.js';
import { DataError, quote } from '../../../model/errors.js';
import type { OpenSample } from '../../../streams/loci/open-sample.js';
import type { ReadCursor } from '../../../streams/loci/read-cursor.js';
import type { LocusReads } from '../../../streams/loci/walk-reads.js';

/** The sample columns of the output, and how the inputs' reads are dealt out to them. */
export interface Columns {
  readonly names: readonly string[];
  regroup(locus: LocusReads): LocusReads;
}

/** One column for each `SM` of the read groups, as in bcftools. An input that names none is a sample of its own. */
export function columnsBySample(inputs: readonly OpenSample[]): Columns {
  const groups = inputs.map((input, index) =>
    samplesByGroup(input, inputs.length === 1 ? 'sample' : `sample${index + 1}`),
  );
  const names = [...new Set(groups.flatMap((byGroup) => [...byGroup.values()]))];
  const finders = groups.map((byGroup, index): ((cursor: ReadCursor) => number) => {
    const columns = new Map(Array.from(byGroup, ([group, name]) => [group, names.indexOf(name)]));
    const [first, ...others] = new Set(columns.values());
    if (others.length === 0) return () => first;
    return ({ read }) => {
      const column = columns.get(String(read.tag('RG')));
      if (column !== undefined) return column;
      const reason = `read ${quote(read.name)} is in none of the header's read groups, so its sample is unknown`;
      throw new DataError(`${reason}. Set its RG tag`, { file: inputs[index].name });
    };
  });
  return {
    names,
    regroup(locus) {
      if (inputs.length === 1 && names.length === 1) return locus;
      const samples = names.map((): ReadCursor[] => []);
      locus.samples.forEach((cursors, input) => {
        for (const cursor of cursors) samples[finders[input](cursor)].push(cursor);
      });
      return { ...locus, samples };
    },
  };
}

/** A tumour and its normal are two columns, whatever their read groups say. */
export function columnsOfPair(inputs: readonly OpenSample[]): Columns {
  const roles = ['TUMOUR', 'NORMAL'];
  const names = inputs.map((input, index) => {
    const [name, other] = new Set(samplesByGroup(input, roles[index]).values());
    if (other === undefined) return name;
    const reason = `it holds the samples ${quote(name)} and ${quote(other)}, and the somatic model takes one in each input`;
    throw new DataError(`${reason}. Split it by read group`, { file: input.name });
  });
  return { names: names[0] === names[1] ? roles : names, regroup: (locus) => locus };
}

function samplesByGroup({ header }: OpenSample, unnamed: string): Map<string | undefined, string> {
  const groups = (header as AlignmentHeader).entries('RG');
  return new Map(groups.length === 0 ? [[undefined, unnamed]] : groups.map(({ ID, SM }) => [ID, SM || unnamed]));
}
