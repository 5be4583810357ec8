import { onTestFinished } from 'vitest';
import { openSite } from '../../scripts/site.js';

/** The built library, served to a browser with a new profile. */
export async function openLibrary() {
  const site = await openSite('dist/lib');
  onTestFinished(() => site.close());
  return site;
}

/** Loads, or reloads, a plain page with `percik` and a started `spark` as globals, and `script` run after. */
export async function load(site, page, options = {}, script = '') {
  const body = `<script type="module">
    window.ready = import('./percik.js').then(async (percik) => {
      Object.assign(window, { percik, spark: await percik.Percik.start(${JSON.stringify(options)}) });
      ${script}
    });
  </script>`;
  await page.route(
    `${site.url}plain.html`,
    (route) => route.fulfill({ contentType: 'text/html', body }),
    { times: 1 },
  );
  await page.goto(`${site.url}plain.html`);
  await page.evaluate(() => window.ready);
  return page;
}

export async function openTab(site, options = {}) {
  return load(site, await site.context.newPage(), options);
}
