import { nextDay } from '../../src/jobs/churn/loop.ts';
import { choosePlan, readState } from '../../src/jobs/churn/state.ts';
import { timelineOf } from '../../src/jobs/churn/timeline.ts';

/** What the churn page does with the loop that is going on. */
export function loopOn(spark) {
  return {
    async pass(kind, column = '') {
      const loop = await readState(spark);
      await choosePlan(spark, loop, { kind, column });
      await nextDay(spark, loop.id);
    },
    timeline: async () => timelineOf(spark, await readState(spark)),
  };
}
