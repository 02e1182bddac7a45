import type { RecordKind } from '../../../model/record.js';
import { KEEP_MODES } from '../../spec/options.js';
import { DEFAULT_FLANK, hasPositions } from '../../spec/settings.js';
import type { Cure } from './cure.js';
import type { PlannedRun, Sample } from './sample.js';

const FLANKS = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000, 1_000_000];

/** Of those, the widest up to each of these is tried. A narrow one might be enough at the sampled cuts alone. */
const STEPS = [2000, 20_000, 1_000_000];

/** The options that may make a sample agree, the cheapest first. `kind` is that of the tool's records. */
export function listCures(sample: Sample, { folder, chunks }: PlannedRun, kind: RecordKind | undefined): Cure[] {
  const { keep, flank } = folder.plan.settings;
  const cut = sample[1].spans[0];
  if (cut === undefined || kind === undefined || !hasPositions(kind)) return [];
  const otherKeeps = KEEP_MODES.filter((mode) => mode !== keep && (mode !== 'clip' || kind === 'feature')).map(
    (mode) => ({
      option: `--keep ${mode}`,
      overrides: { keep: mode, flank: mode === 'start' ? DEFAULT_FLANK : 0 },
    }),
  );
  if (keep === 'all') return otherKeeps;
  // With a flank that reaches back to the contig's first record, any tool would agree with itself.
  const [first] = chunks.flatMap(({ spans }) => spans.filter(({ contig }) => contig === cut.contig));
  const usable = FLANKS.filter((wider) => wider >= 2 * flank && cut.start - wider > first.start);
  const flanks = new Set(STEPS.map((most) => usable.findLast((size) => size <= most)));
  const wider = [...flanks].flatMap((size) =>
    size === undefined ? [] : [{ option: `--flank ${size}`, overrides: { keep, flank: size } }],
  );
  return [...wider, ...otherKeeps];
}
