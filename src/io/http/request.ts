import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { IoError } from '../../model/errors.js';

const MOST_REDIRECTS = 10;
const MOST_ATTEMPTS = 5;
const FIRST_BACKOFF_MILLISECONDS = 200;
const LONGEST_BACKOFF_MILLISECONDS = 30_000;
const IDLE_TIMEOUT_MILLISECONDS = 30_000;
const REDIRECTS = [301, 302, 303, 307, 308];
const TRANSIENT_STATUSES = [408, 429, 500, 502, 503, 504];
const TRANSIENT_CODES = /^(?:ECONNRESET|ECONNREFUSED|ECONNABORTED|EPIPE|ETIMEDOUT|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH)$/;
// Object stores say 403 of a file that is missing, to those who may not list the folder.
const MISSING_STATUSES = [403, 404, 410];

export interface Remote {
  readonly url: URL;
  /** For messages: without the password or query, which may be secret. */
  readonly name: string;
  readonly signal: AbortSignal;
}

/** Counts failures in a row, and waits longer after each. */
export class Retries {
  private failures = 0;

  constructor(private readonly remote: Remote) {}

  reset(): void {
    this.failures = 0;
  }

  /** Returns when it is time to try again, and throws if that would be of no use. */
  async after(error: unknown): Promise<void> {
    const { name, signal } = this.remote;
    if (signal.aborted) throw new IoError(name, 'was closed while it was being read');
    if (error instanceof IoError) throw error;
    const { code = '', message, retryAfter = 0 } = error as NodeJS.ErrnoException & { retryAfter?: number };
    const reason = code === 'ECONNRESET' ? 'the connection was lost' : message || code;
    if (!TRANSIENT_CODES.test(code)) throw new IoError(name, reason, { cause: error });
    if (++this.failures >= MOST_ATTEMPTS)
      throw new IoError(name, `${reason}, ${MOST_ATTEMPTS} times in a row`, { cause: error });
    const backoff = Math.max(FIRST_BACKOFF_MILLISECONDS * 2 ** (this.failures - 1), 1000 * retryAfter);
    await sleep(Math.min(backoff, LONGEST_BACKOFF_MILLISECONDS), undefined, { signal });
  }
}

/** Waits for the server, and ends the exchange if it stays silent. A slow consumer is not held against it. */
export async function withIdleTimeout<T>(
  waiting: Promise<T>,
  exchange: { destroy(error: Error): unknown },
): Promise<T> {
  const silence = { code: 'ETIMEDOUT', message: `the server was silent for ${IDLE_TIMEOUT_MILLISECONDS / 1000} s` };
  const timer = setTimeout(() => exchange.destroy(Object.assign(new Error(), silence)), IDLE_TIMEOUT_MILLISECONDS);
  try {
    return await waiting;
  } finally {
    clearTimeout(timer);
  }
}

/** One try at a half-open range, through any redirects. The status of the response is 200, 206 or 416. */
export async function requestRange(remote: Remote, start: number, end: number): Promise<IncomingMessage> {
  let { url } = remote;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await send(url, `bytes=${start}-${end - 1}`, remote.signal);
    const { statusCode = 0, headers } = response;
    if ([200, 206, 416].includes(statusCode)) return response;
    response.destroy();
    if (!REDIRECTS.includes(statusCode) || headers.location === undefined) throw refusal(remote, response);
    url = redirect(url, headers.location, remote.name);
  }
  throw new IoError(remote.name, `the server redirects more than ${MOST_REDIRECTS} times`);
}

async function send(url: URL, range: string, signal: AbortSignal): Promise<IncomingMessage> {
  const { get } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const request = get(url, { signal, headers: { range, 'accept-encoding': 'identity', 'user-agent': 'lociflow' } });
  const answered = new Promise<IncomingMessage>((resolve, reject) =>
    request.on('response', resolve).on('error', reject),
  );
  return withIdleTimeout(answered, request);
}

function redirect(from: URL, location: string, name: string): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (to?.protocol === 'https:' || (to?.protocol === 'http:' && from.protocol === 'http:')) return to;
  throw new IoError(
    name,
    `the server redirects from ${from.protocol} to ${to?.protocol ?? 'no valid URL'}, which is not followed`,
  );
}

function refusal({ name }: Remote, { statusCode = 0, statusMessage = '', headers }: IncomingMessage): unknown {
  const message = `the server answers ${statusCode} ${statusMessage}`.trim();
  if (TRANSIENT_STATUSES.includes(statusCode)) {
    return { code: 'ECONNABORTED', message, retryAfter: Number(headers['retry-after']) || 0 };
  }
  return new IoError(name, message, { cause: { code: MISSING_STATUSES.includes(statusCode) ? 'ENOENT' : undefined } });
}
