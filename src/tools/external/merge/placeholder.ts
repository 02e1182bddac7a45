/** The variables are set where the chunks are gathered, which may be another installation than that of the plan. */
const MERGER = '"$LOCIFLOW_NODE" "$LOCIFLOW_DIST"/tools/external/merge/main.js';

/** Fills in `{merge}`, the program that gathers the outputs which need more than sums. */
export function withMerger(script: string | undefined): string | undefined {
  return script?.replace(/(?<!\$)\{merge\}/g, () => MERGER);
}
