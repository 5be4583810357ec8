/* global spark */
import { expect, test } from 'vitest';
import { openLibrary, openTab } from './library.ts';

const SMALL_BLOCKS = { blockSize: 65_536 };

/** What the files need, beside what the databases really hold. */
function replicas(page) {
  return page.evaluate(async () => {
    await spark.fs.heal();
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const counts = { needed: 0, held: 0 };
    for (const { id, blocks } of await spark.fs.dataNodes()) {
      const database = await done(indexedDB.open(`percik/default/${id}`));
      counts.held += await done(
        database
          .transaction('records')
          .objectStore('records')
          .count(IDBKeyRange.bound('block:', 'block;')),
      );
      counts.needed += blocks;
      database.close();
    }
    return counts;
  });
}

test('a browser that is killed in a write keeps the old file, and clears the rest away', async () => {
  const site = await openLibrary();
  await (
    await openTab(site, SMALL_BLOCKS)
  ).evaluate(async () => {
    await spark.fs.put(new Blob(['old']), '/file');
    await new Promise((resolve) => {
      const onProgress = ({ fraction }) => fraction > 0.01 && resolve();
      spark.fs.put(new Blob([new Uint8Array(200e6)]), '/file', { overwrite: true, onProgress });
    });
  });
  await site.crash();
  const page = await openTab(site);
  expect(await page.evaluate(async () => (await spark.fs.get('/file')).text())).toBe('old');
  expect(await replicas(page)).toEqual({ needed: 2, held: 2 });
});

test('a full quota fails the write cleanly, and says what to free', async () => {
  const site = await openLibrary();
  const page = await site.context.newPage();
  const session = await site.context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', {
    origin: new URL(site.url).origin,
    quotaSize: 20e6,
  });
  const tab = await openTab(site, { blockSize: 1e6 });
  const put = (path, size) =>
    tab.evaluate(
      ([path, size]) =>
        spark.fs
          .put(new Blob([new Uint8Array(size)]), path)
          .catch(({ code, message }) => `${code} ${message}`),
      [path, size],
    );
  expect(await put('/first', 3e6)).toBeUndefined();
  expect(await put('/second', 30e6)).toMatch(
    /^QUOTA_EXCEEDED .*\/second.*57\.2 MiB.*largest are \/first \(5\.7 MiB\)/,
  );
  expect(await tab.evaluate(async () => (await spark.fs.ls('/')).map(({ path }) => path))).toEqual([
    '/first',
  ]);
  expect(await replicas(tab)).toEqual({ needed: 6, held: 6 });
});

test('two tabs write, break and heal one workspace at once', async () => {
  const site = await openLibrary();
  const tabs = [await openTab(site, SMALL_BLOCKS), await openTab(site, SMALL_BLOCKS)];
  await Promise.all(
    tabs.map((page, tab) =>
      page.evaluate(async (tab) => {
        for (let i = 0; i < 8; i++) {
          const writing = spark.fs.put(new Blob([`${tab}${i}`.repeat(200_000)]), `/${tab}${i}`);
          if (tab === 0) await spark.fs.wipeDataNode('node-1');
          await Promise.all([writing, spark.fs.heal()]);
        }
      }, tab),
    ),
  );
  await tabs[0].close();
  const whole = await tabs[1].evaluate(async () => {
    const isWhole = async ({ path }) =>
      (await (await spark.fs.get(path)).text()) === path.slice(1).repeat(200_000);
    return Promise.all((await spark.fs.ls('/')).map(isWhole));
  });
  expect(whole).toEqual(Array(16).fill(true));
  expect(await replicas(tabs[1])).toEqual({ needed: 16 * 7 * 2, held: 16 * 7 * 2 });
});
