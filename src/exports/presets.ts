export { renderReport } from '../pipe/report/page/render-report.js';
export { listPresets, loadPreset } from '../tools/external/find-preset.js';
export type { Preset } from '../tools/external/preset.js';
export { type PresetOptions, withPreset } from '../tools/external/with-preset.js';
