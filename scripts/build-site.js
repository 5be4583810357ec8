// Writes the site, with the single files and the widget inside it, to dist/app or to the folder given.
import { appendFileSync } from 'node:fs';
import { build, loadConfigFromFile, mergeConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { classicFallback } from './vite/fallback.js';
import { classicApp, singleFile, widget } from './vite/one-script.js';
import { PYTHON_LICENCES } from './vite/python-files.js';
import { keepPythonOffline } from './vite/python-offline.js';
import { sharedEngine } from './vite/shared-engine.js';
import { sizeBudget } from './vite/size-budget.js';

// Node cannot import TypeScript by itself.
const { config } = await loadConfigFromFile({ command: 'build', mode: 'production' });
const [outDir = config.build.outDir] = process.argv.slice(2);

const offline = VitePWA({
  injectRegister: false,
  manifest: {
    name: 'Percik',
    short_name: 'Percik',
    theme_color: '#ffffff',
    background_color: '#f7f7f5',
    icons: [192, 512].map((size) => ({
      src: `icon-${size}.png`,
      sizes: `${size}x${size}`,
      type: 'image/png',
    })),
  },
  workbox: {
    globPatterns: ['**/*'],
    globIgnores: [
      '{licenses,datasets/README}.md',
      'manifest.webmanifest',
      'icon-*.png',
      'python/**',
    ],
    maximumFileSizeToCacheInBytes: 2 ** 31,
    inlineWorkboxRuntime: true,
    clientsClaim: true,
    navigateFallback: null,
    // Nothing here reads a query, but course pages and chat apps add one to a link.
    ignoreURLParametersMatching: [/./],
  },
});

const firstResult = sizeBudget({
  what: 'A first visit, up to its first result,',
  kilobytes: 600,
  isFetched: ({ isEntry, name, fileName }) =>
    isEntry || name === 'plot' || ['index.html', 'fallback.js'].includes(fileName),
  alsoFetched: [
    'public/datasets/synthetic_customers.csv',
    'public/icon.svg',
    'public/icon-192.png',
  ],
});

function buildForm(mode, folder, plugins, options = {}) {
  const own = { mode, configFile: false, logLevel: 'warn', build: { outDir: folder, ...options } };
  return build({ ...mergeConfig(config, own), plugins: [...plugins, ...config.plugins] });
}

await buildForm('production', outDir, [sharedEngine(), classicFallback(), firstResult, offline], {
  emptyOutDir: true,
  license: { fileName: 'licenses.md' },
});
keepPythonOffline(outDir);
appendFileSync(`${outDir}/licenses.md`, `\n${PYTHON_LICENCES}`);
await buildForm('single-file', outDir, [singleFile()]);
await buildForm('widget', `${outDir}/widget`, widget());
await buildForm('widget', `${outDir}/widget`, [classicApp()]);
