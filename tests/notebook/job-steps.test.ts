import { expect, test } from 'vitest';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { runSteps } from './run-steps.ts';

const spark = await useCluster();

test.each([{}, { keepReturns: false, invoice: '', edges: { Recency: [1, 2, 3] }, ks: [2] }])(
  "the segmentation notebook gives the job's own clusters, with %j",
  async (wanted) => {
    const { views, valueOf, runJob } = await runSteps(spark, segmentationJob, wanted);
    const { clusters, edges, chosen } = await runJob();
    expect(await valueOf('[edges, best.silhouette]')).toEqual([edges, chosen.silhouette]);
    expectClose(
      views.at(-1).table.rows,
      clusters.map(({ customers, centre }, i) => [i, customers, ...centre]),
    );
  },
);
