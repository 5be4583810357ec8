import { readdirSync } from 'node:fs';
import { chromium } from 'playwright';
import { expect, onTestFinished, test } from 'vitest';
import { launchOptions } from '../../scripts/browser.js';
import { staticHost } from './static-host.ts';

test('when the workers cannot start, the error gives the cause that applies', async () => {
  const script = readdirSync('dist/lib').find((name) => name.startsWith('main-'));
  const browser = await chromium.launch(launchOptions());
  onTestFinished(() => browser.close());
  async function errorWith({ files = {}, policy = '' }) {
    const host = await staticHost({
      folder: 'dist/lib',
      files: {
        'index.html': '<script type="module" src="start.js"></script>',
        'start.js': `import { Percik } from './percik.js';
          window.message = Percik.start().catch((error) => error.message);`,
        ...files,
      },
      headers: { 'content-security-policy': policy },
    });
    const page = await browser.newPage();
    await page.goto(host.url);
    return page.evaluate(() => window.message);
  }

  const broken = await errorWith({ files: { [script]: 'export default "helper()"' } });
  expect(broken).toMatch(/helper is not defined.*its script failed/);
  expect(broken).not.toMatch(/Policy|current browser/);
  expect(await errorWith({ files: { [script]: '<html>' } })).toMatch(/could not be fetched/);
  expect(await errorWith({ policy: "worker-src 'none'" })).toMatch(/must allow "worker-src blob:"/);
  expect(await errorWith({ policy: "require-trusted-types-for 'script'" })).toMatch(
    /requires Trusted Types/,
  );
});
