export type { LociStage, LociValues } from '../streams/loci/emit.js';
export type { PileupElement } from '../streams/loci/pileup-elements.js';
export { type Pileup, type PileupFlatMapOptions, pileupFlatMap } from '../streams/loci/pileup-flat-map.js';
export { SlidingWindow } from '../streams/loci/sliding-window.js';
export { type LocusWindow, type WindowFlatMapOptions, windowFlatMap } from '../streams/loci/window-flat-map.js';
export { type CallOptions, callVariants } from '../tools/native/call/call.js';
export {
  type CoverageOptions,
  coverage,
  type PerBaseCoverageOptions,
  perBaseCoverage,
} from '../tools/native/coverage/coverage.js';
export { type CutLociOptions, cutLoci, type LociSet } from '../tools/native/coverage/cut-loci.js';
export type { CutoffTotals } from '../tools/native/coverage/cutoff.js';
export { plotCoverage } from '../tools/native/coverage/plot.js';
export type { CoverageSummary } from '../tools/native/coverage/summary.js';
export { type PileupOptions, pileup } from '../tools/native/pileup/pileup.js';
