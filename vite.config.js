import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/vite/assemblyscript.js';
import { inlineScript } from './scripts/vite/inline-script.js';

export default defineConfig({
  base: './',
  plugins: [assemblyScript(), inlineScript(), svelte()],
  build: {
    outDir: 'dist/app',
    target: 'es2022',
    chunkSizeWarningLimit: 800,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
});
