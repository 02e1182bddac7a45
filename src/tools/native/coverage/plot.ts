import {
  escapeMarkup,
  formatBases,
  label,
  niceStep,
  type Panel,
  panelFrame,
  STYLE,
  ticks,
  WIDTH,
} from './plot-parts.js';
import type { CoverageSummary } from './summary.js';

const HEIGHT = 640;
const ALONG: Panel = { left: 64, top: 112, width: WIDTH - 96, height: 220 };
const SPREAD: Panel = { left: 64, top: 416, width: 420, height: 170 };
const REACHED: Panel = { left: WIDTH - 452, top: 416, width: 420, height: 170 };
const MOST_BARS = 100;
const LETTER_WIDTH = 7;

interface Statistics {
  readonly bases: number;
  readonly mean: number;
  /** The lowest depth that this share of the bases doesn't pass. */
  quantile(share: number): number;
  shareAtLeast(depth: number): number;
}

/** An SVG picture: depth along the contigs, its distribution, and the share of bases that reach each depth. */
export function plotCoverage(
  summary: CoverageSummary,
  { title = 'Coverage' }: { readonly title?: string } = {},
): string {
  const statistics = describe(summary);
  const { bases, mean, quantile, shareAtLeast } = statistics;
  const facts = [
    formatBases(bases),
    `mean depth ${mean.toFixed(mean < 1 ? 3 : 1)}`,
    `median ${quantile(0.5)}`,
    `highest ${quantile(1).toLocaleString('en')}`,
    `${(100 * shareAtLeast(1)).toFixed(1)}% covered`,
  ];
  const panels = bases === 0 ? [] : [...drawAlong(summary, mean), ...drawDistribution(summary, statistics)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" role="img">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<style>${STYLE}</style>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    label(ALONG.left, 36, title, 'title'),
    label(ALONG.left, 60, bases === 0 ? 'No locus is covered.' : facts.join('  ·  '), 'facts'),
    ...panels,
    '</svg>\n',
  ].join('\n');
}

function describe({ histogram }: CoverageSummary): Statistics {
  const sum = (weigh: (depth: number) => number): number =>
    histogram.reduce((total, [depth, count]) => total + weigh(depth) * count, 0);
  const bases = sum(() => 1);
  return {
    bases,
    mean: sum((depth) => depth) / (bases || 1),
    shareAtLeast: (least) => sum((depth) => Number(depth >= least)) / (bases || 1),
    quantile(share) {
      let passed = 0;
      for (const [depth, count] of histogram) {
        passed += count;
        if (passed >= share * bases) return depth;
      }
      return 0;
    },
  };
}

function drawAlong(summary: CoverageSummary, mean: number): string[] {
  const { bins } = summary;
  const total = bins.reduce((sum, { bases }) => sum + bases, 0);
  const means = bins.map(({ sum, bases }) => sum / bases);
  // A few spikes, as repeats give, must not flatten all else.
  const usualPeak = bins.map(({ max }) => max).sort((first, second) => first - second)[Math.floor(bins.length * 0.98)];
  const step = niceStep(Math.max(4, usualPeak, ...means) / 4);
  const top = step * Math.ceil(Math.max(1, usualPeak, ...means) / step);
  const x = (offset: number): number => ALONG.left + (ALONG.width * Math.min(offset, total)) / total;
  const y = (depth: number): string => (ALONG.top + ALONG.height * (1 - Math.min(depth, top) / top)).toFixed(1);
  const steps = (depths: readonly number[]): string[] =>
    depths.flatMap((depth, index) =>
      [0, 1].map((side) => `${x((index + side) * bins[0].bases).toFixed(1)},${y(depth)}`),
    );
  const band = [...steps(bins.map(({ max }) => max)), ...steps(bins.map(({ min }) => min)).reverse()];
  const legend = `line: mean of each ${formatBases(bins[0].bases)}  ·  band: lowest to highest  ·  dashes: overall mean`;
  return [
    ...panelFrame(ALONG, 'Depth by position', top, step, (depth) => depth.toLocaleString('en')),
    label(ALONG.left + ALONG.width, ALONG.top - 14, legend, 'end'),
    `<polygon class="band" points="${band.join(' ')}"/>`,
    `<polyline class="line" points="${steps(means).join(' ')}"/>`,
    `<path class="mean" d="M${ALONG.left} ${y(mean)}h${ALONG.width}"/>`,
    ...drawContigs(summary, x),
  ];
}

function drawContigs({ contigs }: CoverageSummary, x: (offset: number) => number): string[] {
  const bottom = ALONG.top + ALONG.height;
  const [only] = contigs;
  if (contigs.length === 1 && only.bases === only.end - only.start) {
    const marks = ticks(only.start + 1, only.end, niceStep(Math.max(1, only.bases / 8))).map((position) =>
      label(x(position - only.start - 0.5), bottom + 18, position.toLocaleString('en'), 'middle'),
    );
    return [...marks, label(ALONG.left + ALONG.width / 2, bottom + 38, only.contig, 'middle')];
  }
  let offset = 0;
  return contigs.flatMap(({ contig, bases }) => {
    const [left, right] = [x(offset), x(offset + bases)];
    offset += bases;
    if (right - left < 3) return [];
    const name = [contig, contig.replace(/^chr/, '')].find(({ length }) => length * LETTER_WIDTH < right - left + 4);
    const border = `<path class="axis" d="M${right.toFixed(1)} ${ALONG.top}V${bottom + 6}"/>`;
    return name === undefined ? [border] : [border, label((left + right) / 2, bottom + 18, name, 'middle')];
  });
}

function drawDistribution({ histogram }: CoverageSummary, { bases, quantile, shareAtLeast }: Statistics): string[] {
  const highest = Math.max(9, Math.ceil(1.1 * quantile(1 - 0.002 * shareAtLeast(1))));
  const barSize = Math.ceil((highest + 1) / MOST_BARS);
  const bars = new Array<number>(Math.floor(highest / barSize) + 1).fill(0);
  for (const [depth, count] of histogram) if (depth <= highest) bars[Math.floor(depth / barSize)] += count / bases;
  const limit = bars.length * barSize;
  const step = niceStep(Math.max(...bars) / 4);
  const top = step * Math.ceil(Math.max(...bars) / step);
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
  const x = ({ left, width }: Panel, depth: number): number => left + (width * depth) / limit;
  const bottom = SPREAD.top + SPREAD.height;
  const depthAxis = (panel: Panel): string[] => [
    ...ticks(0, limit - 1, niceStep(limit / 8)).map((depth) =>
      label(x(panel, depth + 0.5), bottom + 18, depth.toLocaleString('en'), 'middle'),
    ),
    label(panel.left + panel.width / 2, bottom + 38, 'depth', 'middle'),
  ];
  const barWidth = (0.88 * SPREAD.width) / bars.length;
  const bar = (share: number, index: number): string =>
    `M${x(SPREAD, index * barSize).toFixed(1)} ${bottom}v${((-SPREAD.height * share) / top).toFixed(1)}h${barWidth.toFixed(1)}V${bottom}z`;
  const curve = bars.map((_, index) => {
    const height = REACHED.height * shareAtLeast(index * barSize);
    return `${x(REACHED, index * barSize + 0.5).toFixed(1)},${(bottom - height).toFixed(1)}`;
  });
  return [
    ...panelFrame(SPREAD, 'Bases at each depth', top, step, percent),
    `<path class="bars" d="${bars.map(bar).join('')}"/>`,
    ...depthAxis(SPREAD),
    ...panelFrame(REACHED, 'Bases with at least that depth', 1, 0.25, percent),
    `<polyline class="line thick" points="${curve.join(' ')}"/>`,
    ...depthAxis(REACHED),
  ];
}
