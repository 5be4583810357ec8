import { PercikError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';

export function megabytes(bytes: number): string {
  return Math.max(0.1, bytes / 1e6).toFixed(1);
}

/** Adds up the bytes of several files, as one progress towards about `expectedBytes`. */
export function byteMeter(
  what: string,
  expectedBytes: number,
): (newBytes: number, onProgress?: (progress: Progress) => void) => void {
  let bytes = 0;
  let reported = '';
  return (newBytes, onProgress) => {
    bytes = Math.min(expectedBytes, bytes + newBytes);
    const message = `Fetching ${what}: ${megabytes(bytes)} of ${megabytes(expectedBytes)} MB`;
    if (message === reported || !onProgress) return;
    reported = message;
    onProgress({ fraction: bytes / expectedBytes, message });
  };
}

function notFetched(url: string, why: string, cause?: unknown): PercikError {
  return new PercikError('NOT_FOUND', `${url} could not be fetched: ${why}.`, { cause });
}

/** The whole address of a folder, which ends in a slash. */
export function folderURL(address: string | URL): string {
  return new URL(String(address).replace(/\/?$/, '/'), document.baseURI).href;
}

/** Counts bytes as they are after decompression, which Content-Length does not. */
export async function download(url: string, onBytes?: (bytes: number) => void): Promise<Blob> {
  const unreachable = (cause: unknown): never => {
    throw notFetched(url, 'the connection failed, or the server does not allow it', cause);
  };
  const response = await fetch(url, { referrerPolicy: 'same-origin' }).catch(unreachable);
  if (!response.ok || !response.body)
    throw notFetched(url, `the server answered with status ${response.status}`);
  // Many servers answer for a missing file with their front page.
  if (response.headers.get('Content-Type')?.startsWith('text/html'))
    throw notFetched(url, 'the server gave a web page in its place');
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      onBytes?.(chunk.length);
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob().catch(unreachable);
}
