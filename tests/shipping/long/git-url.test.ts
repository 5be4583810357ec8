import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { expectWorksInVite, installInto, run } from '../consumer.ts';
import { newFolder } from '../../e2e/static-host.ts';

test.skipIf(!existsSync('.git'))('from a git URL, it builds itself and works', async () => {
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
  const root = newFolder();
  await installInto(root, `git+${pathToFileURL(repository)}`);
  await expectWorksInVite(root);
});
