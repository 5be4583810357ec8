import { expect, test } from 'vitest';
import { chooseFile, downloaded, expectAccessible, openApp, runJob } from './app.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function shell(page, line) {
  await page.getByLabel('Shell command').fill(line);
  await page.keyboard.press('Enter');
}

test('an executor is killed in slow motion, and the page shows the job recover', async () => {
  const page = await openApp('#/cluster');
  await page.getByLabel('Slow motion').selectOption('1000');
  await page.getByText('Slow motion is on.', { exact: true }).waitFor();
  await button(page, 'Run a demonstration job').dblclick();
  expect(await page.locator(':focus').innerText()).toBe('Run a demonstration job');
  await page
    .getByRole('listitem')
    .filter({ hasText: /executor-1.*Running/s })
    .getByRole('button', { name: 'Kill' })
    .click();
  await page.locator('section:focus', { hasText: 'Executors' }).waitFor();
  await button(page, 'Turn it off').click();
  const job = page.getByRole('region', { name: 'Job' });
  await job.getByText(/It succeeded.*went down with an executor/s).waitFor();
  await job.getByRole('img', { name: 'Tasks by executor' }).waitFor();
  expect(await job.innerText()).toMatch(/Lost.*Shuffled.*Logical plan.*Aggregate.*Optimised plan/s);
  await page.getByText('executor-1 was killed.').waitFor();
  await page.getByText(/The two answers are the same\.\s+The job lost 1 executor/).waitFor();
  await expectAccessible(page);
});

test('files go in and out by the shell, and the map shows faults and healing', async () => {
  const page = await openApp('#/cluster/storage');
  await page.getByLabel('Shell command').fill('hdfs dfs -put notes.txt /');
  await chooseFile(page, button(page, 'Run'), 'notes.txt', '<b>hello</b>\n');
  const copies = page.getByRole('button', { name: /^block 0 of \/notes.txt on node-\d$/ });
  const homes = () => copies.evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel.slice(-6)));
  await expect.poll(homes, { timeout: 10_000 }).toHaveLength(2);

  const [stopped] = await homes();
  await button(page, `Stop ${stopped}`).click();
  await expect
    .poll(homes, { timeout: 10_000 })
    .toEqual(['node-1', 'node-2', 'node-3'].filter((node) => node !== stopped));
  await expectAccessible(page);
  await button(page, `Start ${stopped}`).click();
  await page.getByText('Removed the surplus copy').waitFor();
  await expect.poll(homes, { timeout: 10_000 }).toHaveLength(2);

  await copies.first().click();
  await button(page, 'Corrupt this copy').click();
  await page.getByText('does not know yet').waitFor();
  await button(page, 'Check every replica').click();
  await page.getByText('Found 1 block with a damaged copy').waitFor();
  await button(page, 'Wipe the name node').click();
  await button(page, 'Restore it from a checkpoint?').click();
  await page.getByRole('note').getByText('restored from the checkpoint').waitFor();

  await shell(page, 'hadoop fs -cat /notes.txt');
  await page.getByRole('log').getByText('<b>hello</b>').waitFor();
  await page.getByLabel('Shell command').fill('hdfs dfs -get /notes.txt');
  expect(await downloaded(page, /^Run$/)).toBe('<b>hello</b>\n');
});

test('the last good copy is guarded, and a backup goes on without a lost file', async () => {
  const page = await openApp('#/cluster/storage');
  await page.setViewportSize({ width: 1280, height: 860 });
  const name = `${'a-long-name-'.repeat(10)}.txt`;
  await page.getByLabel('Shell command').fill(`hdfs dfs -put ${name} /`);
  await chooseFile(page, button(page, 'Run'), name, 'hello');
  const copies = page.getByRole('button', { name: /^block 0 of/ });
  await copies.nth(1).waitFor();
  await page.keyboard.type('hdfs dfs -ls /\n');
  const log = page.getByRole('log');
  await log.getByText('Found 1 items').waitFor();
  expect(await log.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);

  await copies.first().click();
  await button(page, 'Corrupt this copy').dblclick();
  await page.getByText('does not know yet').waitFor();
  const lastNode = (await copies.last().getAttribute('aria-label')).slice(-6);
  await button(page, `Wipe ${lastNode}`).click();
  await button(page, 'Erase it?').click();
  await page.getByRole('alert').getByText(`${lastNode} holds the last good copy`).waitFor();
  await page.keyboard.press('Enter');
  await copies.last().click();
  await button(page, 'Corrupt this copy').click();

  await button(page, 'Corrupt it anyway').click();
  await page.getByText('does not know yet').waitFor();

  const archive = await downloaded(page, 'Download a backup', null);
  const notice = (words) => page.getByRole('note').filter({ hasText: words }).getByText(name);
  await notice('leaves out 1 file').waitFor();
  await chooseFile(page, button(page, 'Restore a backup'), 'backup.tar', archive);
  await notice('lacks 1 file').waitFor();
  await Promise.all([page.waitForEvent('load'), button(page, 'Replace everything').click()]);
  await page.getByText('backup.tar has been restored.').waitFor();
  await notice('lacks 1 file').waitFor();
});

test('a backup is restored into an empty profile', async () => {
  const old = await openApp('#/jobs/naive-bayes');
  const finding = await runJob(old);
  await button(old, 'Open as a TypeScript notebook').click();
  await button(old, 'Run all').waitFor();
  await old.goto(old.url().replace(/#.*/, '#/cluster/storage'));
  const archive = await downloaded(old, 'Download a backup', null);

  const page = await openApp('#/cluster/storage');
  await chooseFile(page, button(page, 'Restore a backup'), 'backup.tar', archive);
  await Promise.all([page.waitForEvent('load'), button(page, 'Replace everything').click()]);
  await page.getByRole('link', { name: 'Notebook' }).click();
  await page.getByRole('link', { name: 'Naive Bayes' }).waitFor();
  await page.getByRole('link', { name: 'Models' }).click();
  await page.getByText('of 1 run.').waitFor();
  await page.goto(page.url().replace(/#.*/, '#/jobs/naive-bayes'));
  expect(await page.getByLabel('Finding').innerText()).toBe(finding);
});

test('the scaling lab times every algorithm, and plots the speed-up', async () => {
  const page = await openApp('#/cluster/scaling');
  for (const name of ['500K', '1M', '4'])
    await page.getByRole('checkbox', { name, exact: true }).uncheck();
  for (const algorithm of await page.getByLabel('Algorithm').locator('option').allInnerTexts()) {
    await page.getByRole('combobox', { name: 'Algorithm' }).selectOption(algorithm);
    await button(page, 'Run the experiment').click();
    await page.getByRole('img', { name: `${algorithm}: speed-up` }).waitFor();
    await page.getByRole('button', { name: 'Run the experiment', disabled: false }).waitFor();
    expect(await page.getByRole('group', { name: 'Runs' }).innerText()).toMatch(
      /250,000\s+1\s+\S+\s+1\.00\s+250,000\s+2\s/,
    );
  }
  await expectAccessible(page);
});
