// Python in each form of the site, and in other browsers.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runJob } from '../e2e/app.ts';
import { FIREFOX, openFirefox } from '../e2e/firefox.ts';
import { newPage, staticHost } from '../e2e/static-host.ts';
import {
  expectColabOutputs,
  importColabNotebook,
  runAll,
  runColabNotebook,
} from '../e2e/support/colab-notebook.ts';
import { missingPrograms, openWebKit } from '../e2e/webkit.ts';
import { notebookOf } from './notebooks.ts';

const SITE = { folder: 'dist/app', base: '/courses/big data/' };

const onDisk = (name) => pathToFileURL(resolve('dist/app', name)).href;
const built = (name) => readFileSync(`dist/app/${name}`, 'utf8');

/** The names of Python's files that the browser keeps for use offline. */
function keptFiles(page) {
  return page.evaluate(async () => {
    const name = (await caches.keys()).find((each) => each.startsWith('percik-python'));
    const requests = await (await caches.open(name)).keys();
    return requests.map(({ url }) => url.split('/').at(-1));
  });
}

/** Serves a version in which the executors' Python script has another name. Gives both names. */
function publishUpdate(host) {
  const older = readdirSync('dist/app/python').find((name) => name.startsWith('executor'));
  const newer = 'executor-next.js';
  const chunk = readdirSync('dist/app/assets')
    .map((name) => `assets/${name}`)
    .find((name) => built(name).includes(older));
  host.files[`python/${newer}`] = built(`python/${older}`);
  host.files[chunk] = built(chunk).replace(older, newer);
  host.files['sw.js'] = built('sw.js')
    .replace(older, newer)
    .replace(`${chunk}",revision:null`, `${chunk}",revision:"next"`);
  return { older, newer };
}

test('a first visit fetches no Python, which once used works offline, also after an update', async () => {
  const [host, page] = [await staticHost(SITE), await newPage()];
  const pythonRequests = () =>
    host.requests.map(({ url }) => url).filter((url) => /\/python\/|percik-python/.test(url));
  await page.goto(host.url);
  await runJob(page);
  await page.getByText('Ready to work offline').waitFor();
  expect(pythonRequests()).toEqual([]);

  await runColabNotebook(page);
  await page.getByText('Saved', { exact: true }).waitFor();
  const { older, newer } = publishUpdate(host);
  expect(await keptFiles(page)).toContain(older);
  await page.reload();
  const update = page.getByRole('button', { name: 'Update and reload' });
  await update.waitFor();
  expect(pythonRequests().filter((url) => url.endsWith('.wasm'))).toHaveLength(1);

  host.stop();
  await page.context().setOffline(true);
  await Promise.all([page.waitForEvent('load'), update.click()]);
  await page.getByRole('button', { name: 'Run all' }).waitFor();
  expectColabOutputs(await runAll(page));
  expect((await keptFiles(page)).filter((name) => name.startsWith('executor'))).toEqual([newer]);
});

test('percik-python.html runs a notebook from disk, and percik.html points to it', async () => {
  const page = await newPage();
  await page.context().setOffline(true);
  await page.goto(onDisk('percik-python.html'));
  await runColabNotebook(page);
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.goto(onDisk('percik.html'));
  await importColabNotebook(page);
  await page.getByRole('note').getByText('open percik-python.html').waitFor();
});

test('the widget runs Python from another origin, under the policy that the guide gives', async () => {
  const site = await staticHost({ folder: 'dist/app' });
  const policy = [...readFileSync('docs/embedding.md', 'utf8').matchAll(/```text\n(.*?)```/gs)]
    .map(([, directives]) => directives.replace(/\s+/g, ' '))
    .join(';')
    .replace('https://example.org/percik/', site.url);
  const course = await staticHost({
    headers: { 'content-security-policy': policy },
    files: {
      'index.html': `<!doctype html><script defer src="${site.url}widget/percik-lab.js"></script>
        <percik-lab src="week.ipynb" executors="1"></percik-lab>`,
      'week.ipynb': notebookOf(
        'print("Sum:", sc.parallelize([1, 2, 3]).map(lambda n: n * n).sum())',
      ),
    },
  });
  const page = await newPage();
  await page.goto(course.url);
  await page.getByRole('button', { name: 'Run all' }).click();
  const outcome = page.getByText('Sum: 14').or(page.getByRole('alert'));
  expect(await outcome.innerText({ timeout: 90_000 })).toMatch(/^Sum: 14/);
});

test.skipIf(!FIREFOX)('Firefox imports and runs a Colab notebook', async () => {
  const page = await (await openFirefox()).newPage();
  await page.goto((await staticHost(SITE)).url);
  await runColabNotebook(page);
});

test.skipIf(missingPrograms.length > 0)(
  'WebKit says that it cannot run Python, and fetches none',
  async () => {
    const [host, webKit] = [await staticHost(SITE), await openWebKit()];
    await webKit.goto(host.url);
    await importColabNotebook({
      evaluate: (inPage, argument) => webKit.evaluate(`return (${inPage})(arguments[0])`, argument),
    });
    expect(await webKit.textOf('[aria-label=Notebook] [role=note]')).toMatch(
      /This browser cannot run Python.*work here as usual/s,
    );
    expect(host.requests.filter(({ url }) => url.includes('/python/'))).toEqual([]);
  },
);
