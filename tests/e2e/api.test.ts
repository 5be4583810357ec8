import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

// After a change that is meant, `npx vitest run e2e/api -u` renews the reports.
test.each(['percik', 'score'])('the public API of %s is as reported', async (name) => {
  const report = readFileSync(`dist/api/${name}.api.md`, 'utf8')
    .split('```')[1]
    .replace(/^ts\s+|^ *\/\/.*\n/gm, '');
  await expect(report).toMatchFileSnapshot(`../../docs/api/${name}.txt`);
});
