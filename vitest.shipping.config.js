import { defineConfig } from 'vitest/config';

const SEVEN_MINUTES = 420_000;

// These tests install or build Percik anew, or run all of it offline, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ['tests/shipping/*.test.ts'],
    testTimeout: SEVEN_MINUTES,
    hookTimeout: SEVEN_MINUTES,
    maxWorkers: 2,
  },
});
