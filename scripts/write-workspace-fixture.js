// Uses the built app, and keeps the workspace that it wrote, and a backup, for later versions to open.
// Give it a new folder under tests/e2e/workspaces/ whenever a stored format changes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { dumpDatabases } from '../tests/e2e/workspace-dump.js';
import { openSite } from './site.js';

const CELL = `await spark.fs.put(new Blob(['Kept whole.']), '/data/note.txt', { replication: 3 });
await spark.range(10).write.saveAsTable('tens');
await spark.workflows.register({ id: 'kept', tasks: { answer: { run: () => 42 } } });
await spark.workflows.wait('kept', (await spark.workflows.trigger('kept')).runId);
await spark.fs.retireDataNode('node-2');
await spark.fs.addDataNode();
await spark.fs.heal();
spark.range(2);`;

const folder = process.argv[2];
mkdirSync(folder);
const site = await openSite();
try {
  const page = await site.context.newPage();
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  await page.goto(`${site.url}#/jobs/naive-bayes`);
  await click('Run the job');
  await page.getByLabel('Finding').waitFor();
  await page.goto(`${site.url}#/models`);
  await page.getByRole('checkbox').first().check();
  await page.getByLabel('Name to register it under').fill('iris');
  await click('Register its model');
  await page.waitForTimeout(1000);
  await page.goto(`${site.url}#/notebook`);
  await click('New');
  await page.getByLabel('Name').waitFor();
  await page.getByLabel('Language').selectOption('TypeScript');
  await page.getByRole('textbox', { name: 'Code cell' }).fill(CELL);
  await click('Run all');
  await page.getByRole('table').waitFor();
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.goto(`${site.url}#/cluster/storage`);
  const [backup] = await Promise.all([page.waitForEvent('download'), click('Download a backup')]);
  await backup.saveAs(`${folder}/backup.tar`);
  // Long enough for a heartbeat to save a checkpoint.
  await page.waitForTimeout(4000);
  writeFileSync(
    `${folder}/databases.json.gz`,
    gzipSync(JSON.stringify(await page.evaluate(dumpDatabases))),
  );
} finally {
  await site.close();
}
