import type { ChunkOutput } from './assemble.js';
import type { Gathering } from './gather.js';
import { gather } from './gather.js';

/** The result of the chunks, joined in the way that the plan's settings ask for. Conclude the findings after it. */
export function gatherResult(gathering: Gathering): AsyncGenerator<ChunkOutput> {
  return gather(gathering);
}
