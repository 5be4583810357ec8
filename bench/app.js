import { openSite } from '../scripts/site.js';
import { watchMemory } from './memory.js';

async function onJobPage(job, work) {
  const site = await openSite();
  try {
    const page = await site.context.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(`${site.url}#/jobs/${job}`);
    await page.getByText('2. Confirm the columns').waitFor();
    return await work(page);
  } finally {
    await site.close();
  }
}

async function runOn(page, file) {
  await page.locator('input[type=file]').first().setInputFiles(file);
  await page.waitForURL(/data=\/data\//);
  await page.getByRole('button', { name: 'Run the job' }).click();
  return page.getByLabel('Finding').innerText();
}

/** Starts a browser, and takes a file through a job in the built app. */
export function timeApp(job, file) {
  const start = performance.now();
  return onJobPage(job, async (page) => {
    const stopWatching = await watchMemory(page.context());
    const finding = await runOn(page, file);
    return { millis: performance.now() - start, finding, peakBytes: await stopWatching() };
  });
}

/** The same, for the page's longest pause. Memory is not watched, since reading a process's map holds it up. */
export function longestPause(job, file, explore) {
  return onJobPage(job, async (page) => {
    await page.evaluate(() => {
      window.longest = 0;
      let last = performance.now();
      setInterval(() => {
        window.longest = Math.max(window.longest, performance.now() - last);
        last = performance.now();
      }, 4);
    });
    await runOn(page, file);
    await page.waitForTimeout(3000);
    await explore?.(page);
    await page.getByRole('link', { name: 'Preview' }).click();
    await page.waitForTimeout(3000);
    return page.evaluate(() => window.longest);
  });
}
