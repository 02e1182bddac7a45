import { StringDecoder } from 'node:string_decoder';
import { toPlainText } from '../process/stderr-tail.js';
import { type ToolWarning, WarningTally } from '../spec/tool-warnings.js';

const LONGEST_LINE = 300;
/** Every sign has one of these, so other text is passed over without being split into lines. */
const MAY_WARN = /warn|error|fatal|severe|[we]::|not found|no such file|segmentation/i;
const SIGNS = [
  /\[[WE]::/,
  /\b(?:WARN(?:ING)?|ERROR|FATAL|SEVERE)\b(?![-=/]|\.\w)/,
  // A figure such as `Mean error: 0.02` is none.
  /\b(?:warn(?:ing)?|error|fatal)(?:\([^)]*\))? ?[:\]!](?![\s\d.e%+-]*\d[\s%]*$)/i,
  /^(?:\[[^\]]*\]\s*)*(?:warning\b|error (?:in|while|reading|writing|opening|parsing)\b)/i,
  /[a-z](?:Warning|Error): /,
  /: command not found|No such file or directory|Segmentation fault/,
];
/** These say nothing of the result: a shell's trace, a copy of the command line, and notices of what will change. */
const CHATTER = /^\++ |\bCMD: |deprecat|FutureWarning/i;

/** Picks the lines that look like warnings or errors from a tool's stderr. */
export class WarningFinder {
  private readonly decoder = new StringDecoder();
  private readonly tally = new WarningTally();
  private unfinished = '';

  constructor(private readonly contigs: ReadonlySet<string>) {}

  add(bytes: Buffer): void {
    const text = this.unfinished + this.decoder.write(bytes);
    const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    this.unfinished = text.slice(end, end + LONGEST_LINE + 1);
    this.search(text.slice(0, end));
  }

  /** Undefined if there were none. */
  finish(): ToolWarning[] | undefined {
    this.search(this.unfinished);
    const found = this.tally.list();
    return found.length > 0 ? found : undefined;
  }

  private search(lines: string): void {
    if (!MAY_WARN.test(lines)) return;
    for (const line of lines.split(/[\r\n]/)) {
      if (!MAY_WARN.test(line)) continue;
      const text = toPlainText(line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line).trim();
      if (SIGNS.some((sign) => sign.test(text)) && !CHATTER.test(text))
        this.tally.add({ text, count: 1 }, this.contigs);
    }
  }
}
