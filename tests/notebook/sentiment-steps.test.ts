import { expect, test } from 'vitest';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { runSteps } from './run-steps.ts';

const spark = await useCluster();

test.each([{}, { preset: 'tuned', replacements: 'gr8 = great', neutralRows: 'negative' }])(
  "the sentiment notebook gives the job's own scores, words and topics, with %j",
  { timeout: 90_000 },
  async (wanted) => {
    const { valueOf, runJob } = await runSteps(spark, sentimentJob, wanted);
    const { models, terms, topics } = await runJob();
    expectClose(
      await valueOf('scores'),
      models.map(({ name, f1 }) => ({ name, f1 })),
    );
    expect(await valueOf('[terms, await findTopics({})]')).toEqual([terms, topics]);
  },
);
