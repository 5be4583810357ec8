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
  const options = { indexURL: '/pyodide/', ...(packages && { packagesURL: '/packages/' }) };
  // As text, since the test runner would rewrite import().
  await page.evaluate(`(async () => {
    const [percik, { startPython }] = await Promise.all([import('/percik.js'), import('/python.js')]);
    const spark = await percik.Percik.start({ executors: 2 });
    const start = () => startPython(spark, ${JSON.stringify(options)});
    Object.assign(window, { percik, spark, start, python: await start() });
  })()`);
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
