import type { Row } from './report.js';

const LABEL_WIDTH = 400;
const PIXELS_PER_RATIO = 280;
const WIDEST_RATIO = 1.5;
const ROW_HEIGHT = 24;
const TOP = 64;
const BAR_COLOUR = '#2b7bba';

const x = (ratio: number): number => Math.round(LABEL_WIDTH + PIXELS_PER_RATIO * Math.min(ratio, WIDEST_RATIO));

/** A bar for each of the main jobs, which are those with a bound. */
export function drawChart(allRows: readonly Row[]): string {
  const rows = allRows.filter(({ bound }) => bound !== undefined);
  const [width, bottom] = [x(WIDEST_RATIO) + 110, TOP + rows.length * ROW_HEIGHT];
  const grid = [0, 0.5, 1, 1.5].map(
    (ratio) => `<path d="M${x(ratio)} ${TOP - 4}V${bottom}" stroke="${ratio === 1 ? '#777' : '#ddd'}"/>
<text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle" fill="#555">${ratio}</text>`,
  );
  const bars = rows.map(({ job, peer, ratio }, index) => {
    const y = TOP + index * ROW_HEIGHT;
    return `<text x="${LABEL_WIDTH - 8}" y="${y + 13}" text-anchor="end">${job.title.replaceAll('`', '')} <tspan fill="#777">· ${peer}</tspan></text>
<rect x="${x(0)}" y="${y + 1}" width="${x(ratio) - x(0)}" height="16" fill="${BAR_COLOUR}"/>
<text x="${x(WIDEST_RATIO) + 12}" y="${y + 13}">${ratio.toFixed(2)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 28}" font-family="sans-serif" font-size="13" fill="#111">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="16" font-weight="bold">Wall time over the fastest peer's, on two cores</text>
<text x="16" y="44" fill="#555">Shorter is faster, and 1 is a tie.</text>
${[...grid, ...bars].join('\n')}
</svg>
`;
}
