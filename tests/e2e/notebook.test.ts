import { expect, test } from 'vitest';
import {
  chooseFile,
  downloaded,
  expectAccessible,
  newTypeScriptNotebook,
  openApp,
  openLesson,
} from './app.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const cell = (page, number) => page.getByRole('group', { name: `Cell ${number}`, exact: true });
const idle = (page) => button(page, 'Run all').waitFor({ timeout: 60_000 });
const saved = (page) => page.getByText('Saved', { exact: true }).waitFor();

/** Types into the last cell, which has the keyboard, and runs it. */
async function enter(page, source) {
  await page.locator('.cm-focused').waitFor();
  await page.keyboard.insertText(source);
  await page.keyboard.press('Shift+Enter');
}

async function newNotebook() {
  const page = await openApp('#/notebook');
  await newTypeScriptNotebook(page);
  return page;
}

/** Those that leave the notebook. The fourth lesson's is the first test of the Cluster page. */
const EXERCISES = {
  async 'Blocks and replication'(page) {
    await page.getByRole('link', { name: 'map of blocks' }).click();
    await button(page, 'block 0 of /lessons/large.txt on node-1').click();
    await button(page, 'Corrupt this copy').click();
    await page.getByText('does not know yet').waitFor();
    await button(page, 'Check every replica').click();
    await page.getByText('Found 1 block with a damaged copy').waitFor();
  },
  async 'Shuffles and joins'(page) {
    await page.getByRole('link', { name: 'Cluster page' }).click();
    const job = page.getByRole('region', { name: 'Job' });
    expect(await job.innerText()).toMatch(/Shuffled.*Logical plan.*region.*Join/s);
  },
};

test('every cell of every lesson runs, and says what the lesson claims', async () => {
  const page = await openApp('#/notebook');
  const lessons = {
    'Blocks and replication':
      /Found 1 items.*Still whole: true.*Before healing: \{.*corrupt: 1.*After: \{ healthy: true.*9\.9 M +29\.8 M/s,
    'Word count and laziness':
      /Jobs started: 0.*First count: \d+ words, [1-9].*Second count: \d+ words, 0 bytes read.*The commonest words/s,
    'Shuffles and joins': /Optimized Plan ==.*Join.*Filter.*BroadcastHashJoin/s,
    'Losing an executor':
      /[0-7] of 8 partitions are left\.\s+The same total: true.*The same total: true.*\tlost.*never work.*Tries: 4/s,
    'An ML pipeline': /The model: 0\.\d+.*ROC curve: 0\.[78]/s,
  };
  for (const [title, claims] of Object.entries(lessons)) {
    await openLesson(page, title);
    await button(page, 'Run all').click();
    await idle(page);
    const text = await page.getByRole('region', { name: 'Notebook' }).innerText();
    expect([await page.getByRole('alert').allInnerTexts(), text.includes('[ ]')]).toEqual([
      [],
      false,
    ]);
    expect(text).toMatch(claims);
    if (!(title in EXERCISES)) continue;
    await EXERCISES[title](page);
    await page.goBack();
  }
  await page.getByRole('img', { name: 'What the forest relies on' }).waitFor();
  await expectAccessible(page);
  await button(page, 'Reset').click();
  await button(page, 'Discard your changes?').click();
  await page.getByText('The model: 0').waitFor({ state: 'detached' });
  await page.getByRole('link', { name: 'Cluster', exact: true }).click();
  await page
    .getByRole('button', { name: /· pipeline/ })
    .first()
    .waitFor();
});

test("Jupyter's keys and completion work, and a notebook saves itself but never runs on opening", async () => {
  const page = await newNotebook();
  await enter(
    page,
    "const df = spark.createDataFrame([{ Revenue: 21 }]); await spark.fs.put(new Blob([]), '/once')",
  );
  await idle(page);
  await page.locator('.cm-focused').waitFor();
  for (const [typed, offered] of [
    ['df.sele', 'select'],
    ["('Rev", 'Revenue'],
  ]) {
    await page.keyboard.type(typed, { delay: 30 });
    await page.getByRole('option', { name: offered, exact: true }).click();
  }
  await page.keyboard.press('Control+Enter');
  await cell(page, 2).getByRole('cell', { name: '21' }).waitFor();
  for (const key of ['b', 'b', 'd', 'd', 'm', 'Enter'])
    await page.keyboard.press(key, { delay: 30 });
  await enter(page, '## A heading');
  await cell(page, 3).getByRole('heading', { name: 'A heading' }).waitFor();
  // The field gets the keyboard before the new cell's editor is there, and keeps it.
  await page.getByLabel('Name').evaluate((field) => {
    [...document.querySelectorAll('button')]
      .find((each) => each.innerText === 'Add a cell')
      .click();
    field.focus();
    field.select();
  });
  await cell(page, 5).getByRole('textbox').waitFor();
  await page.keyboard.type('Mine');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Mine' }).waitFor();
  await saved(page);

  await page.reload();
  await cell(page, 2).getByRole('cell', { name: '21' }).waitFor();
  const { cells } = JSON.parse(await downloaded(page, 'Export'));
  expect(
    cells.map(({ cell_type, execution_count, outputs }) => [
      cell_type,
      execution_count,
      outputs?.length,
    ]),
  ).toEqual([
    ['code', 1, 0],
    ['code', 2, 1],
    ['markdown', undefined, undefined],
    ['code', null, 0],
    ['code', null, 0],
  ]);
  await page.getByRole('link', { name: 'Cluster', exact: true }).click();
  await page.getByText('No job has run in this tab yet').waitFor();
});

test('Stop keeps the variables if it can, and says so when it cannot', async () => {
  const page = await newNotebook();
  await enter(page, 'const kept = 6 * 7');
  await idle(page);
  for (const [number, source, message] of [
    [
      2,
      "print('begun'); await sc.parallelize([1]).map(() => { for (;;); }).collect()",
      /stopped before it finished/,
    ],
    [3, 'print(`begun ${kept}`); for (;;);', /begun 42.*would not stop.*variables are lost/s],
  ]) {
    await enter(page, source);
    await cell(page, number).locator('pre.text').waitFor();
    await button(page, 'Stop').click();
    await cell(page, number).getByRole('alert').waitFor();
    expect(await cell(page, number).innerText()).toMatch(message);
    await cell(page, number + 1)
      .getByRole('textbox')
      .click();
  }
  await enter(page, '`${typeof kept} ${await spark.range(3).count()}`');
  await cell(page, 4).getByText('undefined 3').waitFor();
});

test('an imported notebook cannot run code or fetch anything', async () => {
  const page = await openApp('#/notebook');
  const markup = `<b>Bold</b><img src="./probe.png" onerror="window.ran=1"><script>window.ran=1</script><style>*{display:none}</style><a href="javascript:window.ran=1">link</a><form><input></form><iframe src="./probe.html"></iframe>`;
  const cells = [
    { cell_type: 'markdown', source: `${markup}\n\n![a picture](./probe.png)` },
    {
      cell_type: 'code',
      source: 'import os',
      outputs: [{ data: { 'text/html': markup } }, { output_type: 'stream', text: markup }],
    },
  ];
  const probes = [];
  page.on('request', (request) => request.url().includes('probe') && probes.push(request.url()));
  await chooseFile(
    page,
    button(page, 'Import'),
    'theirs.ipynb',
    JSON.stringify({ nbformat: 4, cells, metadata: { language_info: { name: 'scala' } } }),
  );
  await page.getByText('This notebook is in scala').waitFor();
  const notebook = page.getByRole('region', { name: 'Notebook' });
  expect(await notebook.locator('b').allInnerTexts()).toEqual(['Bold', 'Bold']);
  expect(
    await notebook.locator('script, style, iframe, form, [onerror], [src], [href]').count(),
  ).toBe(0);
  expect([await page.evaluate(() => window.ran), probes]).toEqual([undefined, []]);
  await chooseFile(page, button(page, 'Import'), 'broken.ipynb', '{');
  await page.getByRole('alert').getByText('broken.ipynb is not JSON').waitFor();
});

test('two tabs that edit one notebook both keep their work', async () => {
  const first = await newNotebook();
  const second = await first.context().newPage();
  await second.goto(first.url());
  await second.getByRole('textbox', { name: 'Code cell' }).fill('second');
  await second.getByText('Saving…').waitFor();
  await saved(second);
  await first.getByRole('textbox', { name: 'Code cell' }).fill('first');
  await first.getByText('Both are kept').waitFor();
  await first.getByRole('link', { name: 'Untitled (2)' }).waitFor();
  await first.keyboard.type(' still');
  await first.getByText('Saving…').waitFor();
  await saved(first);
  await first.reload();
  await cell(first, 1).getByText('first still').waitFor();
  const name = first.getByLabel('Name');
  expect(await name.inputValue()).toBe('Untitled (2)');
  await name.fill('Untitled');
  await first.keyboard.press('Enter');
  await first.getByRole('alert').getByText('Another notebook is called "Untitled"').waitFor();
  expect(await name.inputValue()).toBe('Untitled (2)');
  await second.reload();
  await cell(second, 1).getByText('second').waitFor();
});

test("a job's steps open as a notebook that runs", async () => {
  const page = await openApp('#/jobs/naive-bayes');
  await button(page, 'Open as a TypeScript notebook').click();
  await button(page, 'Run all').click();
  await idle(page);
  expect(await page.locator('pre.text').last().innerText()).toMatch(/^(0\.9\d*|1)$/);
});

test('no double click, and no held or twice-pressed Enter, deletes a notebook or a second cell', async () => {
  const page = await newNotebook();
  await button(page, 'Add a cell').dblclick();
  await cell(page, 3).waitFor();
  await button(page, 'Delete cell').dblclick();
  expect(await page.getByRole('group', { name: /^Cell \d/ }).count()).toBe(2);

  const { keyboard } = page;
  const question = button(page, 'Delete this notebook?');
  async function hold() {
    await keyboard.down('Enter');
    await page.waitForTimeout(600);
    await keyboard.down('Enter');
    await keyboard.up('Enter');
  }
  for (const press of [
    hold,
    () => keyboard.press('Enter').then(() => keyboard.press('Enter')),
    () => button(page, 'Delete').dblclick(),
  ]) {
    await button(page, 'Delete').focus();
    await press();
    expect(await question.count()).toBe(1);
    await keyboard.press('Escape');
  }
  await button(page, 'Delete').click();
  await question.click();
  await page.getByRole('link', { name: 'Untitled' }).waitFor({ state: 'detached' });
});

test("a table's CSV is whole while the kernel has it, and a reload asks before it ends a cell", async () => {
  const page = await newNotebook();
  const csvRows = async () => (await downloaded(page, /as CSV/)).trimEnd().split('\n').length - 1;
  await enter(page, 'print([{ v: ml.Vectors.dense([1]), fs: spark.fs }]); spark.range(120)');
  await page.getByText('The CSV holds every row.').waitFor();
  await page.getByText('[ { v: [1.0], fs: [Files] } ]').waitFor();
  expect(await csvRows()).toBe(120);
  await button(page, 'Restart').click();
  await page.getByText('The CSV holds only these').waitFor();
  expect(await csvRows()).toBe(50);

  await cell(page, 2).getByRole('textbox').fill('await sleep(60_000)');
  await button(page, 'Run all').dblclick();
  await page.getByText('The CSV holds every row.').waitFor();
  await saved(page);
  const asked = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  await (await asked).dismiss();
  await page.keyboard.press('Enter');
  await cell(page, 2).getByText('stopped').waitFor();
  expect(await page.locator(':focus').innerText()).toBe('Run all');
});
