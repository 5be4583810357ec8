import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { figuresIn, openApp, runJob } from '../e2e/app.ts';
import { FIREFOX, openFirefox } from '../e2e/firefox.ts';
import { staticHost } from '../e2e/static-host.ts';

const FINDING = '[aria-label=Finding]';

test.skipIf(!FIREFOX)(
  "Firefox gives Chromium's figures, keeps them, and runs the single file",
  async () => {
    const expected = figuresIn(await runJob(await openApp()));
    const browser = await openFirefox();
    for (const url of [
      (await staticHost({ folder: 'dist/app' })).url,
      pathToFileURL(resolve('dist/app/percik.html')).href,
    ]) {
      const [page, faults] = [await browser.newPage(), []];
      page.on('pageerror', ({ message }) => faults.push(message));
      const finding = async () =>
        (await page.waitForSelector(FINDING, { timeout: 60_000 })).evaluate(
          (element) => element.innerText,
        );
      await page.goto(url);
      await (await page.waitForSelector('.run button.primary:enabled')).click();
      expect(figuresIn(await finding())).toEqual(expected);
      await page.waitForSelector('figure svg');
      await page.reload();
      expect(figuresIn(await finding())).toEqual(expected);
      expect(faults).toEqual([]);
    }
  },
);
