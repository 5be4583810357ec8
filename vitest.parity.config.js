import { defineConfig, mergeConfig } from 'vitest/config';
import viteConfig from './vite.config.ts';

const TWENTY_MINUTES = 1_200_000;

export default mergeConfig(
  viteConfig,
  defineConfig({
    test: {
      include: ['tests/parity/*.test.ts'],
      fileParallelism: false,
      testTimeout: TWENTY_MINUTES,
      hookTimeout: TWENTY_MINUTES,
    },
  }),
);
