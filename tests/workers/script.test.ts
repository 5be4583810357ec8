import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { assemblyScript } from '../../scripts/vite/assemblyscript.js';

// Code crosses to a worker by name. Tests in one thread cannot see a name that only the page loads.
test("the workers' script holds every module that registers something", async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [assemblyScript()],
    build: {
      write: false,
      minify: false,
      lib: { entry: 'src/workers/main.ts', formats: ['iife'], name: 'percik' },
    },
  });
  const registering = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => resolve('src', file))
    .filter((file) =>
      /^(export )?(const \w+ =\s+)?(register|define\w*|formats\.add|encoders\.add)[<(]/m.test(
        readFileSync(file, 'utf8'),
      ),
    );
  expect(registering.length).toBeGreaterThan(30);
  expect(
    registering.filter((file) => !output[0].moduleIds.map((id) => resolve(id)).includes(file)),
  ).toEqual([]);
});
