import { build } from 'vite';
import { openSite } from '../scripts/site.js';
import { watchMemory } from './memory.js';
import { profile } from './profile.js';

const FOLDER = 'dist/bench';

export function buildPage() {
  return build({
    root: 'bench',
    configFile: 'vite.config.ts',
    logLevel: 'error',
    build: { outDir: `../${FOLDER}`, emptyOutDir: true },
  });
}

/**
 * Runs an async generator of the benchmark's page in a new browser, with files from disk as its first
 * argument. Each line that it yields gains the peak memory of the work that led to it.
 */
export function inPage(name, files, ...args) {
  return runInPage(watchMemory, name, files, args);
}

/** Like `inPage`, but with no peak memory. Sampling that takes a core from whichever side can use two. */
export function timedInPage(name, files, ...args) {
  return runInPage(() => () => undefined, name, files, args);
}

async function* runInPage(watch, name, files, args) {
  const site = await openSite(FOLDER);
  try {
    const page = await site.context.newPage();
    page.on('crash', () => console.error('The tab has crashed.'));
    await page.goto(site.url);
    await page.locator('input').setInputFiles(files);
    const lines = await page.evaluateHandle(
      ([name, args]) => window[name]([...document.querySelector('input').files], ...args),
      [name, args],
    );
    for (;;) {
      const stopProfiling = process.env.PERCIK_PROFILE && (await profile(site.context));
      const stopWatching = await watch(site.context);
      const { done, value } = await lines
        .evaluate((generator) => generator.next())
        .finally(stopWatching);
      if (done) return;
      yield { ...value, peakBytes: await stopWatching() };
      if (stopProfiling) await stopProfiling();
    }
  } finally {
    await site.close();
  }
}
