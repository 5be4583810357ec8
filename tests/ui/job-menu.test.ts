import { expect, test } from 'vitest';
import { JOB_MENU, TOOL_MENU } from '../../src/ui/jobs/job-menu.ts';
import { TOOLS } from '../../src/jobs/workbench/index.ts';

test('the menu names each job as the job itself does, and lists every tool', async () => {
  for (const { id, title, load } of [...JOB_MENU, ...TOOL_MENU])
    expect((await load()).job).toMatchObject({ id, title });
  expect(TOOL_MENU.map(({ id }) => id)).toEqual(TOOLS.map(({ id }) => id));
});
