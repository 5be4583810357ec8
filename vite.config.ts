import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/vite/assemblyscript.js';
import { bundledFiles } from './scripts/vite/bundled.js';
import { inlineScript } from './scripts/vite/inline-script.js';
import { jobSteps } from './scripts/vite/job-steps.js';
import { pythonFiles } from './scripts/vite/python-files.js';

// What development, the tests and every form of the site share. scripts/build-site.js adds the rest.
export default defineConfig({
  base: './',
  plugins: [assemblyScript(), pythonFiles(), inlineScript(), bundledFiles(), jobSteps(), svelte()],
  build: {
    outDir: 'dist/app',
    target: 'es2022',
    reportCompressedSize: false,
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
});
