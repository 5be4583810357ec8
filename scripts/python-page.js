import { readFileSync } from 'node:fs';
import { openSite } from './site.js';

/**
 * The built library in a new browser, with a cluster of two and a started Python. The page has them as
 * `spark` and `python`. `packages` is a folder that `npm run packages` has filled.
 */
export async function openPython({ packages } = {}) {
  const mounts = { '/pyodide': 'node_modules/pyodide', ...(packages && { '/packages': packages }) };
  const site = await openSite('dist/lib', {}, mounts);
  const page = await site.context.newPage();
  await page.goto(`${site.url}licenses.md`);
  await page.evaluate(async (hasPackages) => {
    const [percik, { startPython }] = await Promise.all([
      import(`${location.origin}/percik.js`),
      import(`${location.origin}/python.js`),
    ]);
    const spark = await percik.Percik.start({ executors: 2 });
    const options = { indexURL: '/pyodide/', ...(hasPackages && { packagesURL: '/packages/' }) };
    const start = () => startPython(spark, options);
    Object.assign(window, { percik, spark, start, python: await start() });
  }, Boolean(packages));
  return {
    page,
    close: () => site.close(),
    run: (source) => page.evaluate((text) => window.python.run(text), source),
    runFile(path) {
      return this.run(readFileSync(path, 'utf8'));
    },
    /** Stores files of the disk in /data. */
    async upload(paths) {
      const input = await page.evaluateHandle(() =>
        document.body.appendChild(
          Object.assign(document.createElement('input'), { type: 'file', multiple: true }),
        ),
      );
      await input.setInputFiles(paths);
      await input.evaluate(async ({ files }) => {
        for (const file of files) await window.spark.fs.put(file, `/data/${file.name}`);
      });
    },
  };
}
