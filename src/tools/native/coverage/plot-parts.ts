export const WIDTH = 1040;

export const STYLE = `
text { font: 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: #57606a; white-space: pre }
.title { font-size: 20px; font-weight: 600; fill: #1f2328 }
.facts { font-size: 14px }
.heading { font-size: 14px; font-weight: 600; fill: #1f2328 }
.middle { text-anchor: middle }
.end { text-anchor: end }
.grid { stroke: #e8ebef }
.axis { stroke: #8c959f }
.band { fill: #c5dcf5 }
.bars { fill: #3b7dc4 }
.line { fill: none; stroke: #14549c; stroke-width: 1.2; stroke-linejoin: round }
.thick { stroke-width: 2 }
.mean { stroke: #c4541b; stroke-dasharray: 5 4 }
`;

export interface Panel {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** What XML can't hold at all, such as control characters, becomes the replacement character. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function label(x: number, y: number, text: string, style: string): string {
  return `<text class="${style}" x="${x.toFixed(1)}" y="${y.toFixed(1)}">${escapeMarkup(text)}</text>`;
}

/** The first of 1, 2 and 5 times a power of ten that is not less than `least`. */
export function niceStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

export function ticks(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

export function formatBases(bases: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bases)) / 3));
  return `${Number((bases / 1000 ** power).toPrecision(3))} ${['bp', 'kb', 'Mb', 'Gb'][power]}`;
}

/** A heading, and grid lines from 0 to `top` with their labels. */
export function panelFrame(
  panel: Panel,
  heading: string,
  top: number,
  step: number,
  spell: (value: number) => string,
): string[] {
  const lines = ticks(0, top, step).flatMap((value) => {
    const y = panel.top + panel.height * (1 - value / top);
    const line = `<path class="${value === 0 ? 'axis' : 'grid'}" d="M${panel.left} ${y.toFixed(1)}h${panel.width}"/>`;
    return [line, label(panel.left - 8, y + 4, spell(value), 'end')];
  });
  return [label(panel.left, panel.top - 14, heading, 'heading'), ...lines];
}
