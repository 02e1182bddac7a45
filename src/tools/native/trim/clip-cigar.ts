import type { CigarOperation } from '../../../model/alignment/cigar.js';
import type { Cut } from './cut.js';

export interface ClippedCigar {
  readonly cigar: CigarOperation[];
  /** How far the start moves. */
  readonly shift: number;
  /** How many of the reference bases that `MD` describes go from the left. */
  readonly described: number;
}

export function lengthOf(cigar: readonly CigarOperation[], operators: string): number {
  let length = 0;
  for (const operation of cigar) if (operators.includes(operation.operator)) length += operation.length;
  return length;
}

export const OF_READ = 'MIS=X';
export const OF_REFERENCE = 'MDN=X';
export const OF_MD = 'MD=X';
const ALIGNED = 'M=X';

/** Turns bases at both ends into hard clips. Undefined if no aligned base is left. */
export function clipCigar(cigar: readonly CigarOperation[], { left, right }: Cut): ClippedCigar | undefined {
  const fromLeft = clipStart(cigar, left);
  if (fromLeft === undefined || right === 0) return fromLeft;
  const fromRight = clipStart(fromLeft.cigar.reverse(), right);
  return fromRight && { cigar: fromRight.cigar.reverse(), shift: fromLeft.shift, described: fromLeft.described };
}

/** The alignment then begins with a match: a deletion before it goes, and an insertion becomes a soft clip. */
function clipStart(cigar: readonly CigarOperation[], count: number): ClippedCigar | undefined {
  if (count === 0) return { cigar: [...cigar], shift: 0, described: 0 };
  let [left, hard, soft, shift, described] = [count, count, 0, 0, 0];
  for (let index = 0; index < cigar.length; index++) {
    const { operator, length } = cigar[index];
    const taken = OF_READ.includes(operator) ? Math.min(left, length) : 0;
    const isFirstKept = ALIGNED.includes(operator) && taken < length;
    const passed = isFirstKept ? taken : length;
    left -= taken;
    if (OF_REFERENCE.includes(operator)) shift += passed;
    if (OF_MD.includes(operator)) described += passed;
    if (operator === 'H') hard += length;
    if (operator === 'S' || operator === 'I') soft += length - taken;
    if (!isFirstKept) continue;
    const clips: CigarOperation[] = [{ operator: 'H', length: hard }];
    if (soft > 0) clips.push({ operator: 'S', length: soft });
    clips.push({ operator, length: length - taken });
    for (let next = index + 1; next < cigar.length; next++) clips.push(cigar[next]);
    return { cigar: clips, shift, described };
  }
  return undefined;
}
