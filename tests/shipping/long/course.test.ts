import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from 'pyodide';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readLockFile } from '../../../scripts/packages/folder.js';
import { expectAccessible } from '../../e2e/app.ts';
import { newPage, staticHost } from '../../e2e/static-host.ts';
import { runAll } from '../../e2e/support/colab-notebook.ts';
import { entriesOf, filesOf, wheel } from '../../python/packages/wheels.ts';
import { notebookOf } from '../notebooks.ts';

const PATIENCE = { timeout: 90_000 };
const CUSTOMERS = readFileSync('public/datasets/synthetic_customers.csv', 'utf8');

describe("a site that is built with a lecturer's files", () => {
  const OWN = wheel('own');
  const OUTSIDE = [wheel('outside', { depends: ['helper', 'own'] }), wheel('helper')];
  const MIRROR_FILES = filesOf(OUTSIDE);
  let scratch;
  let folder;
  let mirror;

  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'percik-'));
    folder = join(scratch, 'site');
    mirror = createServer(({ url }, response) =>
      response
        .writeHead(200, { 'access-control-allow-origin': '*' })
        .end(MIRROR_FILES[url.slice(1)]),
    );
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    const course = join(scratch, 'course');
    mkdirSync(course);
    writeFileSync(join(course, 'Week 1 #ä.csv'), CUSTOMERS.split('\n').slice(0, 301).join('\n'));
    writeFileSync(
      join(course, 'Week 1.md'),
      '# Hello, class\n\n```ts\n(await spark.read.load(await sample("Week 1 #ä.csv"))).count();\n```\n',
    );
    writeFileSync(
      join(course, 'Week 2.ipynb'),
      notebookOf('import own\nprint(own.NAME, "is here")'),
    );
    writeFileSync(
      join(course, 'Week 3.ipynb'),
      notebookOf('import outside\nprint(outside.NAME, "is here")'),
    );
    writeFileSync(join(scratch, OWN.entry.file_name), OWN.content);
    const env = {
      ...process.env,
      NODE_ENV: 'production',
      PERCIK_COURSE: course,
      PERCIK_PACKAGES: join(scratch, 'packages'),
      PERCIK_DISTRIBUTION: `http://127.0.0.1:${mirror.address().port}/`,
    };
    execFileSync(
      process.execPath,
      ['scripts/fill-packages.js', join(scratch, OWN.entry.file_name)],
      { env },
    );
    execFileSync(process.execPath, ['scripts/build-site.js', folder], { env });
  });

  afterAll(() => {
    mirror.close();
    rmSync(scratch, { recursive: true, force: true });
  });

  async function runWeek(page, number) {
    await page.getByRole('link', { name: `Week ${number}` }).click();
    await page.getByRole('textbox', { name: 'Code cell' }).getByText('is here').waitFor();
    await page.getByRole('button', { name: 'Run all' }).click();
  }

  test('has their data sets, notebooks and packages, as has its single file', async () => {
    const page = await newPage();
    for (const url of [
      (await staticHost({ folder })).url,
      pathToFileURL(join(folder, 'percik-python.html')).href,
    ]) {
      await page.goto(url);
      await page.getByText('2. Confirm the columns').waitFor();
      await page.getByLabel('Table').selectOption('/samples/Week 1 #ä.csv');
      await page.getByText('300 rows').waitFor();
      await page.getByRole('link', { name: 'Notebook' }).click();
      await page.getByRole('heading', { name: 'Hello, class' }).waitFor();
      await page.getByRole('button', { name: 'Run all' }).click();
      await page.getByText('300', { exact: true }).waitFor();
      await runWeek(page, 2);
      await page.getByText('own is here').waitFor(PATIENCE);
    }
  });

  test('asks before it fetches a package from another host, and then has it offline', async () => {
    const files = {
      [`python/pyodide-${version}/pyodide-lock.json`]: JSON.stringify({
        ...readLockFile(),
        packages: entriesOf(OUTSIDE),
      }),
    };
    const [host, page] = [await staticHost({ folder, files }), await newPage()];
    const asked = [];
    mirror.on('request', ({ url }) => asked.push(url));
    await page.goto(`${host.url}#/notebook`);
    await runWeek(page, 3);
    const dialog = page.getByRole('dialog', { name: 'Download outside?' });
    expect(await dialog.innerText(PATIENCE)).toMatch(
      /outside 1\.0\s+helper 1\.0\s+Percik .* at 127\.0\.0\.1:\d+/,
    );
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('was declined').waitFor();
    expect(asked).toEqual([]);

    await page.getByRole('button', { name: 'Run all' }).click();
    await dialog.getByRole('button', { name: 'Download' }).click();
    await page.getByText('outside is here').waitFor();
    await page.getByText('Ready to work offline').waitFor();
    host.stop();
    await page.context().setOffline(true);
    await page.reload();
    await page.getByRole('button', { name: 'Run all' }).waitFor();
    expect(await runAll(page)).toContain('outside is here');
    expect(asked).toHaveLength(2);
  });
});
