import type { Feature } from '../../model/feature/feature.js';
import { Heap } from '../../model/heap.js';
import { ENDLESS, type Span } from '../spec/chunk.js';

export function clipTo(feature: Feature, start: number, end: number): Feature {
  if (feature.start >= start && feature.end <= end) return feature;
  return feature.with({ start: Math.max(feature.start, start), end: Math.min(feature.end, end) });
}

interface Held {
  feature: Feature;
  /** Whether it ends at a cut, where the next chunk may continue it. */
  isOpen: boolean;
  readonly number: number;
}

/** Cuts intervals to their chunk's cores, and fuses those that meet at a cut. It holds what starts after an open one. */
export class Clipper {
  private readonly held = new Heap<Held>(
    [],
    (first, second) => (first.feature.start - second.feature.start || first.number - second.number) < 0,
  );
  private released: Feature[] = [];
  private span: Span | undefined;
  /** Starts and ends in turn, and the first of them that a record can still reach. */
  private cores: readonly number[] = [];
  private firstCore = 0;
  private arriving = new Map<string, Held[]>();
  private leaving = new Map<string, Held[]>();
  private count = 0;

  /** Takes sorted intervals of some spans, and gives those that are final. */
  push(features: readonly Feature[], spans: ReadonlyMap<string, Span>): Feature[] {
    for (const feature of features) {
      const span = spans.get(feature.contig) as Span;
      if (span !== this.span) this.enter(span);
      this.add(feature, span);
    }
    return this.released.splice(0);
  }

  finish(): Feature[] {
    this.enter(undefined);
    return this.released.splice(0);
  }

  private enter(span: Span | undefined): void {
    const isAdjacent = span !== undefined && span.contig === this.span?.contig && span.ownStart === this.span.ownEnd;
    close(this.arriving);
    if (!isAdjacent) {
      close(this.leaving);
      this.release(Infinity);
    }
    [this.arriving, this.leaving] = [this.leaving, this.arriving];
    this.span = span;
    this.firstCore = 0;
    if (span === undefined) return;
    const { targets, ownStart, ownEnd } = span;
    const cores = targets === undefined ? [ownStart, ownEnd] : ownEnd === ENDLESS ? targets.with(-1, ENDLESS) : targets;
    // A span whose seam was mended has targets that it does not own.
    this.cores = cores.flatMap((bound, at) => {
      const [start, end] = [Math.max(bound, ownStart), Math.min(cores[at + 1], ownEnd)];
      return at % 2 === 0 && start < end ? [start, end] : [];
    });
  }

  private add(feature: Feature, span: Span): void {
    const { cores } = this;
    if (feature.start > span.ownStart) close(this.arriving);
    while (cores[this.firstCore + 1] <= feature.start) this.firstCore += 2;
    if (feature.start === feature.end) this.hold(feature, span);
    else {
      for (let at = this.firstCore; cores[at] < feature.end; at += 2) {
        this.hold(clipTo(feature, cores[at], cores[at + 1]), span);
      }
    }
    this.release(feature.start);
  }

  private hold(feature: Feature, { ownStart, ownEnd }: Span): void {
    const touchesCut = feature.start < feature.end && (feature.start === ownStart || feature.end === ownEnd);
    const key = touchesCut ? feature.with({ start: 0, end: 1 }).columns.join('\t') : '';
    let entry = touchesCut && feature.start === ownStart ? this.arriving.get(key)?.shift() : undefined;
    if (entry === undefined) {
      entry = { feature, isOpen: false, number: this.count++ };
      this.held.add(entry);
    } else {
      entry.feature = entry.feature.with({ end: feature.end });
    }
    entry.isOpen = touchesCut && feature.end === ownEnd;
    if (entry.isOpen && this.leaving.get(key)?.push(entry) === undefined) this.leaving.set(key, [entry]);
  }

  private release(upTo: number): void {
    for (let next = this.held.first; next && !next.isOpen && next.feature.start <= upTo; next = this.held.first) {
      this.released.push(next.feature);
      this.held.removeFirst();
    }
  }
}

function close(open: Map<string, Held[]>): void {
  if (open.size === 0) return;
  for (const entries of open.values()) for (const entry of entries) entry.isOpen = false;
  open.clear();
}
