import { openSite } from '../scripts/site.js';
import { watchMemory } from './memory.js';

/** Starts a browser, takes a file through a job in the built app, and watches for the page's longest pause. */
export async function timeApp(job, file, explore) {
  const start = performance.now();
  const site = await openSite();
  try {
    const page = await site.context.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(`${site.url}#/jobs/${job}`);
    await page.getByText('2. Confirm the columns').waitFor();
    await page.evaluate(() => {
      window.longest = 0;
      let last = performance.now();
      setInterval(() => {
        window.longest = Math.max(window.longest, performance.now() - last);
        last = performance.now();
      }, 4);
    });
    const stopWatching = await watchMemory(site.context);
    await page.locator('input[type=file]').setInputFiles(file);
    await page.waitForURL(/data=\/data\//);
    await page.getByRole('button', { name: 'Run the job' }).click();
    await page.getByLabel('Finding').waitFor();
    const millis = performance.now() - start;
    const peakBytes = await stopWatching();
    const finding = await page.getByLabel('Finding').innerText();
    await page.waitForTimeout(3000);
    await explore?.(page);
    await page.getByRole('link', { name: 'Preview' }).click();
    await page.waitForTimeout(3000);
    return { millis, finding, peakBytes, longestPause: await page.evaluate(() => window.longest) };
  } finally {
    await site.close();
  }
}
