// A project that uses the package, outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'vite';
import { expect } from 'vitest';
import { newPage, staticHost } from '../e2e/static-host.ts';

const INVOICES = ['invoices.parquet', 'invoices.feather', 'invoices.xlsx'];
export const JOB = readFileSync('tests/shipping/package-job.js', 'utf8');

export async function run(cwd, command, ...args) {
  const env = { ...process.env, NODE_ENV: '' };
  return (await promisify(execFile)(command, args, { cwd, env, shell: command === 'npm' })).stdout;
}

/** Makes a project in `root`, with Percik installed from `source`. */
export async function installInto(root, source) {
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }');
  await run(root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  mkdirSync(join(root, 'public'));
  cpSync('public/datasets/synthetic_customers.csv', join(root, 'public/customers.csv'));
  for (const name of INVOICES)
    cpSync(join('tests/engine/formats/fixtures', name), join(root, 'public', name));
  writeFileSync(join(root, 'main.js'), JOB);
  writeFileSync(join(root, 'index.html'), '<script type="module" src="/main.js"></script>');
}

export async function expectJobRunsAt(url) {
  const page = await newPage();
  await page.goto(url);
  await page.waitForFunction(() => document.title !== '', null, { timeout: 60_000 });
  const { auc, ...others } = JSON.parse(await page.title());
  expect(others).toEqual({
    invoices: [120, 120, 120],
    halves: [0, 0.5, 1, 1.5],
    squares: [1, 4, 9],
  });
  expect(auc).toBeGreaterThan(0.65);
}

export async function expectWorksInVite(root) {
  await build({ root, configFile: false, logLevel: 'silent' });
  await expectJobRunsAt((await staticHost({ folder: join(root, 'dist') })).url);
}
