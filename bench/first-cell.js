import { openSite } from '../scripts/site.js';
import { summarize } from './timing.js';

const VISITS = 5;
const PROGRAM = 'print("Rows:", spark.range(1000).count(), "at", __import__("time").time())';

/** In the page: clicks "Run all" as soon as it can. Gives the milliseconds since the visit began. */
async function runFirstCell() {
  const until = async (find) => {
    while (!find()) await new Promise((resolve) => setTimeout(resolve, 5));
    return find();
  };
  const buttons = () => [...document.querySelectorAll('button:enabled')];
  const runAll = await until(() => buttons().find(({ innerText }) => innerText === 'Run all'));
  const clicked = performance.now();
  runAll.click();
  // The output of the last visit is still there, so this waits for one that is newer.
  const printedAt = () => 1000 * /Rows: 1000 at (\S+)/.exec(document.body.innerText)?.[1];
  await until(() => printedAt() > performance.timeOrigin);
  return { sinceVisit: performance.now(), sinceClick: performance.now() - clicked };
}

/** Each later visit is in a new tab, after the last one has closed. */
export async function* timeFirstCell() {
  const site = await openSite();
  try {
    let page = await site.context.newPage();
    await page.goto(`${site.url}#/notebook`);
    const choosing = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Import' }).click();
    const buffer = Buffer.from(PROGRAM);
    await (await choosing).setFiles({ name: 'first.py', mimeType: 'text/plain', buffer });
    await page.getByText('__import__').waitFor();
    const first = await page.evaluate(runFirstCell);
    yield { work: 'The first cell, from the click, on a first visit', millis: first.sinceClick };
    await page.getByText('Ready to work offline').waitFor();
    const url = page.url();
    const visits = [];
    for (let visit = 0; visit < VISITS; visit++) {
      await page.waitForTimeout(3000);
      await page.close();
      page = await site.context.newPage();
      await page.goto(url, { waitUntil: 'commit' });
      visits.push(await page.evaluate(runFirstCell));
    }
    yield {
      work: 'The first cell, from the click, on a later visit',
      ...summarize(visits.map(({ sinceClick }) => sinceClick)),
    };
    yield {
      work: 'The same, from the start of the visit',
      ...summarize(visits.map(({ sinceVisit }) => sinceVisit)),
    };
  } finally {
    await site.close();
  }
}
