import { DataError, quote } from '../../../model/errors.js';
import { LineHeader } from '../../../model/line/header.js';
import type { Warn } from '../../../model/warnings.js';
import type { Outcome } from '../../spec/result.js';
import type { Heading } from '../../spec/table-heading.js';
import { PROVENANCE } from '../headers.js';

/** The heading of the result, which is the first chunk's. */
export class CommonHeading {
  header = new LineHeader();
  private heading: Heading | undefined;
  private hasRows = false;
  private hasWarned = false;

  /** `isCounted` is for a heading whose lines the user has counted, and so knows of. */
  constructor(
    private readonly isCounted: boolean,
    private readonly warn: Warn,
  ) {}

  /** It throws a `DataError` if the columns have other names than in the chunks before. */
  add({ output, status }: Outcome): void {
    if (output?.heading === undefined) return;
    const { heading } = output;
    const hasRows = output.writtenRecords > 0;
    if (!hasRows && (status !== 'complete' || heading.lines.length === 0)) return;
    const known = this.heading;
    // A tool may leave out the names where it has no rows.
    if (known === undefined || (!this.hasRows && !known.hasNames && heading.lines.length > known.lines.length)) {
      this.heading = heading;
      this.header = new LineHeader(heading.lines);
    } else if (hasRows || heading.hasNames) this.compare(known, heading);
    this.hasRows ||= hasRows;
  }

  conclude(): void {
    const last = this.heading?.lines.at(-1);
    if (this.hasRows || this.isCounted || last === undefined || last === '' || last.startsWith('#')) return;
    this.warn(`the table has no rows: ${quote(last)} has no numbers where rows would, and was taken for its heading`);
  }

  private compare(known: Heading, next: Heading): void {
    const [before, now] = [known, next].map(({ lines }) => lines.at(-1));
    if ((known.hasNames || next.hasNames) && before !== now) {
      const place = now === undefined ? 'it has no heading' : `line ${next.lines.length} is the heading ${quote(now)}`;
      const earlier = before === undefined ? 'none' : quote(before);
      const advice = 'Make the tool write the same columns for every chunk, or join the tables with --reduce';
      throw new DataError(`${place}, and earlier chunks have ${earlier}. ${advice}`);
    }
    if (this.isCounted || this.hasWarned) return;
    const lines = new Set(known.lines);
    const other = next.lines.find((line) => !lines.has(line) && !PROVENANCE.test(line));
    if (other === undefined) return;
    this.hasWarned = true;
    const advice = 'Give --header-lines if that does no harm, or else --reduce';
    this.warn(
      `the comments above the table differ between chunks. The first chunk's stand, and not ${quote(other)}. ${advice}`,
    );
  }
}
