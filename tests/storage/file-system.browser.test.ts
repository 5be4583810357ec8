import fc from 'fast-check';
import { openDB } from 'idb';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readRange } from '../../src/storage/block-reader.ts';
import { chunkChecksums } from '../../src/storage/checksum.ts';
import { expectError } from '../support/expect.ts';
import { open, paths, read, refusePuts, replicaCount, TEXT } from './workspace.ts';

afterEach(() => vi.restoreAllMocks());

describe.each(['IndexedDB', 'memory'])('on %s', (backing) => {
  async function start(options = {}) {
    if (backing === 'memory') {
      vi.spyOn(indexedDB, 'open').mockImplementation(() => {
        throw new DOMException('Refused', 'SecurityError');
      });
    }
    const files = await open(options);
    expect(files.persistent).toBe(backing === 'IndexedDB');
    return files;
  }

  test('a file is cut into replicated blocks, and reads back', async () => {
    const files = await start();
    await files.put(new Blob([TEXT]), '/a/b/fox.txt');
    await files.put(new Blob([]), '/a/empty');
    const blocks = await files.blocks('/a/b/fox.txt');
    expect(blocks.map(({ size, replicas }) => [size, new Set(replicas).size])).toEqual([
      [16, 2],
      [16, 2],
      [12, 2],
    ]);
    expect([
      await read(files, '/a/b/fox.txt'),
      await read(files, '/a/empty'),
      await files.du('/a'),
    ]).toEqual([TEXT, '', 44]);
    expect(await files.ls('/a')).toMatchObject([
      { path: '/a/b', isDirectory: true },
      { path: '/a/empty', size: 0, replication: 2 },
    ]);
  });

  test('any range reads back, across blocks and checksum chunks', async () => {
    const files = await start({ blockSize: 100_000 });
    const bytes = new Uint8Array(250_000).map((_, i) => i % 251);
    await files.put(new Blob([bytes]), '/bytes');
    const [file] = await files.find('/bytes');
    const ranges = fc.asyncProperty(fc.nat(260_000), fc.nat(140_000), async (start, length) => {
      const found = await readRange(files.replicas, file, start, start + length);
      expect(found.join()).toBe(bytes.subarray(start, start + length).join());
    });
    await fc.assert(ranges, { seed: 1, numRuns: 25 });
  });

  test('folders move, copy and go', async () => {
    const files = await start();
    await files.put(new Blob([TEXT]), '/a/b/fox.txt');
    await files.put(new Blob(['x']), '/ab');
    await files.mkdir('/home');
    await files.mv('/a', '/home');
    await files.cp('/home/a', '/copy');
    await files.rm('/home', { recursive: true });
    expect(await paths(files, '/')).toEqual(['/ab', '/copy']);
    expect(await read(files, '/copy/b/fox.txt')).toBe(TEXT);
  });

  test('mistakes are refused, and harm nothing', async () => {
    const files = await start();
    await files.put(new Blob([TEXT]), '/data/fox.txt');
    await files.put(new Blob(['other']), '/other');
    await expectError(
      () => files.put(new Blob(['x']), '/data/fox.txt'),
      'PATH_EXISTS',
      /fox\.txt.*overwrite/,
    );
    await expectError(
      () => files.put(new Blob(['x']), '/data', { overwrite: true }),
      'IS_A_DIRECTORY',
    );
    await expectError(() => files.put(new Blob(['x']), '/data/fox.txt/inside'), 'NOT_A_DIRECTORY');
    await expectError(() => files.get('/data/fix.txt'), 'PATH_NOT_FOUND', /Did you mean "fox.txt"/);
    await expectError(() => files.rm('/data'), 'DIRECTORY_NOT_EMPTY');
    await expectError(() => files.mv('/data', '/data/deeper'), 'INVALID_PATH');
    await expectError(() => files.mv('/other', '/data/fox.txt'), 'PATH_EXISTS');
    expect([await read(files, '/data/fox.txt'), await read(files, '/other')]).toEqual([
      TEXT,
      'other',
    ]);
  });

  test('a read falls back to another replica, and never serves a damaged one', async () => {
    const files = await start();
    await files.put(new Blob([TEXT]), '/fox.txt');
    const [, { id, replicas }] = await files.blocks('/fox.txt');
    await files.admin.corruptReplica(id, replicas[0]);
    expect(await read(files, '/fox.txt')).toBe(TEXT);
    await files.admin.stopDataNode(replicas[1]);
    await expectError(
      () => files.get('/fox.txt'),
      'BLOCK_UNAVAILABLE',
      /Block 1 of \/fox\.txt.*damaged/,
    );
    await files.admin.startDataNode(replicas[1]);
    expect(await read(files, '/fox.txt')).toBe(TEXT);
  });
});

test('a write that is stopped leaves the old file, and no blocks of its own', async () => {
  const name = crypto.randomUUID();
  const files = await open({ name });
  await files.put(new Blob(['old']), '/file');
  const controller = new AbortController();
  const options = {
    overwrite: true,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  };
  await expectError(() => files.put(new Blob([TEXT.repeat(9)]), '/file', options), 'ABORTED');
  expect([await read(files, '/file'), await replicaCount(name)]).toEqual(['old', 2]);
});

test('a full quota fails the write cleanly', async () => {
  const name = crypto.randomUUID();
  const files = await open({ name });
  refusePuts('QuotaExceededError', (_, key) => key.endsWith('-2'));
  await expectError(
    () => files.put(new Blob([TEXT]), '/file'),
    'QUOTA_EXCEEDED',
    /needs 88 bytes.*replication: 1/,
  );
  expect([await paths(files, '/'), await replicaCount(name)]).toEqual([[], 0]);
});

test('a browser that refuses Blobs gets ArrayBuffers', async () => {
  const files = await open();
  refusePuts('DataCloneError', (value) => value.data instanceof Blob);
  await files.put(new Blob([TEXT]), '/file');
  expect(await read(files, '/file')).toBe(TEXT);
});

test('a data node that fails in a write is replaced by another', async () => {
  const files = await open();
  refusePuts('UnknownError', (_, __, store) => store.transaction.db.name.endsWith('node-2'));
  await files.put(new Blob([TEXT]), '/file');
  expect((await files.blocks('/file')).map(({ replicas }) => replicas.toSorted().join())).toEqual(
    Array(3).fill('node-1,node-3'),
  );
});

test('of two tabs that write one path, one wins whole', async () => {
  const name = crypto.randomUUID();
  const tabs = [await open({ name }), await open({ name })];
  const outcomes = await Promise.allSettled(
    tabs.map((tab, i) => tab.put(new Blob([String(i).repeat(100)]), '/file')),
  );
  const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
  expect(outcomes[1 - winner].reason.code).toBe('PATH_EXISTS');
  expect([await read(tabs[0], '/file'), await replicaCount(name)]).toEqual([
    String(winner).repeat(100),
    14,
  ]);
});

async function layDown(name, version, records) {
  const database = await openDB(`percik/${name}`, version, {
    upgrade: (made) => void made.createObjectStore('records'),
  });
  for (const [key, value] of Object.entries(records)) await database.put('records', value, key);
  database.close();
}

test('a workspace in format 1, laid down as docs/storage.md describes it, opens', async () => {
  const name = crypto.randomUUID();
  const bytes = new TextEncoder().encode(TEXT);
  await layDown(`${name}/names`, 1, {
    'node:node-1': { id: 'node-1', live: true },
    'entry:/\0docs': { path: '/docs', isDirectory: true, size: 0, replication: 0, modified: 1 },
    'entry:/docs\0fox.txt': {
      path: '/docs/fox.txt',
      isDirectory: false,
      size: 44,
      replication: 1,
      modified: 1,
      fileId: 'abc',
    },
    'file:abc': {
      id: 'abc',
      blockSize: 64,
      blocks: [{ id: 'abc-0', size: 44, nodes: ['node-1'] }],
    },
  });
  await layDown(`${name}/node-1`, 1, {
    'block:abc-0': { data: new Blob([bytes]), checksums: chunkChecksums(bytes) },
  });
  expect(await read(await open({ name }), '/docs/fox.txt')).toBe(TEXT);
});

test('a workspace in a later format is refused', async () => {
  const name = crypto.randomUUID();
  await layDown(`${name}/names`, 99, {});
  await expectError(() => open({ name }), 'UNSUPPORTED_FORMAT_VERSION', /newer Percik/);
});

test('reader options of version 1 move to their files when the workspace opens', async () => {
  const old = await open();
  const imports = {
    version: 1,
    files: { '/a.csv': { dayFirst: true }, '/gone.csv': { sep: ';' } },
  };
  await old.put(new Blob(['day']), '/a.csv');
  await old.put(new Blob([JSON.stringify(imports)]), '/.percik/imports.json');
  const files = await open({ name: old.name });
  await files.mv('/a.csv', '/b.csv');
  expect(await files.readOptions('/b.csv')).toEqual({ dayFirst: true });
  expect(await files.exists('/.percik/imports.json')).toBe(false);
});
