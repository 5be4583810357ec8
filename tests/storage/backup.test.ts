import { unpackTar } from 'modern-tar';
import { expect, test, vi } from 'vitest';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';

const LONG_NAME = `/é/${'long '.repeat(60)}.bin`;
const bytes = new Uint8Array(5_000_000).map((_, i) => i % 251);
const [source, target] = [await useCluster(), await useCluster()];

await source.fs.put(new Blob([bytes]), LONG_NAME, { replication: 3 });
await source.fs.put(new Blob([]), '/empty');
await source.fs.mkdir('/folder/within');
const run = await source.tracking.startRun({ experiment: 'lab' });
await run.logMetric('loss', 0.1);
await run.end();
const archive = await new Response(await source.fs.backup()).blob();

test('the archive is a plain tar', async () => {
  const names = (await unpackTar(archive.stream())).map(({ header }) => header.name);
  expect(names).toEqual([
    'percik-backup.json',
    'files/empty',
    `files${LONG_NAME}`,
    'checksums.json',
  ]);
});

test('a backup replaces a workspace only when told, and then wholly', async () => {
  await target.fs.put(new Blob(['mine']), '/mine');
  await expectError(() => target.fs.restore(archive), 'PATH_EXISTS', /replace: true/);
  await target.fs.restore(archive, { replace: true });
  for (const folder of ['/', '/é', '/folder'])
    expect(await target.fs.ls(folder)).toEqual(await source.fs.ls(folder));
  expect(Buffer.from(await (await target.fs.get(LONG_NAME)).arrayBuffer()).equals(bytes)).toBe(
    true,
  );
  expect(await target.tracking.searchRuns()).toEqual(await source.tracking.searchRuns());
  expect((await target.fs.dataNodes()).map(({ blocks }) => blocks)).toEqual([2, 2, 2]);
});

async function edited(edit) {
  const copy = Buffer.from(await archive.arrayBuffer());
  edit(copy);
  return new Blob([copy]);
}

test.each([
  ['cut in a file', () => archive.slice(0, 3_000_000), 'MALFORMED_FILE', /damaged/],
  ['cut between files', () => archive.slice(0, archive.size - 2048), 'MALFORMED_FILE', /damaged/],
  [
    'with a changed byte',
    () => edited((copy) => copy[4_500_000]++),
    'MALFORMED_FILE',
    /long .*is damaged/,
  ],
  [
    'with a changed record',
    () => edited((copy) => copy.write('gain', copy.indexOf('loss'))),
    'MALFORMED_FILE',
    /percik-backup.json is damaged/,
  ],
  [
    'from a later version',
    () => edited((copy) => copy.write('"version":9', copy.indexOf('"version":1'))),
    'UNSUPPORTED_FORMAT_VERSION',
    /newer/,
  ],
  [
    'that is no archive',
    () => new Blob(['a,b\n'.repeat(500)]),
    'MALFORMED_FILE',
    /not a Percik backup/,
  ],
  ['that is empty', () => new Blob([]), 'MALFORMED_FILE', /not a Percik backup/],
])('a backup %s is refused, and changes nothing', async (_, make, code, message) => {
  const before = await target.fs.blockMap('/');
  await expectError(async () => target.fs.restore(await make(), { replace: true }), code, message);
  expect(await target.fs.blockMap('/')).toEqual(before);
});

test('a backup may leave out what cannot be read, and its restore says so first', async () => {
  const { fs } = await useCluster({ blockSize: 1024 });
  await fs.put(new Blob(['kept']), '/kept');
  await fs.put(new Blob([bytes.slice(0, 3000)]), '/folder/lost');
  const { id, replicas } = (await fs.blocks('/folder/lost'))[2];
  expect(await fs.lostWith(replicas[1], id)).toEqual([]);
  await fs.corruptReplica(id, replicas[0]);
  expect(await fs.lostWith(replicas[0])).toEqual([]);
  expect(await fs.lostWith(replicas[1])).toEqual(['/folder/lost']);
  await fs.corruptReplica(id, replicas[1]);

  const onMissing = vi.fn();
  const partial = await new Response(await fs.backup({ onMissing })).blob();
  const refuse = () => Promise.reject(new Error('No'));
  await expect(fs.restore(partial, { replace: true, onMissing: refuse })).rejects.toThrow('No');
  expect(await fs.exists('/folder/lost')).toBe(true);
  await fs.restore(partial, { replace: true, onMissing });
  expect(onMissing.mock.calls).toEqual([[['/folder/lost']], [['/folder/lost']]]);
  expect([await (await fs.get('/kept')).text(), await fs.ls('/folder')]).toEqual(['kept', []]);

  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await fs.restore(partial, { replace: true });
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/lacks.*\/folder\/lost$/));
  warn.mockRestore();
});

test('a backup that cannot read a file fails, and names it', async () => {
  for (const { id } of await source.fs.dataNodes()) await source.fs.stopDataNode(id);
  const reader = (await source.fs.backup()).getReader();
  await expectError(
    async () => {
      while (!(await reader.read()).done);
    },
    'BLOCK_UNAVAILABLE',
    /long/,
  );
});
