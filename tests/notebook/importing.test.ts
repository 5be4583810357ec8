import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fromMarkdown, newCell } from '../../src/notebook/cells.ts';
import { importsFile, notebooksIn, readNotebook } from '../../src/notebook/importing/read.ts';
import { fromIpynb, toIpynb } from '../../src/notebook/ipynb.ts';
import { forJupyter } from '../../src/notebook/jupyter/export.ts';
import { DATABRICKS, inLanguage, languageOf } from '../../src/notebook/language.ts';
import { viewOf } from '../../src/notebook/outputs.ts';
import { expectError } from '../support/expect.ts';

const contentOf = ({ metadata, cells }) => [
  languageOf(metadata),
  ...cells.map(({ kind, source }) => `${kind}: ${source}`),
];

function ipynb(metadata, ...sources) {
  const cells = sources.map((source) => ({ cell_type: 'code', source }));
  return fromIpynb(JSON.stringify({ nbformat: 4, metadata, cells }), 'it');
}

test('a notebook that the first release stored is in TypeScript, and is written as it was', () => {
  const text = readFileSync('tests/fixtures/notebooks/version-1.ipynb', 'utf8');
  const notebook = fromIpynb(text, 'it');
  expect(languageOf(notebook.metadata)).toBe('TypeScript');
  expect(JSON.parse(toIpynb(notebook))).toEqual(JSON.parse(text));
});

test.each([
  [{}, 'Python'],
  [{ kernelspec: { name: 'pysparkkernel', language: '' } }, 'Python'],
  // The first release stored a notebook from Colab in this way.
  [{ kernelspec: { name: 'python3' }, language_info: { name: 'typescript' } }, 'Python'],
  [{ kernelspec: { name: 'deno', language: 'typescript' } }, 'TypeScript'],
  [{ kernelspec: { name: 'spylon-kernel', language: 'scala' } }, undefined],
  [{ language_info: { name: 'R' } }, undefined],
  [{ [DATABRICKS]: { language: 'scala' }, language_info: { name: 'python' } }, undefined],
])('the language of %j is %s, until another is chosen', (given, language) => {
  const { metadata } = ipynb(given);
  expect(languageOf(metadata)).toBe(language);
  for (const chosen of ['Python', 'TypeScript']) {
    const text = toIpynb({ cells: [], metadata: inLanguage(chosen, metadata) });
    expect(languageOf(fromIpynb(text, 'it').metadata)).toBe(chosen);
  }
});

test("IPython's format 3 is read, with its headings and outputs", () => {
  const outputs = [
    { output_type: 'stream', stream: 'stdout', text: ['a\n'] },
    { output_type: 'pyout', text: ['2'], html: ['<b>2</b>'] },
    { output_type: 'pyerr', ename: 'KeyError', evalue: '3', traceback: [] },
  ];
  const cells = [
    { cell_type: 'heading', level: 2, source: ['Lab ', '1'] },
    { cell_type: 'code', input: ['1 + 1'], prompt_number: 4, outputs },
  ];
  const notebook = fromIpynb(JSON.stringify({ nbformat: 3, worksheets: [{ cells }] }), 'it');
  expect(contentOf(notebook)).toEqual(['Python', 'markdown: ## Lab 1', 'code: 1 + 1']);
  expect(notebook.cells[1].outputs.map((output) => viewOf(output).text)).toEqual([
    'a\n',
    '<b>2</b>',
    'KeyError: 3',
  ]);
});

test("Databricks' three exports give the same cells", async () => {
  const commands = ['%md\n# Sales\n\nBy town', 'x = 1', '%sql SELECT 1', '%fs ls /'];
  const source = commands.map((each) => (each[0] === '%' ? each.replace(/^/gm, '# MAGIC ') : each));
  const script = `# Databricks notebook source\n${source.join('\n\n# COMMAND ----------\n\n')}\n`;
  const entry = {
    language: 'python',
    commands: commands.map((command, position) => ({ command, position })).toReversed(),
  };
  const archive = zipSync({ 'course/Sales.python': strToU8(JSON.stringify(entry)) });
  const [{ title, notebook }] = await notebooksIn(new File([archive], 'course.dbc'));
  expect(title).toBe('Sales');
  for (const each of [
    notebook,
    readNotebook(script.replaceAll('\n', '\r\n'), 'a.py'),
    ipynb({ [DATABRICKS]: { language: 'python' } }, ...commands),
  ])
    expect(contentOf(each)).toEqual([
      'Python',
      'markdown: # Sales\n\nBy town',
      'code: x = 1',
      'sql: SELECT 1',
      'code: %fs ls /',
    ]);
  await expectError(() => notebooksIn(new File(['no'], 'a.dbc')), 'MALFORMED_FILE', /a\.dbc/);
});

test('a Databricks notebook in SQL keeps its Python cells, also once it is stored', () => {
  const notebook = ipynb({ [DATABRICKS]: { language: 'sql' } }, 'SELECT 1', '%python\nx = 1');
  for (const each of [notebook, fromIpynb(toIpynb(notebook), 'it')])
    expect(contentOf(each)).toEqual(['Python', 'sql: SELECT 1', 'code: x = 1']);
});

test.each([
  ['import os\n\n# %%time\nx = 1\n', ['code: import os\n\n# %%time\nx = 1']],
  [
    'a\n# %% Two\nb\n#%%\n\n# %% [markdown]\n# # C\n# d',
    ['code: a', 'code: b', 'markdown: # C\nd'],
  ],
  ['# In[1]:\n\n\na\n\n# In[ ]:\n\nb\n', ['code: a', 'code: b']],
])('the program %j is cut into cells', (text, cells) =>
  expect(contentOf(readNotebook(text, 'a.py'))).toEqual(['Python', ...cells]),
);

test('Markdown is in Python if it has py blocks and no ts block', () => {
  const python = '```py\nx\n```\n```sql\ny\n```\n';
  expect(contentOf(fromMarkdown(python))).toEqual(['Python', 'code: x', 'sql: y']);
  expect(contentOf(fromMarkdown(`${python}\`\`\`ts\nz\n\`\`\``))).toEqual([
    'TypeScript',
    'markdown: ```py\nx\n```',
    'sql: y',
    'code: z',
  ]);
});

test('a module is told by its import', () => {
  const notebook = ipynb({}, 'import os, prices as p\nfrom tools.text import clean\nrates = 1');
  const names = ['prices.py', 'text.py', 'rates.py', 'price.py'];
  expect(names.filter((name) => importsFile(notebook, name))).toEqual(['prices.py', 'text.py']);
});

test.each([
  [[['code', 'print(1)  # spark.range(1)\nprint("sc.stop()")']], []],
  [[['code', 'sc = SparkContext()\nsc.range(1)']], []],
  [[['code', 'print(f"{spark.version}")']], ['getOrCreate']],
  [[['code', 'display(sqlContext.range(1))']], ['getOrCreate', 'SQLContext', 'def display']],
  [[['code', 'from IPython.display import HTML, display\ndisplay(1)']], []],
  [[['sql', 'SELECT 1']], ['magic']],
  [[['shell', 'hdfs dfs -ls']], ['FsShell']],
])('an export of %j sets up %j, and is imported without that', (given, wanted) => {
  const cells = given.map(([kind, source]) => newCell(kind, source));
  const text = forJupyter({ cells, metadata: inLanguage('Python') });
  const added = JSON.parse(text).cells.slice(0, -cells.length);
  const setUp = added.flatMap(({ source }) => source).join('');
  const parts = setUp.match(/getOrCreate(?=\(\)\n)|(?<== )SQLContext|def display|magic|FsShell/g);
  expect(parts ?? []).toEqual(wanted);
  expect(fromIpynb(text, 'it').cells).toMatchObject(cells);
});

test('a traceback is shown before its message, without colour codes', () => {
  const traceback = ['\x1b[31mTraceback\x1b[0m\n  line 1', 'errors.Bad: no\nat all', 'A note'];
  expect(viewOf({ output_type: 'error', ename: 'Bad', evalue: 'no', traceback })).toEqual({
    kind: 'error',
    frames: 'Traceback\n  line 1',
    text: 'Bad: no\nat all\nA note',
  });
});
