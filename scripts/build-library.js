// Writes the library and its types to dist/lib.
import { execFileSync } from 'node:child_process';
import { build } from 'vite';
import { rollUpTypes } from './api-report.js';
import { assemblyScript } from './vite/assemblyscript.js';
import { inlineScript } from './vite/inline-script.js';
import { sizeBudget } from './vite/size-budget.js';

function buildEntries(entry, plugins, options) {
  return build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [...plugins, assemblyScript(), inlineScript()],
    build: {
      outDir: 'dist/lib',
      target: 'es2022',
      rolldownOptions: { checks: { pluginTimings: false }, output: { minify: true } },
      lib: { entry, formats: ['es'] },
      ...options,
    },
  });
}

const core = sizeBudget({
  what: "The library's core, with its workers' script,",
  kilobytes: 800,
  isFetched: ({ fileName, facadeModuleId }) =>
    fileName === 'percik.js' || facadeModuleId?.endsWith('workers/main.ts?script'),
});

// Together, so that they share their classes.
await buildEntries({ percik: 'src/index.ts', python: 'src/python.ts' }, [core], {
  license: { fileName: 'licenses.md' },
});
await buildEntries({ score: 'src/score.ts' }, [], { emptyOutDir: false });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
  stdio: 'inherit',
});
await rollUpTypes({ percik: 'index', python: 'python', score: 'score' });
