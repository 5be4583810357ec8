import { openSite } from '../scripts/site.js';
import { watchMemory } from './memory.js';

/** Playwright's own waits look only every half second, which would be timed too. */
const shown = (page, selector) =>
  page.waitForFunction((wanted) => document.querySelector(wanted), selector, { polling: 20 });

async function onJobPage(job, work) {
  const site = await openSite();
  try {
    const page = await site.context.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(`${site.url}#/jobs/${job}`);
    await shown(page, 'input[type=file]');
    return await work(page);
  } finally {
    await site.close();
  }
}

async function runOn(page, file, onFirstResult) {
  await page.locator('input[type=file]').first().setInputFiles(file);
  await page.waitForURL(/data=\/data\//);
  await shown(page, '.run button.primary:enabled');
  await page.getByRole('button', { name: 'Run the job' }).click();
  await shown(page, '[aria-label="First result"], [aria-label=Finding]');
  onFirstResult?.();
  return (await shown(page, '[aria-label=Finding]')).evaluate(({ innerText }) => innerText);
}

/** Starts a browser, and takes a file through a job in the built app. */
export function timeApp(job, file) {
  const start = performance.now();
  return onJobPage(job, async (page) => {
    let firstMillis;
    const finding = await runOn(page, file, () => (firstMillis = performance.now() - start));
    return { millis: performance.now() - start, firstMillis, finding };
  });
}

/** In a run of its own, since reading a process's memory map holds it up. */
export function peakMemory(job, file) {
  return onJobPage(job, async (page) => {
    const stopWatching = await watchMemory(page.context());
    await runOn(page, file);
    return stopWatching();
  });
}

export function longestPause(job, file, explore) {
  return onJobPage(job, async (page) => {
    await page.getByText('2. Confirm the columns').waitFor();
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
