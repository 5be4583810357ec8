import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as lacking from '../src/engine/functions/lacking/names.ts';
import { functions as F, ml } from '../src/index.ts';
import { useCluster } from './support/cluster.ts';

// These pages are written from the code. After a change, `npx vitest run tests/docs -u` renews them.

const spark = await useCluster();
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`)
    .join('');

const programs = readdirSync('tests/spark/programs').map((file) => ({
  file: file.replace('.js', ''),
  text: readFileSync(`tests/spark/programs/${file}`, 'utf8'),
}));

/** The program that holds any of these names to Spark's output. */
function testOf(names) {
  const mention = new RegExp(`\\b(${names.join('|')})\\(|'(${names.join('|')})'`, 'i');
  const found = programs
    .toSorted((a, b) => (b.file === 'functions') - (a.file === 'functions'))
    .find(({ text }) => mention.test(text));
  expect.soft(found, `No program of tests/spark uses ${names[0]}`).toBeDefined();
  return found?.file ?? '';
}

test('docs/spark-parity.md gives every stage a class', () => {
  const page = readFileSync('docs/spark-parity.md', 'utf8');
  const stages = Object.keys(ml).filter((name) => ml[name].prototype?.explainParams);
  expect(stages.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test('docs/spark-parity.md lists the functions that Percik lacks', async () => {
  const groups = new Map();
  for (const [name, { lacking: group }] of Object.entries(lacking).sort(([a], [b]) =>
    a < b ? -1 : 1,
  ))
    groups.set(group, [...(groups.get(group) ?? []), `\`${name}\``]);
  const list = [...groups].map(([group, names]) => `- **${group}:** ${names.join(', ')}\n`).sort();
  const page = readFileSync('docs/spark-parity.md', 'utf8');
  await expect(
    page.replace(/(### Functions that Percik lacks\n[^]*?\n)(- .*\n)+/, `$1${list.join('')}`),
  ).toMatchFileSnapshot('../docs/spark-parity.md');
});

test('docs/functions.md lists every function', async () => {
  const functions = spark.catalog.listFunctions();
  const names = new Set(functions.flatMap(({ name, aliases }) => [name, ...aliases]));
  const rows = functions.map(({ name, signature, aliases, description }) => [
    `\`${signature}\``,
    description,
    aliases.join(', '),
    testOf([name, ...aliases]),
  ]);
  const apiOnly = Object.keys(F)
    .filter((name) => !names.has(name) && !(name in lacking))
    .sort()
    .map((name) => `\`${name}\``);
  const intro = `Each is \`F.name(…)\` in the API and \`name(…)\` in SQL. A \`?\` marks an argument that may be left out. Only in the API: ${apiOnly.join(', ')}.`;
  await expect(
    `# Functions\n\n${intro}\n\n${table(['Function', 'Gives', 'Also in SQL as', 'Held to Spark by'], rows)}`,
  ).toMatchFileSnapshot('../docs/functions.md');
});

test('docs/ml-parameters.md lists every parameter', async () => {
  const stages = Object.keys(ml)
    .filter((name) => ml[name].prototype?.explainParams && name !== 'PipelineModel')
    .sort();
  const sections = stages.map((name) => {
    const lines = new ml[name]()
      .explainParams()
      .split('\n')
      .map((line) => /^(\w+): (.*) \(default: (.*)\)$/.exec(line));
    const rows = lines.map(([, param, doc, fallback]) => [
      `\`${param}\``,
      /^undefined$|…$/.test(fallback) ? '' : `\`${fallback}\``,
      doc,
    ]);
    return `\n## ${name}\n\n${table(['Parameter', 'Default', 'Meaning'], rows)}`;
  });
  await expect(`# ML parameters\n${sections.join('')}`).toMatchFileSnapshot(
    '../docs/ml-parameters.md',
  );
});
