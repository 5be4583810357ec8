import { describe, expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import recording from './recording.json';
import { LOCAL_FILES } from './session.js';
import { steady } from './steady.js';

describe('beside a real HDFS', async () => {
  const { fs } = await useCluster({ blockSize: 1024 });
  const downloads = {};
  const disk = {
    pickFiles: (names) =>
      names
        .filter((name) => name in LOCAL_FILES)
        .map((name) => new File([LOCAL_FILES[name]], name)),
    saveFile: async (name, blob) => (downloads[name] = await blob.text()),
  };

  test.each(recording.lines)('%s', async (line, expected) => {
    const printed = steady(await fs.shell(line, disk));
    if (line.startsWith('hdfs dfs ')) return expect(printed).toBe(expected);
    // A report leaves out the lines about racks, erasure coding and the like.
    let rest = expected;
    for (const own of printed.trimEnd().split('\n')) {
      expect(rest).toContain(`${own}\n`);
      rest = rest.slice(rest.indexOf(`${own}\n`) + own.length);
    }
    const listed = (text) => text.match(/^(\/|\d+\. ).*/gm);
    expect(listed(printed)).toEqual(listed(expected));
  });

  test('the downloads are the same', () => expect(downloads).toEqual(recording.downloads));
});

describe('around the commands', async () => {
  const { fs } = await useCluster({ blockSize: 1024 });
  await fs.put(new Blob([LOCAL_FILES['long.txt']]), '/my files/a|b [1].txt');
  const file = '"/my files/a|b [1].txt"';

  test.each([
    [`hadoop fs -cat ${file} | head -n 2`, 'line 0\nline 1\n'],
    [`hadoop dfs -cat ${file}|tail -1`, 'line 299\n'],
    [`hdfs dfs -cat ${file} | head | tail -n1`, 'line 9\n'],
    [`hdfs dfs -cat /none ${file} | head -1`, "cat: `/none': No such file or directory\nline 0\n"],
    [
      'hdfs dfs -du hdfs://master:9000/my*',
      '2590  5180  hdfs://master:9000/my files/a|b [1].txt\n',
    ],
    ['hdfs dfs -du my\\ files', '2590  5180  my files/a|b [1].txt\n'],
    ['  ', ''],
  ])('%s', async (line, printed) => expect(await fs.shell(line)).toBe(printed));

  test.each([
    ['ls', /command not found.*hdfs dfs/],
    ['hdfs dfs -ls "/my', /quote is never closed/],
    ['hdfs dfs -ls / | grep x', /Use head or tail/],
    ['hdfs dfs -put a.txt /', /option pickFiles/],
    ['hdfs dfs -ls /../x', /^ls: .*climbs above the root/],
    ['hdfs dfs -constructor', /Unknown command/],
    ['hdfs dfs -help', /\[-getmerge \[-nl\]/],
  ])('%s says what to do', async (line, printed) => expect(await fs.shell(line)).toMatch(printed));

  test('the reports show lost blocks and dead nodes', async () => {
    await fs.put(new Blob(['x']), '/only', { replication: 1 });
    const [{ id, replicas }] = await fs.blocks('/only');
    await fs.corruptReplica(id, replicas[0]);
    expect(await fs.shell('hdfs fsck /only')).toMatch(
      /\/only: CORRUPT block.*Corrupt blocks:\t\t1.*is CORRUPT/s,
    );
    await fs.stopDataNode(replicas[0]);
    expect(await fs.shell('hdfs dfsadmin -report')).toMatch(
      /Missing blocks: 1.*Live datanodes \(2\).*Dead datanodes \(1\)/s,
    );
    expect(await fs.shell('hdfs dfs -cat /only')).toMatch(/^cat: Block 0 of \/only cannot be read/);
  });
});
