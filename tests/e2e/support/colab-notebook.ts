// The steps of a student who brings a Colab notebook. They use only the DOM, so any driver can take them.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

const FOLDER = 'tests/fixtures/notebooks';
const PATIENCE = { timeout: 90_000, interval: 100 };

export function fixture(name) {
  return { name, text: readFileSync(`${FOLDER}/${name}`, 'utf8') };
}

/** Waits until a function gives something true in the page. */
function until(page, isSo, argument = undefined) {
  return expect.poll(() => page.evaluate(isSo, argument), PATIENCE).toBeTruthy();
}

/** Drops files, each `{ name, text }`, on the element that a selector finds. */
export async function dropOn(page, selector, files) {
  await until(page, (wanted) => !!document.querySelector(wanted), selector);
  await page.evaluate(
    ([wanted, given]) => {
      const dataTransfer = new DataTransfer();
      for (const { name, text } of given) dataTransfer.items.add(new File([text], name));
      const drop = new Event('drop', { bubbles: true, cancelable: true });
      document.querySelector(wanted).dispatchEvent(Object.assign(drop, { dataTransfer }));
    },
    [selector, files],
  );
}

/** From any page of the app. */
export async function importColabNotebook(page, selector = 'main h1') {
  await dropOn(page, selector, [fixture('colab.ipynb'), fixture('orders.csv')]);
  await until(page, () => document.querySelector('.cell')?.innerText.includes('Week 3'));
}

/** Clicks "Run all", and gives the notebook's text once it has ended without an error. */
export async function runAll(page) {
  await page.evaluate(async () => {
    [...document.querySelectorAll('button')].find((each) => each.innerText === 'Run all').click();
    await new Promise((resolve) => setTimeout(resolve));
  });
  await until(page, () => !document.querySelector('.cell[aria-busy=true]'));
  const { alerts, text } = await page.evaluate(() => ({
    alerts: [...document.querySelectorAll('[role=alert]')].map((each) => each.innerText),
    text: document.querySelector('section[aria-label=Notebook]').innerText,
  }));
  expect(alerts).toEqual([]);
  return text;
}

export function expectColabOutputs(text) {
  expect(text).toContain('orders.csv is not here, so /data/orders.csv is used');
  expect(text).toContain('|-- quantity: integer (nullable = true)');
  expect(text).toContain('|large|    2|\n|small|    3|');
  expect(text).toMatch(/bread\s+17\s+bun\s+27\s+cake\s+1/);
  expect(text).toMatch(/Bogor\s+12\s+Bandung\s+24/);
}

/** Drops the notebook with its CSV on the open app, runs it, and checks what it shows. */
export async function runColabNotebook(page) {
  await importColabNotebook(page);
  expectColabOutputs(await runAll(page));
}
