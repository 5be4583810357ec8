import { defineConfig } from 'vitest/config';

const SEVEN_MINUTES = 420_000;

export default defineConfig({
  test: { include: ['tests/install/*.test.ts'], testTimeout: SEVEN_MINUTES },
});
