import { deleteDB } from 'idb';
import { afterEach, expect, test, vi } from 'vitest';
import { expectError } from '../support/expect.ts';
import { open, paths, read, refusePuts, replicaCount, TEXT } from './workspace.ts';

const HEALTHY = { healthy: true, underReplicated: 0, corrupt: 0, missing: 0 };

afterEach(() => vi.restoreAllMocks());

async function withFox(options = {}) {
  const files = await open(options);
  await files.put(new Blob([TEXT]), '/fox');
  return files;
}

const homes = async (files, path = '/fox') =>
  (await files.blocks(path)).map(({ replicas }) => replicas.toSorted().join());
const told = ({ events }, kind) =>
  events.filter((event) => event.kind === kind).map(({ message }) => message);

/** Starts a write of three blocks, and holds it once the first two are stored. */
async function stalledWrite(files) {
  const [stalled, resumed] = [Promise.withResolvers(), Promise.withResolvers()];
  const blob = new Blob([TEXT]);
  const slow = {
    size: blob.size,
    slice: (start, end) => ({
      arrayBuffer: async () => (
        start >= 32 && (await resumed.promise),
        blob.slice(start, end).arrayBuffer()
      ),
    }),
  };
  const writing = files.put(slow, '/slow', {
    onProgress: ({ fraction }) => fraction > 0.7 && stalled.resolve(),
  });
  await stalled.promise;
  return () => (resumed.resolve(), writing);
}

test("a stopped node's blocks are copied, and the surplus trimmed when it returns", async () => {
  const files = await withFox();
  await files.admin.stopDataNode('node-1');
  expect(await files.admin.fsck('/')).toEqual({ ...HEALTHY, healthy: false, underReplicated: 2 });
  await files.admin.heal();
  expect([await homes(files), await replicaCount(files.name)]).toEqual([
    Array(3).fill('node-2,node-3'),
    8,
  ]);
  await files.admin.startDataNode('node-1');
  await files.admin.heal();
  expect([
    await files.admin.fsck('/'),
    await replicaCount(files.name),
    await read(files, '/fox'),
  ]).toEqual([HEALTHY, 6, TEXT]);
});

test('the heartbeat alone notices a node whose database is deleted, and heals', async () => {
  const files = await withFox();
  files.admin.heartbeat.start();
  await deleteDB(`percik/${files.name}/node-2`);
  await expect.poll(() => told(files, 'copied').length, { timeout: 10_000 }).toBe(2);
  await expect.poll(() => files.admin.fsck('/')).toEqual(HEALTHY);
});

test('a node that misses its heartbeat is dead until it answers', async () => {
  const files = await withFox();
  const { transaction } = IDBDatabase.prototype;
  vi.spyOn(IDBDatabase.prototype, 'transaction').mockImplementation(function (...args) {
    if (this.name.endsWith('node-3')) throw new DOMException('Gone', 'UnknownError');
    return transaction.apply(this, args);
  });
  await files.admin.heal();
  expect((await files.admin.dataNodes()).map(({ state }) => state)).toEqual([
    'live',
    'live',
    'unresponsive',
  ]);
  expect(await homes(files)).toEqual(Array(3).fill('node-1,node-2'));
  vi.restoreAllMocks();
  await files.admin.heal();
  expect([(await files.admin.dataNodes())[2].live, await replicaCount(files.name)]).toEqual([
    true,
    6,
  ]);
});

test.each(['read', 'fsck'])('a corrupt replica that a %s finds is repaired', async (finder) => {
  const files = await withFox();
  const [{ id, replicas }] = await files.blocks('/fox');
  await files.admin.corruptReplica(id, replicas[0]);
  if (finder === 'read') expect(await read(files, '/fox')).toBe(TEXT);
  else
    expect(await files.admin.fsck('/fox')).toEqual({
      healthy: false,
      underReplicated: 1,
      corrupt: 1,
      missing: 0,
    });
  await files.admin.heal();
  expect(told(files, 'damaged')).toEqual([
    `The copy of block 0 of /fox on ${replicas[0]} fails its checksum.`,
  ]);
  expect([await files.admin.fsck('/'), await replicaCount(files.name)]).toEqual([HEALTHY, 6]);
});

test('trimming keeps the sound copy, though no one knew that the others were damaged', async () => {
  for (const sound of ['node-1', 'node-2', 'node-3']) {
    const files = await withFox({ replication: 3 });
    for (const { id, replicas } of await files.blocks('/fox'))
      for (const node of replicas.filter((other) => other !== sound))
        await files.admin.corruptReplica(id, node);
    await files.admin.setReplication('/', 1);
    expect([await homes(files), await replicaCount(files.name), await read(files, '/fox')]).toEqual(
      [Array(3).fill(sound), 3, TEXT],
    );
  }
});

test('the last copy of a block is kept even when damaged, and errors name it', async () => {
  const files = await withFox({ replication: 1 });
  const [first, second] = await files.blocks('/fox');
  await files.admin.corruptReplica(first.id, first.replicas[0]);
  await files.admin.wipeDataNode(second.replicas[0]);
  expect(await files.admin.fsck('/')).toEqual({
    healthy: false,
    underReplicated: 0,
    corrupt: 1,
    missing: 1,
  });
  await files.admin.heal();
  expect((await files.blocks('/fox'))[0]).toMatchObject({ replicas: [], damaged: first.replicas });
  await expectError(() => files.get('/fox'), 'BLOCK_UNAVAILABLE', /Block 0 of \/fox.*damaged/);
  await expectError(
    () => files.get('/fox', { start: 16 }),
    'BLOCK_UNAVAILABLE',
    /Block 1 of \/fox.*no live data node/,
  );
});

test.each(['stopDataNode', 'wipeDataNode', 'retireDataNode'])(
  'a write replaces the copies that %s takes from it',
  async (fault) => {
    const files = await open();
    const finish = await stalledWrite(files);
    await files.admin[fault]('node-1');
    await finish();
    expect([await files.admin.fsck('/'), await read(files, '/slow')]).toEqual([HEALTHY, TEXT]);
  },
);

test('with too few nodes a write warns, and is made whole later', async () => {
  const files = await withFox({ dataNodes: 1 });
  expect(told(files, 'warning')).toEqual([
    expect.stringMatching(/\/fox was stored with 1 of its 2 copies/),
  ]);
  expect(await files.admin.addDataNode()).toBe('node-2');
  await files.admin.heal();
  expect(await homes(files)).toEqual(Array(3).fill('node-1,node-2'));
});

test('a retired node hands over even its only copies, and stays gone', async () => {
  const files = await withFox({ replication: 1 });
  await files.admin.retireDataNode('node-1');
  await files.admin.retireDataNode('node-3');
  await expectError(
    () => files.admin.retireDataNode('node-2'),
    'INVALID_ARGUMENT',
    /no other data node/,
  );
  const again = await open({ name: files.name });
  expect(await again.admin.dataNodes()).toMatchObject([{ id: 'node-2', blocks: 3, bytes: 44 }]);
  expect([await read(again, '/fox'), await replicaCount(files.name)]).toEqual([TEXT, 3]);
});

test('a node whose blocks cannot be copied does not retire', async () => {
  const files = await withFox();
  refusePuts('QuotaExceededError', (_, key) => key.startsWith('block:'));
  await expectError(
    () => files.admin.retireDataNode('node-1'),
    'STORAGE_FAILED',
    /stays in service/,
  );
  expect([await files.admin.fsck('/'), (await files.admin.dataNodes())[0].state]).toEqual([
    HEALTHY,
    'live',
  ]);
});

test("another tab's write is never collected while that tab is open, and at once when it has closed", async () => {
  const writer = await open();
  const other = await open({ name: writer.name });
  const finish = await stalledWrite(writer);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  await other.admin.heal();
  expect(await replicaCount(writer.name)).toBe(4);
  writer.close();
  await expect.poll(() => other.admin.heal().then(() => replicaCount(writer.name))).toBe(0);
  await expectError(finish, 'STORAGE_FAILED', /nothing was stored/);
  expect(await paths(other, '/')).toEqual([]);
});

test('without Web Locks, a write is collected only when its lease has run out', async () => {
  vi.spyOn(navigator, 'locks', 'get').mockReturnValue(undefined);
  const writer = await open();
  const other = await open({ name: writer.name });
  const finish = await stalledWrite(writer);
  await other.admin.heal();
  expect(await replicaCount(writer.name)).toBe(4);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  await other.admin.heal();
  expect(await replicaCount(writer.name)).toBe(0);
  await expectError(finish, 'STORAGE_FAILED', /nothing was stored/);
  expect([await paths(other, '/'), await replicaCount(writer.name)]).toEqual([[], 0]);
});

test('two tabs that trim at once leave every block a copy', async () => {
  const first = await withFox({ replication: 3, blockSize: 4 });
  const second = await open({ name: first.name });
  await Promise.all([
    first.admin.setReplication('/fox', 1),
    second.admin.setReplication('/fox', 1),
  ]);
  expect([await replicaCount(first.name), await read(second, '/fox')]).toEqual([11, TEXT]);
});

test('lost names come back from a checkpoint, and later files turn up in /lost+found', async () => {
  const files = await withFox();
  await files.put(new Blob(['gone']), '/deleted');
  await files.records.commit({
    expected: new Map(),
    cleared: [],
    written: new Map([['run', NaN]]),
  });
  await files.admin.addDataNode();
  await files.admin.checkpoint();
  await files.rm('/deleted');
  await files.admin.retireDataNode('node-1');
  await files.put(new Blob([TEXT.toUpperCase()]), '/later');
  files.close();
  await deleteDB(`percik/${files.name}/names`);

  const again = await open({ name: files.name });
  await again.admin.heal();
  const [stray] = await paths(again, '/lost+found');
  expect([await paths(again, '/'), await read(again, '/fox'), await read(again, stray)]).toEqual([
    ['/fox', '/lost+found'],
    TEXT,
    TEXT.toUpperCase(),
  ]);
  expect([(await again.records.get('run')).value, await again.admin.fsck('/')]).toEqual([
    NaN,
    HEALTHY,
  ]);
  expect(told(again, 'warning')).toEqual([
    expect.stringMatching(/restored from the checkpoint.*lost\+found/),
  ]);
});

test('a name node that is wiped under a running tab is restored there', async () => {
  const files = await withFox();
  await files.admin.checkpoint();
  await files.admin.wipeNameNode();
  expect(await read(files, '/fox')).toBe(TEXT);
});
