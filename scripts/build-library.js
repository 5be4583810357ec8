// Writes the library and its types to dist/lib.
import { execFileSync } from 'node:child_process';
import { build } from 'vite';
import { rollUpTypes } from './api-report.js';
import { assemblyScript } from './vite/assemblyscript.js';
import { inlineScript } from './vite/inline-script.js';
import { sizeBudget } from './vite/size-budget.js';

function buildEntry(name, entry, plugins, options) {
  return build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [...plugins, assemblyScript(), inlineScript()],
    build: {
      outDir: 'dist/lib',
      target: 'es2022',
      rolldownOptions: { checks: { pluginTimings: false }, output: { minify: true } },
      lib: { entry: { [name]: entry }, formats: ['es'] },
      ...options,
    },
  });
}

const core = sizeBudget({
  what: "The library's core, with its workers' script,",
  kilobytes: 800,
  isFetched: ({ isEntry, facadeModuleId }) =>
    isEntry || facadeModuleId?.endsWith('workers/main.ts?script'),
});

await buildEntry('percik', 'src/index.ts', [core], {
  license: { fileName: 'licenses.md' },
});
await buildEntry('score', 'src/score.ts', [], { emptyOutDir: false });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
  stdio: 'inherit',
});
await rollUpTypes({ percik: 'index', score: 'score' });
