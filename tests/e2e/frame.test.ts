import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chooseFile, openLesson, runJob } from './app.ts';
import { FINDING, newPage, staticHost } from './static-host.ts';

/** The site, from a host that sends no CORS header, in a frame of another origin's page. */
async function framedSite(sandbox) {
  const site = await staticHost({ folder: 'dist/app', base: '/percik/' });
  const course = await staticHost({
    files: {
      'index.html': `<iframe sandbox="${sandbox}" src="${site.url}?week=1" width="1300" height="800"></iframe>`,
    },
  });
  const page = await newPage();
  await page.goto(course.url);
  return { page, frame: page.frameLocator('iframe') };
}

async function expectShellAnswers(frame) {
  await frame.getByRole('link', { name: 'Cluster', exact: true }).click();
  await frame.getByRole('link', { name: 'Storage', exact: true }).click();
  const command = frame.getByLabel('Shell command');
  await command.fill('hdfs dfs -mkdir /entered');
  await command.press('Enter');
  await frame.getByRole('log').getByText('-mkdir').waitFor();
  await command.fill('hdfs dfs -ls /');
  await frame.getByRole('button', { name: 'Run', exact: true }).click();
  await frame
    .getByRole('log')
    .getByText(/drwx.*\/entered/)
    .waitFor();
  await frame.getByText('Your files take').waitFor();
}

test('in a frame with no origin, every page works from memory', async () => {
  const { page, frame } = await framedSite('allow-scripts');
  await frame.getByText('working from memory').waitFor();
  expect(await runJob(frame)).toMatch(FINDING);
  await frame.getByRole('button', { name: 'Dark theme' }).click();
  await expectShellAnswers(frame);
  for (const [name, heading] of Object.entries({
    Models: 'Runs',
    Workflows: 'Workflows',
    Data: 'Data',
  })) {
    await frame.getByRole('link', { name, exact: true }).first().click();
    await frame.getByRole('heading', { name: heading, level: 1 }).waitFor();
    expect(await frame.getByRole('alert').allInnerTexts()).toEqual([]);
  }
  const customers = readFileSync('public/datasets/synthetic_customers.csv');
  await chooseFile(
    page,
    frame.locator('label', { hasText: /Drop .* here/ }),
    'mine.csv',
    customers,
  );
  await frame.getByText('2,000 rows').first().waitFor();
  await frame.getByRole('link', { name: 'Notebook', exact: true }).click();
  await openLesson(frame, /^2\. /);
  await frame.getByRole('button', { name: 'Run all' }).click();
  await frame.locator('figure svg, table').first().waitFor();
  expect(await frame.getByRole('alert').allInnerTexts()).toEqual([]);
});

test('in a frame that keeps its origin, files are stored', async () => {
  const { page, frame } = await framedSite('allow-scripts allow-same-origin');
  await expectShellAnswers(frame);
  expect(await frame.getByText('working from memory').count()).toBe(0);
  await page.reload();
  await frame.getByRole('link', { name: 'Data', exact: true }).click();
  await frame.getByText('entered').first().waitFor();
});

test('in a frame without scripts, it says what it needs', async () => {
  const { page } = await framedSite('');
  const notice = page.frames()[1].locator('noscript');
  expect(await notice.innerText()).toMatch(/needs JavaScript.*allow-scripts/s);
});
