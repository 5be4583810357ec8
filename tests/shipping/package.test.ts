import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { publint } from 'publint';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { expectJobRunsAt, expectWorksInVite, installInto, JOB, run } from './consumer.ts';
import { newFolder, newPage, staticHost } from '../e2e/static-host.ts';

const PYTHON_JOB = `import { Percik } from 'percik';
import { startPython } from 'percik/python';
window.printed = Percik.start({ executors: 1 })
  .then((spark) => startPython(spark, { indexURL: '/pyodide/' }))
  .then((python) => python.run(\`
from pyspark.sql import SparkSession
print(SparkSession.builder.getOrCreate().range(3).count())\`));`;

describe('from a tarball', () => {
  let source;
  let root;

  beforeAll(async () => {
    source = mkdtempSync(join(tmpdir(), 'percik-'));
    root = mkdtempSync(join(tmpdir(), 'percik-'));
    // Without its scripts, so that packing does not build it a second time.
    const { scripts: _, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const path of [...manifest.files, 'README.md', 'LICENSE'])
      cpSync(path, join(source, path), { recursive: true });
    writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
    const tarball = (await run(source, 'npm', 'pack', '--silent')).trim();
    await installInto(root, join(source, tarball));
  }, 120_000);

  afterAll(() => {
    for (const folder of [source, root]) rmSync(folder, { recursive: true, force: true });
  });

  /** Serves a folder that has a `main.js`, with a page and the project's data beside it. */
  async function hostOf(folder, script = '<script type="module" src="/main.js"></script>') {
    cpSync(join(root, 'public'), folder, { recursive: true });
    return (await staticHost({ folder, files: { 'index.html': script } })).url;
  }

  test('its manifest is sound', async () => {
    const { messages } = await publint({ pkgDir: source, level: 'warning', pack: 'npm' });
    expect(messages).toEqual([]);
  });

  test('it works with no bundler', async () => {
    const folder = newFolder();
    cpSync(join(root, 'node_modules/percik/dist/lib'), folder, { recursive: true });
    writeFileSync(join(folder, 'main.js'), JOB.replace("'percik'", "'./percik.js'"));
    await expectJobRunsAt(await hostOf(folder));
  });

  test("it works in Vite's build and development server", async () => {
    await expectWorksInVite(root);
    const server = await createServer({
      root,
      configFile: false,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await expectJobRunsAt((await server.listen()).resolvedUrls.local[0]);
  });

  test.each([
    ['as one script', {}],
    [
      'minified and split, with keepNames',
      { minify: true, keepNames: true, splitting: true, format: 'esm' },
    ],
  ])('it works in esbuild at ES2020, %s', async (_, options) => {
    const outdir = newFolder();
    await esbuild.build({
      entryPoints: [join(root, 'main.js')],
      bundle: true,
      target: 'es2020',
      outdir,
      ...options,
    });
    await expectJobRunsAt(await hostOf(outdir));
  });

  test('it works in webpack', async () => {
    const path = newFolder();
    const stats = await promisify(webpack)({
      mode: 'production',
      context: root,
      entry: './main.js',
      output: { path },
      performance: false,
      // Its minifier takes many times as long as all the rest, and esbuild's is tried above.
      optimization: { minimize: false },
    });
    expect(stats.toJson('errors-warnings')).toMatchObject({ errors: [], warnings: [] });
    await expectJobRunsAt(await hostOf(path, '<script src="/main.js"></script>'));
  });

  test('under keepNames, a function may have functions inside it', async () => {
    const outdir = newFolder();
    const contents = `import { Percik } from 'percik';
    window.result = Percik.start().then((spark) => spark.sparkContext.parallelize([3]).map((x) => {
      const square = (y) => y * y;
      return square(x);
    }).collect());`;
    await esbuild.build({
      stdin: { contents, resolveDir: root },
      bundle: true,
      keepNames: true,
      outfile: join(outdir, 'main.js'),
    });
    const page = await newPage();
    await page.goto(await hostOf(outdir));
    expect(await page.evaluate(() => window.result)).toEqual([9]);
  });

  test("percik/python works in Vite's build", async () => {
    const project = join(root, 'with-python');
    cpSync('node_modules/pyodide', join(project, 'public/pyodide'), { recursive: true });
    writeFileSync(join(project, 'index.html'), `<script type="module">${PYTHON_JOB}</script>`);
    await build({ root: project, configFile: false, logLevel: 'silent' });
    const page = await newPage();
    await page.goto((await staticHost({ folder: join(project, 'dist') })).url);
    await page.waitForFunction(() => window.printed);
    expect(await page.evaluate(() => window.printed)).toBe('3\n');
  });

  test('in Node, it says that it needs a browser', async () => {
    const inNode =
      "import { Percik } from 'percik'; import 'percik/score'; import 'percik/python'; await Percik.start().catch((error) => console.log(error.code, error.message));";
    expect(await run(root, process.execPath, '--input-type=module', '-e', inNode)).toMatch(
      /^UNSUPPORTED_ENVIRONMENT Percik\.start needs a browser/,
    );
  });

  test('its types check a program', async () => {
    writeFileSync(
      join(root, 'typed.ts'),
      `${JOB}\n// @ts-expect-error\nnew ml.KMeans({ k: 'three' });\n`,
    );
    const options = [
      '--noEmit',
      '--strict',
      '--target',
      'es2023',
      '--module',
      'nodenext',
      '--skipLibCheck',
    ];
    expect(
      await run(
        root,
        process.execPath,
        resolve('node_modules/typescript/bin/tsc'),
        ...options,
        'typed.ts',
      ),
    ).toBe('');
  });
});
