import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { load, openLibrary } from './library.ts';

const ROUNDS = Number(process.env.CHAOS_ROUNDS ?? 24);
const SEED = Number(process.env.CHAOS_SEED ?? 1);
/** Three copies tolerate faults on two nodes between one recovery and the next. */
const CLUSTER = { executors: 3, dataNodes: 4, replication: 3, blockSize: 32_768 };
const KEPT_FILES = 5;

test(
  `${ROUNDS} rounds of faults change no answer and lose no file`,
  { timeout: 60_000 + ROUNDS * 10_000 },
  async () => {
    const site = await openLibrary();
    const page = await site.context.newPage();
    const acknowledged = new Set();
    await page.exposeFunction('acknowledge', (seed) => void acknowledged.add(seed));
    await page.route('**/chaos-page.js', (route) =>
      route.fulfill({ path: 'tests/e2e/chaos-page.js' }),
    );
    const reload = () =>
      load(site, page, CLUSTER, "window.chaos = await import('./chaos-page.js');");
    const call = (name, argument) =>
      page.evaluate(([name, argument]) => window.chaos[name](argument), [name, argument]);

    await reload();
    await call('prepare');
    const works = await page.evaluate(() => window.chaos.WORK_NAMES);
    const undisturbed = {};
    for (const work of works) undisturbed[work] = await call('answer', work);

    const random = randomLcg(SEED);
    const among = (items) => items[Math.floor(random() * items.length)];
    const struck = { kill: 0, stop: 0, wipe: 0, corrupt: 0, heal: 0, reload: 0 };
    for (let seed = 0; seed < ROUNDS; seed++) {
      const storageFault = () => among(['stop', 'wipe', 'corrupt']);
      const kinds = [
        ...Array(among([0, 1, 2, 3])).fill('kill'),
        storageFault(),
        storageFault(),
        'heal',
      ];
      const faults = kinds.map((kind) => ({ kind, millis: random() ** 2 * 200, draw: random() }));
      const round = {
        work: among(works),
        seed,
        faults,
        reloadAfter: random() < 0.2 ? random() * 150 : undefined,
      };
      const label = JSON.stringify(round);
      for (const kind of kinds) struck[kind]++;

      let answering = call('disturbed', round);
      if (round.reloadAfter !== undefined) {
        answering.catch(() => undefined);
        await page.waitForTimeout(round.reloadAfter);
        await reload();
        struck.reload++;
        answering = call('answer', round.work);
      }
      expect(
        (await answering.catch((error) => expect.fail(`${label}: ${error}`))) ===
          undisturbed[round.work],
        label,
      ).toBe(true);
      const whole = await call('wholeFiles');
      expect(whole, label).toEqual(expect.arrayContaining([...acknowledged]));
      const unwanted = whole.filter((other) => other <= seed - KEPT_FILES);
      for (const other of unwanted) acknowledged.delete(other);
      expect(await call('recover', unwanted), label).toMatchObject({ healthy: true });
    }
    console.log(`Faults set off in ${ROUNDS} rounds: ${JSON.stringify(struck)}`);
  },
);
