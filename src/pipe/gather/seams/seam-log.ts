import type { ExtraRun, MendedSeam, Mending, SeamDisagreement } from '../../spec/report.js';
import { timeOfAttempts } from '../../spec/result.js';
import type { SeamVerdict } from './check-seam.js';

/**
 * Why a seam was not mended: this step runs no tool, the record begins in output that has been
 * written, or the run that was to mend it timed out.
 */
export type Obstacle = 'repair' | 'written' | 'timeout';

/** Mending is worth a word if it took this share of the tool's time, and this long. */
const COSTLY_SHARE = 1 / 3;
export const COSTLY_MILLISECONDS = 5000;

/** What became of the seams of a run. */
export class SeamLog {
  count = 0;
  readonly disagreements: SeamDisagreement[] = [];
  readonly obstacles = new Set<Obstacle>();
  /** The tool's time in the planned chunks, and the records that mending added to theirs. */
  plannedMilliseconds = 0;
  addedRecords = 0;
  private readonly mended: MendedSeam[] = [];
  private readonly runs = new Map<string, ExtraRun>();
  private readonly rerunFor: SeamDisagreement[] = [];

  addSeam(
    place: Omit<MendedSeam, 'how'>,
    { point, joinsBlocks, disagreement }: SeamVerdict,
    obstacle?: Obstacle,
  ): void {
    this.count++;
    if (disagreement !== undefined) this.disagreements.push(disagreement);
    if (obstacle !== undefined) this.obstacles.add(obstacle);
    else if ((joinsBlocks || point !== place.cut) && (disagreement?.cause ?? 'fields') === 'fields')
      this.mended.push({ ...place, how: joinsBlocks ? 'joined' : 'spliced' });
  }

  /** `cuts` are gone, and `verdicts` are those of the seams that took their place. */
  addRerun(cause: SeamDisagreement, cuts: readonly number[], verdicts: readonly SeamVerdict[]): void {
    this.count += cuts.length;
    this.rerunFor.push(cause);
    for (const cut of cuts) this.mended.push({ contig: cause.contig, cut, how: 'rerun' });
    const found = verdicts.flatMap(({ disagreement }) => disagreement ?? []);
    const left = found.find(({ cause }) => cause !== 'fields') ?? found[0];
    if (left !== undefined) this.disagreements.push(left);
  }

  addRun(run: ExtraRun): void {
    this.runs.set(run.name, run);
  }

  /** Takes in the log of another output of the same run. */
  include(other: SeamLog): void {
    this.count += other.count;
    for (const disagreement of other.disagreements) this.disagreements.push(disagreement);
    for (const seam of other.mended) this.mended.push(seam);
    for (const run of other.runs.values()) this.addRun(run);
  }

  summarize(advise: (causes: readonly SeamDisagreement[]) => string): Mending | undefined {
    const runs = [...this.runs.values()];
    if (runs.length + this.mended.length === 0) return undefined;
    const milliseconds = runs.reduce((sum, { tries }) => sum + timeOfAttempts(tries), 0);
    const isCostly =
      this.rerunFor.length > 0 && milliseconds > COSTLY_SHARE * (milliseconds + this.plannedMilliseconds);
    const advice = isCostly ? advise(this.rerunFor) : undefined;
    return { seams: this.mended, runs, milliseconds, addedRecords: this.addedRecords, advice };
  }
}
