import { UsageError } from '../model/errors.js';
import type { Header, RecordKind } from '../model/record.js';

interface Input {
  readonly header: Header;
  readonly name?: string | undefined;
}

/** Types keep other kinds of record from a stage, but not in plain JavaScript. */
export function checkKind({ header, name = 'the input' }: Input, ...kinds: readonly RecordKind[]): void {
  if (kinds.includes(header.kind)) return;
  const needed = kinds.map((kind) => `${kind}s`).join(' or ');
  throw new UsageError(`${needed} are needed here, but ${name} holds ${header.kind}s`);
}
