// A notebook is run in the app, exported, and run unedited by real Jupyter on real Spark.
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { fromIpynb } from '../../src/notebook/ipynb.ts';
import { viewOf } from '../../src/notebook/outputs.ts';
import { downloaded, openApp } from '../e2e/app.ts';
import { dropOn, fixture, runAll } from '../e2e/support/colab-notebook.ts';
import { run, written } from './real-spark.ts';

const SOURCES = [
  "orders = spark.read.csv('orders.csv', header=True, inferSchema=True)\norders.createOrReplaceTempView('orders')",
  'print(sc.parallelize(range(5)).map(lambda n: n * n).sum(), sqlContext.table("orders").count())',
  "display(orders.where('quantity > 20'))",
  "%%sql\nCREATE OR REPLACE TEMP VIEW buns AS SELECT * FROM orders WHERE item IN ('bun', ';');\n-- How many; in all?\nSELECT sum(quantity) AS sold FROM buns;",
  '!hdfs dfs -cat orders.csv',
  '%%sh\nhdfs dfs -ls /',
];

const contentOf = ({ cells }) => cells.map(({ id, kind, source }) => ({ id, kind, source }));

test('an exported notebook is valid, runs in Jupyter, and comes back the same', async () => {
  const orders = fixture('orders.csv');
  const cells = SOURCES.map((source, i) => ({ id: `cell-${i}`, cell_type: 'code', source }));
  const given = JSON.stringify({ nbformat: 4, metadata: {}, cells });
  const page = await openApp('#/notebook');
  await dropOn(page, 'main h1', [{ name: 'orders.ipynb', text: given }, orders]);
  await page.getByText('-cat orders.csv').waitFor();
  await runAll(page);

  const input = await downloaded(page, 'Export');
  const cwd = await written({ [orders.name]: orders.text });
  const script = resolve('tests/parity/run_notebook.py');
  const ran = fromIpynb(await run(process.env.SPARK_PYTHON, [script], { input, cwd }), 'it');
  expect(contentOf(ran)).toEqual(contentOf(fromIpynb(given, 'it')));
  const shown = ran.cells.map(({ outputs }) => outputs.map((each) => viewOf(each).text).join(''));
  expect(shown.slice(1)).toEqual([
    expect.stringContaining('30 5'),
    expect.stringContaining('|bun |Bandung|24      |'),
    expect.stringContaining('|27  |'),
    expect.stringContaining('cake,Bekasi,1'),
    expect.stringMatching(/Found \d+ items/),
  ]);
});
