import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright';
import { expect, onTestFinished } from 'vitest';
import { launchOptions } from '../../scripts/browser.js';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'percik-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A host that sends no header but the type. `files` are served in place of the folder's, and may be changed. */
export async function staticHost({ folder = '', base = '/', files = {}, headers = {} }) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://host').pathname);
    const name = path.startsWith(base) ? path.slice(base.length) || 'index.html' : '';
    const stored = join(folder, name);
    const body =
      files[name] ??
      (folder && existsSync(stored) && statSync(stored).isFile()
        ? readFileSync(stored)
        : undefined);
    const { method, url } = request;
    requests.push({ method, url, headers: request.headers, sent: await text(request), body });
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': TYPES[extname(name)] ?? 'application/octet-stream',
      ...headers,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  function stop() {
    server.closeAllConnections();
    server.close();
  }
  onTestFinished(stop);
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    requests,
    files,
    stop,
    gzippedBytes: () => requests.reduce((sum, { body = '' }) => sum + gzipSync(body).length, 0),
  };
}

/** A page in a new profile. An uncaught error, or anything that a policy refuses, fails the test. */
export async function newPage() {
  const context = await chromium.launchPersistentContext(newFolder(), {
    ...launchOptions(),
    viewport: { width: 1360, height: 860 },
  });
  const [page, faults] = [await context.newPage(), []];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return page;
}

export const FINDING = /does best.*beats the baseline/s;
