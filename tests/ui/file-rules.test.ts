import { expect, test, vi } from 'vitest';
import { FileRules } from '../../src/ui/data/file-rules.ts';

vi.mock('virtual:bundled', () => ({ samples: {}, courseData: {} }));

const PATHS = `
  /.percik/ /data/ /data/a.csv /data/b.csv /data/m.percik /data/n.ipynb /data/sub/ /empty/
  /jobs/ /jobs/churn/ /jobs/churn/_state.json
  /model/ /model/data/ /model/metadata/ /model/metadata/_SUCCESS
  /out/ /out/_SUCCESS /out/stray.ipynb /out/year=1/ /out/year=1/part-0.csv
  /warehouse/ /warehouse/t/ /warehouse/t/_percik.json /warehouse/t/part-0.parquet`;

const rules = new FileRules(
  PATHS.trim()
    .split(/\s+/)
    .map((path) => ({
      path: path.replace(/\/$/, ''),
      isDirectory: path.endsWith('/'),
      size: 0,
      replication: 0,
      modified: 0,
    })),
);

test.each([
  ['/data/a.csv', '/data', 'b.csv', 'exists already'],
  ['/data/a.csv', '/data', 'sub', 'exists already'],
  ['/data/a.csv', '/data', '_SUCCESS', 'hidden'],
  ['/data/n.ipynb', '/data', '.n.ipynb', 'hidden'],
  ['/data/n.ipynb', '/data', 'n.txt', 'must end in .ipynb'],
  ['/data/m.percik', '/data', 'm', 'must end in .percik'],
  ['/data/a.csv', '/data', 'a.ipynb', "Only a notebook's name"],
  ['/data/a.csv', '/warehouse/t', 'a.csv', 'is a saved table'],
  ['/data/a.csv', '/out/year=1', 'a.csv', 'made of parts'],
  ['/data/n.ipynb', '/.percik', 'n.ipynb', 'own records'],
  ['/warehouse/t', '/warehouse', 'u', 'must keep its name'],
  ['/warehouse', '/', 'store', 'must keep its name'],
  ['/jobs', '/data', 'jobs', 'must keep its name'],
  ['/model/data', '/model', 'rows', 'must keep its name'],
  ['/out/year=1/part-0.csv', '/data', 'part-0.csv', 'must keep its name'],
  ['/data/gone.csv', '/data', 'c.csv', 'no longer there'],
])('%s cannot go to %s as %s', (path, folder, name, reason) => {
  expect(rules.refusalOfMove(path, folder, name)).toContain(reason);
});

test('a whole folder of parts can move, and so can a file that strayed into it', () => {
  expect(rules.refusalOfMove('/out', '/data', 'result')).toBeUndefined();
  expect(rules.refusalOfMove('/out/stray.ipynb', '/data', 'stray.ipynb')).toBeUndefined();
  expect(rules.destinationsFor('/data')).toEqual(['/empty', '/jobs']);
});

test("dropped files stay out of tables, and make one only in a folder of the parts' own", () => {
  const dropped = ['part-0.csv', '_SUCCESS'].map((name) => new File([], name));
  expect(rules.uploadOf(dropped, '/empty')).toMatchObject({
    folder: '/empty',
    markers: [{ name: '_SUCCESS' }],
  });
  for (const open of ['/', '/data', '/out', '/warehouse/t'])
    expect(rules.uploadOf(dropped, open)).toMatchObject({ folder: '/data', markers: [] });
});
