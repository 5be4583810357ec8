<script lang="ts">
  import { onMount } from 'svelte';
  import type { Percik } from '../../../index.ts';
  import type { ChurnResult } from '../../../jobs/churn/index.ts';
  import { nextDay, openLoop } from '../../../jobs/churn/loop.ts';
  import { MODEL_NAME, qualityName } from '../../../jobs/churn/model.ts';
  import { DRIFT_PLANS } from '../../../jobs/churn/state.ts';
  import type { DriftPlan } from '../../../jobs/churn/state.ts';
  import { timelineOf } from '../../../jobs/churn/timeline.ts';
  import type { Day } from '../../../jobs/churn/timeline.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import { Live } from '../../parts/live.svelte.ts';
  import Notice from '../../parts/Notice.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import TableFigure from '../../parts/TableFigure.svelte';
  import TaskStatus from '../../parts/TaskStatus.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import { useHost } from '../../shell/host.ts';
  import { hrefOf } from '../../shell/route.svelte.ts';
  import Finding from '../Finding.svelte';
  import { timelineCharts } from './charts.ts';
  import DriftView from './DriftView.svelte';

  const { spark, result }: { spark: Percik; result: ChurnResult } = $props();

  // Days go on passing while the user watches the Workflows page.
  const played = useHost().kept(
    'play',
    () => ({ task: new Task(), loop: '' }),
    ({ task }) => task.stop(),
  );
  const playing = played.task;
  let plan = $state.raw<DriftPlan>({ kind: 'random', column: '' });

  const timeline = new Live(
    async () => JSON.stringify(await openLoop(spark).then(() => timelineOf(spark, result.id))),
    (listener) => spark.workflows.onChange(listener),
  );
  // Most changes to a run leave the timeline as it was, and as equal text it is not drawn again.
  const days = $derived(JSON.parse(timeline.value ?? '[]') as Day[]);
  const measure = $derived(qualityName(result).toUpperCase());
  const inspected = $derived(days.filter(({ inspection }) => inspection).map(({ day }) => day));

  onMount(() => {
    if (played.loop !== result.id) playing.stop();
    played.loop = result.id;
  });

  function play(count: number): Promise<void> {
    return playing.run('Starting the day', async ({ signal, onProgress }) => {
      for (let done = 0; done < count; done++) {
        onProgress({
          fraction: done / count,
          message: count > 1 ? `Playing day ${done + 1} of ${count}` : 'A day passes',
        });
        await nextDay(spark, plan, { signal });
      }
    });
  }

  function verdictOn({ day, inspection: found }: Day): string {
    if (!found) return day > 0 ? 'Not looked at yet' : '';
    return found.isDrifted
      ? `Drift in ${found.column}`
      : found.hasFallen
        ? `The champion's ${measure} fell`
        : 'No drift';
  }

  const trainedOn = ({ trainings }: Day): string =>
    trainings
      .map(
        ({ version, isPromoted }) =>
          `Version ${version}, ${isPromoted ? 'promoted' : 'not promoted'}`,
      )
      .join('; ');
</script>

<Finding
  finding={result.finding}
  isWarning={false}
  figures={{
    'Clean rows': result.cleanRows,
    Features: result.features.length,
    [measure]: result.quality.toFixed(4),
  }}
  notes={result.notes}
/>

<section class="card stack" style:--gap="16px">
  <div class="spread">
    <h2>Day {Math.max(0, days.length - 1)}</h2>
    <p class="small">
      <a href="#/workflows">Watch the workflows</a> ·
      <a href={hrefOf('/models/registry', { name: MODEL_NAME })}>Score a customer</a>
    </p>
  </div>
  <div class="columns" style:--least="200px">
    <SelectField
      label="What the coming batches bring"
      value={plan.kind}
      options={Object.keys(DRIFT_PLANS) as DriftPlan['kind'][]}
      names={DRIFT_PLANS}
      onchange={(kind) => (plan = { ...plan, kind })}
    />
    {#if plan.kind === 'feature'}
      <SelectField
        label="The column that drifts"
        value={plan.column}
        options={['', ...result.features]}
        names={{ '': 'One at random' }}
        onchange={(column) => (plan = { ...plan, column })}
      />
    {/if}
  </div>
  {#if !playing.isRunning}
    <div class="row">
      <button class="primary" onclick={() => play(1)}>Next day</button>
      <button onclick={() => play(30)}>Play 30 days</button>
      <p class="small muted">The clock is simulated, and moves only when you say.</p>
    </div>
  {/if}
  <TaskStatus task={playing} />
  {#if timeline.error}<Notice kind="error">{timeline.error}</Notice>{/if}
  {#if inspected.length > 0}
    {#each timelineCharts(days, measure) as chart (chart.title)}<ChartFigure {chart} />{/each}
    <TableFigure
      title="Day by day"
      wrapped={3}
      table={{
        columns: ['Day', 'The monitor found', 'Trained', 'What the simulator did'],
        rows: days
          .toReversed()
          .map((day) => [day.day, verdictOn(day), trainedOn(day), day.truth ?? '']),
      }}
    />
  {/if}
</section>

{#if inspected.length > 0}<DriftView {spark} loop={result.id} days={inspected} />{/if}
