import { createReadStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { chromium } from 'playwright';
import { preview } from 'vite';
import { launchOptions } from './browser.js';

/** Serves the files of some other folders too, each under a path such as `/pyodide`. */
function mounting(folders) {
  return {
    name: 'percik:mounting',
    configurePreviewServer({ middlewares }) {
      for (const [path, folder] of Object.entries(folders))
        middlewares.use(path, ({ url }, response) =>
          createReadStream(join(folder, basename(url)))
            .on('error', () => response.writeHead(404).end())
            .pipe(response),
        );
    },
  };
}

/** Serves a folder on loopback, by default the built app, and opens a browser with a new profile. */
export async function openSite(folder = 'dist/app', browserOptions = {}, mounts = {}) {
  const server = await preview({
    configFile: false,
    logLevel: 'silent',
    plugins: [mounting(mounts)],
    build: { outDir: folder },
    preview: { host: '127.0.0.1', port: 0 },
  });
  // Without a profile on disk, Chromium keeps IndexedDB in memory.
  const profile = mkdtempSync(join(tmpdir(), 'percik-'));
  const launch = () =>
    chromium.launchPersistentContext(profile, {
      ...launchOptions(),
      viewport: { width: 1360, height: 860 },
      ...browserOptions,
    });
  return {
    context: await launch(),
    url: server.resolvedUrls.local[0],
    /** Kills the browser with no warning, and starts it again on the same profile. */
    async crash() {
      const session = await this.context.browser().newBrowserCDPSession();
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const closed = this.context.waitForEvent('close');
      process.kill(processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
      await closed;
      this.context = await launch();
    },
    async close() {
      await this.context.close();
      await server.close();
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Drops a file on the page's drop zone. `bytes` defaults to those of the file at `path`. */
export async function dropFile(page, path, bytes = readFileSync(path)) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const text = atob(base64);
      const content = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) content[i] = text.charCodeAt(i);
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], name));
      return transfer;
    },
    [basename(path), Buffer.from(bytes).toString('base64')],
  );
  await page.getByText(/^Drop .* here/).dispatchEvent('drop', { dataTransfer });
}
