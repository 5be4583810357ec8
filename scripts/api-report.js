import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { markTypesOnly, spellOutFunctions } from './public-types.js';

/**
 * Joins each entry's types into one file, and writes a report of its API to dist/api.
 * A test compares that with the report in docs/api.
 */
export async function rollUpTypes(entries) {
  spellOutFunctions('dist/types');
  mkdirSync('dist/api', { recursive: true });
  for (const [name, source] of Object.entries(entries)) {
    const entry = resolve(`dist/types/${source}.d.ts`);
    const compilerOptions = {
      target: 'ES2023',
      module: 'ESNext',
      moduleResolution: 'bundler',
      types: [],
      skipLibCheck: true,
    };
    const config = ExtractorConfig.prepare({
      packageJsonFullPath: resolve('package.json'),
      configObject: {
        projectFolder: resolve('.'),
        mainEntryPointFilePath: entry,
        newlineKind: 'lf',
        compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
        dtsRollup: { enabled: true, untrimmedFilePath: resolve(`dist/lib/${name}.d.ts`) },
        apiReport: {
          enabled: true,
          includeForgottenExports: true,
          reportFileName: name,
          reportFolder: resolve('dist/api'),
          reportTempFolder: resolve('dist/types'),
        },
      },
    });
    const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
    if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded)
      throw new Error(`The types of ${name} could not be joined.`);
    const values = await import(pathToFileURL(`dist/lib/${name}.js`));
    markTypesOnly(`dist/lib/${name}.d.ts`, values);
  }
}
