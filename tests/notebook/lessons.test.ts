import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LESSONS } from '../../src/notebook/lessons/index.ts';
import { useCluster } from '../support/cluster.ts';
import { notebookOn } from './run.ts';

// The end-to-end tests run every lesson as it comes, and the exercises on the Cluster page.

const spark = await useCluster();

/** Makes the changes that a lesson's "Try it" spells out, one after another. Gives the last output after each. */
async function tryIt(id) {
  const { cells } = LESSONS.TypeScript.find((lesson) => lesson.id === id).open();
  const exercise = cells.find(({ source }) => source.includes('**Try it.**')).source;
  let sources = cells.filter(({ kind }) => kind === 'code').map(({ source }) => source);
  const run = notebookOn(spark);
  const results = [];
  for (const [, before, after] of exercise.matchAll(/replace `(.+?)` with `(.+?)`/g)) {
    expect(sources.join().split(before)).toHaveLength(2);
    sources = sources.map((source) => source.replace(before, after));
    const views = [];
    for (const source of sources) views.push(...(await run(source)));
    expect(views.filter(({ kind }) => kind === 'error')).toEqual([]);
    results.push(views.at(-1));
  }
  return results;
}

test('the word count becomes a count of pairs', async () => {
  const counts = new Map();
  for (const line of readFileSync('public/datasets/synthetic_reviews.csv', 'utf8').split('\n')) {
    const words = line.toLowerCase().match(/\b[a-z']+\b/g) ?? [];
    for (let i = 1; i < words.length; i++) {
      const pair = `${words[i - 1]} ${words[i]}`;
      counts.set(pair, (counts.get(pair) ?? 0) + 1);
    }
  }
  const [[pair, count]] = [...counts].sort((a, b) => b[1] - a[1]);
  const [{ text }] = await tryIt('word-count');
  expect(text).toContain(`[ '${pair}', ${count} ]`);
});

test('the pipeline takes another feature, and another model', async () => {
  const charts = (await tryIt('pipeline')).map(({ chart }) => [chart.title, chart.rows.at(-1)[0]]);
  expect(charts).toEqual([
    ['What the forest relies on', 'PaymentMethodIndex'],
    ['The coefficients', 'PaymentMethodIndex'],
  ]);
});
