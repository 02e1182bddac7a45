import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { quote } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { findUses, type Tool, wordsOf } from '../spec/placeholders.js';
import type { InputDescription } from '../spec/plan.js';

const MOST_NAMED = 5;
const KEEP_APART = 'Put {inputs} in the command to give the tool each input as a file of its own';

/** For the inputs that reach the command in no way. */
export function describeUnreceived(inputs: readonly InputDescription[], tool: Tool): string | undefined {
  const { separateInputs, inputFiles, stdin, names } = findUses(tool);
  const isMergedFed = !separateInputs && (inputFiles || stdin);
  if (inputs.length === 1 || isMergedFed || names.has('inputs') || names.has('sources')) return undefined;
  const words = new Set(wordsOf(tool).flatMap((word) => [word, ...word.split(/[\s'"=<>|;&()]+/)]));
  const missed = inputs.flatMap(({ name, location = name }, at) => {
    const isReceived = names.has(`input${at}`) || names.has(`source${at}`) || words.has(name) || words.has(location);
    return isReceived ? [] : [{ name, at }];
  });
  if (missed.length === 0) return undefined;
  const kind = inputFiles ? 'input' : 'source';
  const advice = `Name ${missed.length > 1 ? 'the first' : 'it'} as {${kind}${missed[0].at}}, or all inputs as {${kind}s}`;
  return `the command never receives ${list(missed)}. ${advice}`;
}

/** For reads whose samples the tool can't tell apart once they are one stream. */
export function describePooled(
  inputs: readonly InputDescription[],
  headers: readonly Header[],
  keepsIds: boolean,
): string | undefined {
  if (headers.some(({ kind }) => kind !== 'alignment')) return undefined;
  const groups = (headers as AlignmentHeader[]).map((header) => header.entries('RG'));
  const lacking = inputs.filter((_, at) => groups[at].length === 0);
  if (lacking.length > 0) {
    const reason = `${list(lacking)} ${lacking.length > 1 ? 'have' : 'has'} no read groups (@RG)`;
    return `${reason}, so once the inputs are merged the tool can't tell their samples apart. ${KEEP_APART}`;
  }
  const samples = new Map(groups.flat().map(({ ID, SM }) => [ID, SM]));
  const shared = keepsIds ? groups.flat().find(({ ID, SM }) => samples.get(ID) !== SM) : undefined;
  if (shared === undefined) return undefined;
  const reason = `two samples have the read group ${quote(shared.ID ?? '')}, and are pooled in this work folder`;
  return `${reason}, which an earlier lociflow began. Name an empty folder to keep them apart`;
}

function list(inputs: readonly { readonly name: string }[]): string {
  const names = inputs.slice(0, MOST_NAMED).map(({ name }) => name);
  return `${names.join(', ')}${inputs.length > MOST_NAMED ? ` and ${inputs.length - MOST_NAMED} more` : ''}`;
}
