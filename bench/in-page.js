import { openSite } from '../scripts/site.js';
import { watchMemory } from './memory.js';

export const FOLDER = 'dist/bench';

/** Calls a function of the benchmark's page in a new browser, with a file from disk as its first argument. */
export async function inPage(name, file, ...args) {
  const site = await openSite(FOLDER);
  try {
    const page = await site.context.newPage();
    await page.goto(site.url);
    await page.locator('input').setInputFiles(file);
    const stopWatching = await watchMemory(site.context);
    const value = await page.evaluate(
      ([name, args]) => window[name](document.querySelector('input').files[0], ...args),
      [name, args],
    );
    return { value, peakBytes: await stopWatching() };
  } finally {
    await site.close();
  }
}
