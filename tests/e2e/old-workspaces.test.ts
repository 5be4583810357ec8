/* global spark */
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openApp } from './app.ts';
import { load, openLibrary } from './library.ts';
import { layDatabases } from './workspace-dump.js';

// What scripts/write-workspace-fixture.js stored. These files are never rewritten.
const FOLDER = 'tests/e2e/workspaces';

function contentsOf(page) {
  return page.evaluate(async () => {
    const flower = spark.createDataFrame([
      { SepalLength: 5.1, SepalWidth: 3.5, PetalLength: 1.4, PetalWidth: 0.2 },
    ]);
    const model = await spark.registry.loadModel('models:/iris/1');
    const runs = await spark.tracking.searchRuns();
    await spark.fs.heal();
    return {
      note: await (await spark.fs.get('/data/note.txt')).text(),
      sum: (await (await spark.sql('SELECT sum(id) AS sum FROM tens')).first()).sum,
      species: (await model.transform(flower).first()).prediction,
      runs: runs.map(({ status }) => status),
      dagRuns: (await spark.workflows.listRuns('kept')).map(({ state }) => state),
      isHealthy: (await spark.fs.fsck()).healthy,
    };
  });
}

const CONTENTS = {
  note: 'Kept whole.',
  sum: 45,
  species: 'setosa',
  runs: ['FINISHED'],
  dagRuns: ['success'],
  isHealthy: true,
};

describe.each(readdirSync(FOLDER))('a workspace of %s', (version) => {
  const dump = JSON.parse(gunzipSync(readFileSync(`${FOLDER}/${version}/databases.json.gz`)));
  const { 'percik/default/names': names, ...dataNodes } = dump;

  test.each([
    ['opens', dump],
    ['is restored from its checkpoint', dataNodes],
  ])('%s', async (_, databases) => {
    const site = await openLibrary();
    const page = await site.context.newPage();
    await page.goto(`${site.url}score.js`);
    await page.evaluate(layDatabases, databases);
    expect(await contentsOf(await load(site, page))).toEqual(CONTENTS);
  });

  test('is restored from its backup', async () => {
    const site = await openLibrary();
    const page = await load(site, await site.context.newPage());
    await page.evaluate(
      (bytes) => spark.fs.restore(new Blob([Uint8Array.from(bytes)])),
      [...readFileSync(`${FOLDER}/${version}/backup.tar`)],
    );
    expect(await contentsOf(page)).toEqual(CONTENTS);
  });

  test("shows its job's result and its notebook in the app", async () => {
    const page = await openApp('icon.svg');
    await page.evaluate(layDatabases, dump);
    await page.goto(page.url().replace('icon.svg', '#/jobs/naive-bayes'));
    await page.getByLabel('Finding').waitFor();
    await page.getByRole('link', { name: 'Notebook' }).click();
    await page.getByRole('link', { name: 'Untitled' }).click();
    await page.getByText("saveAsTable('tens')").waitFor();
    expect(await page.getByRole('cell').allInnerTexts()).toEqual(['0', '1']);
  });
});
