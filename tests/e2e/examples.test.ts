// Runs the examples of each page of the docs, in order, on the built library.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newPage, staticHost } from './static-host.ts';

/** What the examples take for granted. */
const GIVEN = `
  import { Percik, functions as F, ml, ops, Window } from 'percik';
  const spark = await Percik.start();
  const lines = Array.from({ length: 60 }, (_, i) => [20 + i, i % 5, i % 2, 'Town ' + (i % 3)]);
  const file = new Blob(['Age,Visits,Retained,Location\\n', lines.join('\\n')]);
  const rows = await spark.read.csv(file);
  const people = rows.selectExpr('Age AS age', 'Location AS city', 'Retained AS stays', "'Ayu Lestari' AS name");
  const sales = rows.selectExpr('Location AS city', 'Age AS amount', '2020 + Visits AS year');
  const reviews = rows.selectExpr("concat('good tea from ', Location) AS text");
  const purchases = rows.selectExpr('Age % 20 AS invoice', 'Location AS product', 'Age AS amount', 'timestamp_seconds(Age * 90000) AS sold');
  const [train, test, df, source, signal] = [people, people, sales, file, AbortSignal.timeout(60_000)];
  const assembler = new ml.VectorAssembler({ inputCols: ['Age', 'Visits'], outputCol: 'features' });
  const model = await new ml.Pipeline({ stages: [assembler, new ml.LinearRegression({ labelCol: 'Retained' })] }).fit(rows);
  const bytes = await (await model.toBlob()).arrayBuffer();
  for (const name of ['default', 'lab']) {
    const { fs } = name === 'default' ? spark : await Percik.start({ name, executors: 1 });
    await fs.put(await sales.write.csvBlob(), '/data/sales.csv');
    await fs.put(new Blob(['the cat and a hat and the cat']), '/data/book.txt');
  }`;

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
  .map((path) => ({
    path,
    examples: [...readFileSync(path, 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(
      ([, code]) => code,
    ),
  }))
  .filter(({ examples }) => examples.length > 0);

test.each(pages)('the examples of $path run', async ({ path, examples }) => {
  const stored = path === 'README.md' ? '' : "await spark.fs.put(file, '/data/customers.csv');";
  // Each gets a scope of its own inside the last, so that it may use or shadow what came before.
  const blocks = examples.map(
    (code) =>
      `{\n${code.replace(/^import \{(.*)\} from (.*);/gm, (_, names, from) => `const {${names.replaceAll(' as ', ': ')}} = await import(${from});`)}`,
  );
  const script = `${GIVEN}\n${stored}\n${blocks.join('')}${'}'.repeat(blocks.length)}\ndocument.title = 'Done';`;
  const imports = { percik: './percik.js', 'percik/score': './score.js' };
  const files = {
    'index.html': `<script type="importmap">${JSON.stringify({ imports })}</script><script type="module">${script}</script>`,
  };
  const page = await newPage();
  await page.goto((await staticHost({ folder: 'dist/lib', files })).url);
  await Promise.race([
    page.waitForFunction(() => document.title === 'Done'),
    page.waitForEvent('pageerror'),
  ]);
  expect(await page.title()).toBe('Done');
});
