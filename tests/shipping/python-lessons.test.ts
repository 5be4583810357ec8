import { expect, test } from 'vitest';
import { openApp, openLesson } from '../e2e/app.ts';
import { newPage, staticHost } from '../e2e/static-host.ts';
import { fixture, runAll } from '../e2e/support/colab-notebook.ts';

/** What each lesson says that its cells show, and what they show after each change of "Try it". */
const LESSONS = {
  'Blocks and replication': [
    /Found 1 items.*Still whole: True.*Before healing: Health\(.*corrupt=1.*After: Health\(under_replicated=0, corrupt=0.*9\.9 M +29\.8 M/s,
  ],
  'Word count and laziness': [
    /Jobs started: 0.*\+-.*First count: \d+ words, [1-9].*Second count: \d+ words, 0 bytes read.*The commonest words/s,
    /\[\('\w+ \w+', \d+\)/,
  ],
  'Shuffles and joins': [/Optimized .*Plan ==.*Join.*Filter.*BroadcastHashJoin/s],
  'Losing an executor': [
    /Partitions lost: [1-8]\s+The same total: True.*The same total: True.*\tlost.*never work.*Tries: 4/s,
  ],
  'An ML pipeline': [
    /The model: 0\.\d+.*ROC curve: 0\.[78].*What the forest relies on/s,
    /PaymentMethodIndex/,
    /^The coefficients$/m,
  ],
};

async function replaceInCell(page, before, after) {
  const editor = page.getByRole('textbox', { name: 'Code cell' }).filter({ hasText: before });
  await editor.click();
  const lines = await editor.locator('.cm-line').allTextContents();
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(lines.join('\n').replace(before, after));
}

test.each(Object.entries(LESSONS))('"%s" runs in Python', async (title, [claims, ...changed]) => {
  const page = await openApp('#/notebook');
  await openLesson(page, title, 'Python');
  const text = await runAll(page);
  expect(text).toMatch(claims);
  const changes = [...text.matchAll(/replace (.+?) with (.+?)(?:, and run it)?\.$/gm)];
  expect(changes).toHaveLength(changed.length);
  for (const [i, [, before, after]] of changes.entries()) {
    await replaceInCell(page, before, after);
    await runAll(page);
    await expect.poll(() => page.locator('.cell').allInnerTexts().then(String)).toMatch(changed[i]);
  }
});

test("a widget runs a course page's Python program on its data", async () => {
  const site = await staticHost({ folder: 'dist/app' });
  const course = await staticHost({
    files: {
      'index.html': `<!doctype html><script defer src="${site.url}widget/percik-lab.js"></script>
        <percik-lab src="week-1.py" data="orders.csv" executors="1"></percik-lab>`,
      'week-1.py':
        "lines = sc.textFile('orders.csv')\n# %%\nprint(lines.map(len).sum(), 'letters')",
      'orders.csv': fixture('orders.csv').text,
    },
  });
  const page = await newPage();
  await page.goto(course.url);
  await page.getByRole('button', { name: 'Run all' }).click();
  const letters = fixture('orders.csv').text.replaceAll('\n', '').length;
  await page.getByText(`${letters} letters`).waitFor({ timeout: 90_000 });
});
