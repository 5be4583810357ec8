// The service worker's copy of the site leaves Python out, so that only those who use it fetch it.
// The page keeps what it fetches in a cache (`src/ui/python/files.ts`), which this part looks after.
import { appendFileSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { normalizePath } from 'vite';

/** Runs in the service worker, as its source text. */
function keepPython(paths) {
  const { scope } = self.registration;
  const cacheName = `percik-python ${scope}`;
  const urls = paths.map((path) => new URL(path, scope).href);
  const packageOf = (url) => /\/python\/packages\/([^/]+)-\w+\.zip$/.exec(url)?.[1];

  async function keptUrls() {
    if (!(await caches.has(cacheName))) return [];
    return (await (await caches.open(cacheName)).keys()).map(({ url }) => url);
  }

  /** Once Python has been used, fetches all of this version, and the packages that were in use. */
  async function complete() {
    const kept = await keptUrls();
    if (!kept.some((url) => url.endsWith('.wasm'))) return;
    const used = new Set(kept.map(packageOf));
    const wanted = urls.filter((url) => !packageOf(url) || used.has(packageOf(url)));
    const missing = wanted.filter((url) => !kept.includes(url));
    await (await caches.open(cacheName)).addAll(missing);
  }

  async function clearOlder() {
    for (const url of await keptUrls())
      if (!urls.includes(url)) await (await caches.open(cacheName)).delete(url);
  }

  self.addEventListener('install', (event) => event.waitUntil(complete()));
  self.addEventListener('activate', (event) => event.waitUntil(clearOlder()));
  self.addEventListener('message', (event) => {
    if (event.data?.type === 'KEEP_PYTHON') event.waitUntil(complete());
  });
}

/** Adds that to the service worker of a built site. */
export function keepPythonOffline(site) {
  const folder = join(site, 'python');
  const paths = (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => `python/${normalizePath(name)}`)
    .sort();
  appendFileSync(join(site, 'sw.js'), `\n;(${keepPython})(${JSON.stringify(paths)});\n`);
}
