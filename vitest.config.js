import { availableParallelism } from 'node:os';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig, mergeConfig } from 'vitest/config';
import { launchOptions } from './scripts/browser.js';
import viteConfig from './vite.config.ts';

const BROWSER_TESTS = 'tests/**/*.browser.test.ts';
const END_TO_END_TESTS = 'tests/e2e/**/*.test.ts';

export default mergeConfig(
  viteConfig,
  defineConfig({
    // Found late, a dependency makes Vite reload the page in mid-test.
    optimizeDeps: { entries: ['index.html', BROWSER_TESTS] },
    test: {
      testTimeout: 60_000,
      hookTimeout: 60_000,
      maxWorkers: Math.max(2, availableParallelism() >> 1),
      projects: [
        {
          extends: true,
          test: {
            name: 'node',
            // Loading the engine takes longer than most files' tests, and each has a cluster of its own.
            isolate: false,
            include: ['tests/**/*.test.ts'],
            exclude: [BROWSER_TESTS, END_TO_END_TESTS, 'tests/{parity,shipping}/**'],
          },
        },
        {
          extends: true,
          test: {
            name: 'browser',
            include: [BROWSER_TESTS],
            sequence: { groupOrder: 1 },
            browser: {
              enabled: true,
              headless: true,
              screenshotFailures: false,
              api: { host: '127.0.0.1' },
              provider: playwright({ launchOptions: launchOptions() }),
              instances: [{ browser: 'chromium' }],
            },
          },
        },
        {
          extends: true,
          test: {
            name: 'e2e',
            include: [END_TO_END_TESTS],
            sequence: { groupOrder: 2 },
            maxWorkers: 2,
            // Each test has a browser of its own, so files may share what they import.
            isolate: false,
            testTimeout: 120_000,
            // A busy machine can starve a browser. A test that needed its second try is marked in the report.
            retry: 1,
          },
        },
      ],
    },
  }),
);
