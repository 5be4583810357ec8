import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { newFolder, newPage, staticHost } from './static-host.ts';

const JOB = readFileSync('tests/e2e/package-job.js', 'utf8');

async function run(cwd, command, ...args) {
  const env = { ...process.env, NODE_ENV: '' };
  return (await promisify(execFile)(command, args, { cwd, env, shell: command === 'npm' })).stdout;
}

/** A project outside the checkout, with Percik installed from `source`. */
async function projectWith(source) {
  const root = newFolder();
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }');
  await run(root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  mkdirSync(join(root, 'public'));
  cpSync('public/datasets/synthetic_customers.csv', join(root, 'public/customers.csv'));
  writeFileSync(join(root, 'main.js'), JOB);
  writeFileSync(join(root, 'index.html'), '<script type="module" src="/main.js"></script>');
  return root;
}

async function expectJobRunsAt(url) {
  const page = await newPage();
  await page.goto(url);
  await page.waitForFunction(() => document.title.startsWith('AUC'));
  expect(Number((await page.title()).slice(4))).toBeGreaterThan(0.65);
}

async function expectWorksInPages(root) {
  await build({ root, configFile: false, logLevel: 'silent' });
  await expectJobRunsAt((await staticHost({ folder: join(root, 'dist') })).url);
  const plain = `<script type="module">${JOB.replace("'percik'", "'/node_modules/percik/dist/lib/percik.js'")}</script>`;
  const files = {
    'index.html': plain,
    'customers.csv': readFileSync(join(root, 'public/customers.csv')),
  };
  await expectJobRunsAt((await staticHost({ folder: root, files })).url);
}

test(
  'from a tarball, it works in Vite, a plain page, Node and TypeScript',
  { timeout: 240_000 },
  async () => {
    // Without its scripts, so that packing does not build it a second time.
    const [source, { scripts: _, ...manifest }] = [
      newFolder(),
      JSON.parse(readFileSync('package.json', 'utf8')),
    ];
    for (const path of [...manifest.files, 'README.md', 'LICENSE'])
      cpSync(path, join(source, path), { recursive: true });
    writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
    const { messages } = await publint({ pkgDir: source, level: 'warning', pack: 'npm' });
    expect(messages).toEqual([]);
    const root = await projectWith(
      join(source, (await run(source, 'npm', 'pack', '--silent')).trim()),
    );
    await expectWorksInPages(root);

    const server = await createServer({
      root,
      configFile: false,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await expectJobRunsAt((await server.listen()).resolvedUrls.local[0]);

    const inNode =
      "import { Percik } from 'percik'; import 'percik/score'; await Percik.start().catch((error) => console.log(error.code, error.message));";
    expect(await run(root, process.execPath, '--input-type=module', '-e', inNode)).toMatch(
      /^UNSUPPORTED_ENVIRONMENT Percik\.start needs a browser/,
    );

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
  },
);

test.skipIf(!existsSync('.git'))(
  'from a git URL, it builds itself and works',
  { timeout: 420_000 },
  async () => {
    const repository = newFolder();
    const paths = (
      await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
    ).split('\0');
    for (const path of paths.filter(existsSync)) cpSync(path, join(repository, path));
    await run(repository, 'git', 'init');
    await run(repository, 'git', 'add', '.');
    await run(
      repository,
      'git',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.org',
      'commit',
      '-qm',
      'All',
    );
    await expectWorksInPages(await projectWith(`git+${pathToFileURL(repository)}`));
  },
);

// After a change that is meant, `npx vitest run package -t API -u` renews the reports.
test.each(['percik', 'score'])('the public API of %s is as reported', async (name) => {
  const report = readFileSync(`dist/api/${name}.api.md`, 'utf8')
    .split('```')[1]
    .replace(/^ts\s+|^ *\/\/.*\n/gm, '');
  await expect(report).toMatchFileSnapshot(`../../docs/api/${name}.txt`);
});
