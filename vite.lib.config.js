import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/vite/assemblyscript.js';
import { inlineScript } from './scripts/vite/inline-script.js';

export default defineConfig({
  publicDir: false,
  plugins: [assemblyScript(), inlineScript()],
  build: {
    outDir: 'dist/lib',
    target: 'es2022',
    rolldownOptions: { checks: { pluginTimings: false } },
    lib: { entry: { percik: 'src/index.ts', score: 'src/score.ts' }, formats: ['es'] },
  },
});
