import { defineConfig } from 'vitest/config';

const SEVEN_MINUTES = 420_000;

// These tests try each form of Percik and the other browsers, and `npm test` has no time for them.
export default defineConfig({
  test: {
    include: ['tests/shipping/**/*.test.ts'],
    testTimeout: SEVEN_MINUTES,
    hookTimeout: SEVEN_MINUTES,
    maxWorkers: 2,
    isolate: false,
    // A busy machine can starve a browser. A test that needed its second try is marked in the report.
    retry: 1,
  },
});
