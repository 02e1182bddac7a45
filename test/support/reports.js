/** The report of a made-up run. `change` may give other fields for the try of a chunk. */
export function makeReport({ chunks: count, workers, contigs = 24, change = () => ({}) }) {
  const startedAt = Date.UTC(2020, 0, 1);
  const free = Array(workers).fill(startedAt);
  const perContig = Math.ceil(count / contigs);
  const chunks = Array.from({ length: count }, (_, number) => {
    const start = (number % perContig) * 30_000;
    const span = { contig: `chr${Math.floor(number / perContig) + 1}`, start, end: start + 30_000 };
    const region = `${span.contig}:${start + 1}-${span.end}`;
    const slot = free.indexOf(Math.min(...free));
    const time = 2000 + ((number * 7919) % 3000) + (number % 9973 === 500 ? 60_000 : 0);
    const times = { startedAt: free[slot], endedAt: free[slot] + time };
    free[slot] += time + 20;
    const attempt = {
      worker: String(slot + 1),
      ...times,
      region,
      command: 'tool',
      status: 'done',
      stderr: '',
      ...change(number, times),
    };
    const status = attempt.status === 'done' ? 'complete' : 'failed';
    return {
      number,
      region,
      regions: [span],
      status,
      inputRecords: 9000,
      inputBytes: 1,
      outputRecords: 40,
      tries: [attempt],
    };
  });
  return {
    ...{ version: 1, status: 'complete', command: 'tool', inputs: ['sample.bam'], options: { flank: 1000, env: [] } },
    ...{ startedAt, endedAt: Math.max(...free), contigs: [], chunks, incomplete: [], warnings: [] },
    seams: { compared: count - 1, disagreements: [] },
  };
}
