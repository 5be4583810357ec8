import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runJob } from '../e2e/app.ts';
import { FINDING, newPage, staticHost } from '../e2e/static-host.ts';

const GUIDE = readFileSync('docs/embedding.md', 'utf8');
const fenced = (language) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 's').exec(GUIDE)[1];

/** A course page on one origin, with the widget from another, under the policy that the guide gives. */
async function coursePage(body, { policy = (given) => given } = {}) {
  const site = await staticHost({ folder: 'dist/app' });
  const own = (text) => text.replaceAll('https://example.org/percik/', site.url);
  const course = await staticHost({
    headers: { 'content-security-policy': policy(own(fenced('text')).replace(/\s+/g, ' ')) },
    files: {
      'index.html': `<!doctype html><html lang="en"><title>Course</title><link rel="stylesheet" href="own.css">
        <script src="own.js"></script><button id="own">Ours</button>${own(body)}`,
      'own.css':
        'html { font-size: 40px } body { color: red; letter-spacing: 5px } h1, h2 { display: none }',
      'own.js': `window.heard = [];
        for (const name of ['ready', 'progress', 'result', 'error'])
          document.addEventListener('percik-' + name, ({ target, detail }) => heard.push({ name, id: target.id, detail }));`,
      'customers.csv': readFileSync('public/datasets/synthetic_customers.csv'),
      'sales.csv': readFileSync('public/datasets/synthetic_invoices.csv'),
    },
  });
  const page = await newPage();
  await page.goto(course.url);
  const heard = async (name) =>
    (await page.evaluate(() => window.heard)).filter((event) => event.name === name);
  return { page, heard, course };
}

const SCRIPT = '<script defer src="https://example.org/percik/widget/percik-lab.js"></script>';

test('two widgets run side by side under a strict policy, apart from each other and the page', async () => {
  const { page, heard, course } = await coursePage(
    `${fenced('html')}<percik-lab id="stay" job="retention" src="customers.csv" theme="dark" hide="data code" settings='{"remedy":"under"}' autorun></percik-lab>`,
  );
  const [segments, stay] = [page.locator('percik-lab').first(), page.locator('#stay')];
  expect(await runJob(segments)).toMatch(/customers fall into/);
  expect(await stay.getByLabel('Finding').innerText()).toMatch(/does best|baseline/);
  await Promise.all([segments, stay].map((lab) => lab.locator('figure svg').first().waitFor()));
  expect(await stay.getByText('Choose the data').count()).toBe(0);
  expect(await segments.getByLabel('Table').innerText()).not.toContain('customers.csv');

  const { detail } = (await heard('result')).find(({ id }) => id === 'stay');
  expect(detail).toMatchObject({
    job: 'retention',
    settings: { remedy: 'under' },
    result: { testRows: expect.any(Number) },
  });
  expect((await heard('progress')).at(-1).detail.fraction).toBeGreaterThan(0.5);

  const styleOf = (locator) =>
    locator.evaluate((element) =>
      (({ color, fontSize, letterSpacing, borderRadius }) => ({
        color,
        fontSize,
        letterSpacing,
        borderRadius,
      }))(getComputedStyle(element)),
    );
  expect(await styleOf(stay.getByRole('heading', { level: 1 }))).toMatchObject({
    color: 'rgb(233, 233, 236)',
    fontSize: '20.3px',
  });
  expect((await styleOf(stay.getByText('Label to predict'))).letterSpacing).toBe('normal');
  expect((await styleOf(page.locator('#own'))).borderRadius).toBe('0px');

  await segments.getByRole('link', { name: 'Preview' }).click();
  await segments.getByRole('button', { name: 'Run the query' }).click();
  await segments.getByLabel('Result', { exact: true }).waitFor();
  await segments.getByRole('link', { name: '← Back' }).click();
  await segments.getByLabel('Finding').waitFor();
  expect(page.url()).toBe(course.url);

  const session = await page.context().browser().newBrowserCDPSession();
  const workers = async () =>
    (await session.send('Target.getTargets')).targetInfos.filter(({ type }) => type === 'worker')
      .length;
  const both = await workers();
  await stay.evaluate((element) => element.remove());
  await expect.poll(workers, { timeout: 10_000 }).toBe(both / 2);
  await segments.evaluate((element) => element.remove());
  await expect.poll(workers, { timeout: 10_000 }).toBe(0);
});

test('where storage is denied, it runs from memory', async () => {
  const { page, heard } = await coursePage(`${SCRIPT}<percik-lab job="retention"></percik-lab>`, {
    policy: (given) => `${given}; sandbox allow-scripts`,
  });
  expect(await runJob(page)).toMatch(FINDING);
  expect((await heard('ready'))[0].detail).toEqual({ persistent: false });
  await page.getByText('working from memory').waitFor();
});

test('it shows a lesson and the cluster, and says what is wrong with an attribute', async () => {
  const { page, heard } = await coursePage(
    `${SCRIPT}<percik-lab lesson="word-count" hide="notebooks" executors="1"></percik-lab><percik-lab view="cluster" executors="1"></percik-lab>
     <percik-lab job="retension"></percik-lab><percik-lab src="absent.csv"></percik-lab>`,
    { policy: (given) => given.replace("'wasm-unsafe-eval'", "'unsafe-eval'") },
  );
  const [lesson, cluster, misspelt, absent] = await page.locator('percik-lab').all();
  await lesson.getByRole('button', { name: 'Run all' }).click();
  await lesson.locator('figure svg, table').first().waitFor();
  await cluster.getByRole('link', { name: 'Storage' }).click();
  await cluster.getByRole('heading', { name: /shell/i }).waitFor();
  expect(await misspelt.getByRole('alert').innerText()).toMatch(/job="retension".*retention/);
  expect(await absent.getByRole('alert').innerText()).toMatch(
    /absent\.csv could not be fetched.*404/,
  );
  expect(await heard('error')).toHaveLength(2);
  await misspelt.evaluate((element) => element.setAttribute('job', 'retention'));
  await misspelt.getByText('2. Confirm the columns').waitFor();
});
