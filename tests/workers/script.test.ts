import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { bundleWorkerScripts } from '../../scripts/vite/worker-scripts.js';

// Code crosses to a worker by name. Tests in one thread cannot see a name that only the page loads.
test("the workers' scripts hold every module that registers something", async () => {
  const scripts = [...(await bundleWorkerScripts()).values()];
  const held = scripts.flatMap(({ moduleIds }) => moduleIds).map((id) => resolve(id));
  const registering = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => resolve('src', file))
    .filter((file) =>
      /^(export )?(const \w+ =\s+)?(register|define\w*|formats\.add|encoders\.add)[<(]/m.test(
        readFileSync(file, 'utf8'),
      ),
    );
  expect(registering.length).toBeGreaterThan(30);
  expect(registering.filter((file) => !held.includes(file))).toEqual([]);
});
