// Python's files, as each form of the site gets them. `scripts/vite/python-files.js` puts them there.
import { PercikError } from '../../common/errors.ts';
import { download } from '../../python/download.ts';

export interface PythonFile {
  /** From the site's folder. It changes whenever the content does. */
  readonly path: string;
  readonly bytes: number;
  /** The widget and the single file hold a file in this many parts, each gzipped and in base64. */
  readonly parts: number;
}

type OnBytes = (bytes: number) => void;

/** The widget's way to its lazy parts, which the build puts in. */
declare const percikLoad: (name: string) => Promise<string>;

const { MODE, PROD } = import.meta.env;

/** False for `percik.html`, which leaves Python out to stay small. */
export const hasPython = MODE !== 'single-file' || !!document.querySelector('[data-python-part]');

async function partText(name: string): Promise<string> {
  if (MODE === 'widget') return percikLoad(`${name}.js`);
  const text = document.querySelector(`[data-python-part="${name}"]`)?.textContent;
  if (text) return text;
  throw new Error('This copy of Percik has no Python. Open percik-python.html instead.');
}

async function unpacked(base64: string): Promise<Blob> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).blob();
}

async function fromParts({ path, parts }: PythonFile, onBytes?: OnBytes): Promise<Blob> {
  const contents = Array.from({ length: parts }, async (_, index) => {
    const content = await unpacked(await partText(`${path}.${index}`));
    onBytes?.(content.size);
    return content;
  });
  return new Blob(await Promise.all(contents));
}

/** The service worker renews this cache when the site is updated. See `scripts/vite/python-offline.js`. */
async function offlineCache(): Promise<Cache | undefined> {
  try {
    return await caches.open(`percik-python ${new URL('.', location.href)}`);
  } catch {
    // There is none on plain http, or where storage is denied.
    return undefined;
  }
}

async function fromSite({ path, bytes }: PythonFile, onBytes?: OnBytes): Promise<Blob> {
  if (!PROD) return download(`/${path}`, onBytes);
  const cache = await offlineCache();
  const kept = await cache?.match(path);
  if (kept) return kept.blob();
  const content = await download(path, onBytes);
  if (content.size === bytes) await cache?.put(path, new Response(content)).catch(() => undefined);
  return content;
}

export function pythonFile(file: PythonFile, onBytes?: OnBytes): Promise<Blob> {
  const isInParts = MODE === 'widget' || MODE === 'single-file';
  return isInParts ? fromParts(file, onBytes) : fromSite(file, onBytes);
}

/** For a file without which Python cannot start. */
export async function startingFile(file: PythonFile, onBytes?: OnBytes): Promise<Blob> {
  try {
    return await pythonFile(file, onBytes);
  } catch (error) {
    if (MODE === 'single-file') throw error;
    throw new PercikError(
      'NOT_FOUND',
      `Python cannot start. ${(error as Error).message} It needs the network the first time that it runs. ` +
        'Connect, and run this again. If a new version of Percik is offered, update first.',
      { cause: error },
    );
  }
}

/** Has the service worker fetch the rest of Python, such as the executors' script, for use offline. */
export async function keepPythonOffline(): Promise<void> {
  if (MODE !== 'production' || !(await offlineCache())) return;
  const { active, waiting } = await navigator.serviceWorker.ready;
  for (const worker of [active, waiting]) worker?.postMessage({ type: 'KEEP_PYTHON' });
}
