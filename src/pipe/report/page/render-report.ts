import type { PipeReport } from '../../spec/report.js';
import { renderFailures, renderIncomplete } from './faults.js';
import { Html, html } from './html.js';
import { renderMemory } from './memory.js';
import { renderMending, renderSeams, renderVerification } from './seams.js';
import { renderSlowest } from './slowest.js';
import { STYLE } from './style.js';
import { renderOptions, renderSummary } from './summary.js';
import { renderTimeline } from './timeline.js';
import { arrangeTimeline } from './timeline-rows.js';

/** A report as one HTML page. It has no script, and loads nothing. */
export function renderReport(report: PipeReport): string {
  const timeline = arrangeTimeline(report);
  const sections = [
    renderSlowest,
    renderMemory,
    renderIncomplete,
    renderFailures,
    renderVerification,
    renderSeams,
    renderMending,
    renderOptions,
  ].map((render) => render(report));
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${report.inputs[0]}: ${report.status} · lociflow pipe</title><style>${new Html(STYLE)}</style></head>
<body>${renderSummary(report, timeline)}<main>${renderTimeline(timeline)}${sections}</main></body></html>
`.markup;
}
