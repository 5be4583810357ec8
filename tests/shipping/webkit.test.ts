import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, expect, test } from 'vitest';
import { figuresIn, openApp, runJob } from '../e2e/app.ts';
import { staticHost } from '../e2e/static-host.ts';
import { missingPrograms, openWebKit } from '../e2e/webkit.ts';

const SINGLE_FILE = pathToFileURL(resolve('dist/app/percik.html')).href;
const FINDING_OR_ERROR = '[aria-label=Finding], [role=alert]';

const NOTEBOOK_CELL = `
  const file = new Blob(['n\\n1\\n2\\n39\\n']);
  const zipped = await new Response(file.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  await (await spark.read.csv(zipped)).write.mode('overwrite').parquet('/numbers');
  const [{ total }] = await (await spark.read.parquet('/numbers')).agg(F.sum('n').alias('total')).collect();
  'The total is ' + total;`;

beforeEach(({ skip }) =>
  skip(missingPrograms.length > 0, `It needs ${missingPrograms.join(' and ')}.`),
);

test(
  "WebKit gives Chromium's figures, keeps them, and runs the single file",
  { timeout: 240_000 },
  async () => {
    const expected = figuresIn(await runJob(await openApp()));
    const page = await openWebKit();
    const site = (await staticHost({ folder: 'dist/app' })).url;
    for (const url of [site, SINGLE_FILE]) {
      await page.goto(url);
      expect(await page.textOf('.run button.primary:enabled, [role=alert]')).toMatch(/Run the job/);
      await page.press('Run the job');
      expect(figuresIn(await page.textOf(FINDING_OR_ERROR))).toEqual(expected);
      await page.textOf('figure:has(svg)');
      await page.reload();
      expect(figuresIn(await page.textOf(FINDING_OR_ERROR))).toEqual(expected);
    }
  },
);

// A notebook's worker and the lazy libraries each need a way round WebKit's limits on file://.
test('WebKit runs a notebook cell from the single file', async () => {
  const page = await openWebKit();
  await page.goto(`${SINGLE_FILE}#/notebook`);
  await page.press('New');
  await page.waitFor(
    "return document.querySelectorAll('.cm-content').length === 1 && !!document.querySelector('[aria-label=Notebook] input')",
  );
  await page.evaluate(
    "document.querySelector('.cm-content').focus(); document.execCommand('insertText', false, arguments[0])",
    NOTEBOOK_CELL.replace(/\s+/g, ' '),
  );
  await page.waitFor("return document.querySelector('.cm-content').innerText.includes('total')");
  await page.press('Run all');
  const outcome = await page.waitFor(
    "return document.querySelector('[role=alert]')?.innerText ?? /The total is \\d+/.exec(document.body.innerText)?.[0]",
  );
  expect(outcome).toBe('The total is 42');
});
