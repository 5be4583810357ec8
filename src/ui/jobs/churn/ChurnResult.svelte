<script lang="ts">
  import { onMount, tick } from 'svelte';
  import type { Percik } from '../../../index.ts';
  import { MODEL_NAME } from '../../../jobs/churn/champion.ts';
  import { headlineOf } from '../../../jobs/churn/finding.ts';
  import type { ChurnResult } from '../../../jobs/churn/index.ts';
  import { openLoop } from '../../../jobs/churn/loop.ts';
  import { qualityName } from '../../../jobs/churn/model.ts';
  import { readState } from '../../../jobs/churn/state.ts';
  import { championOf, timelineOf } from '../../../jobs/churn/timeline.ts';
  import type { Champion, Day } from '../../../jobs/churn/timeline.ts';
  import { DRIFT_PLANS } from '../../../jobs/churn/turn.ts';
  import type { DriftPlan } from '../../../jobs/churn/turn.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import { Live } from '../../parts/live.svelte.ts';
  import Notice from '../../parts/Notice.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import TableFigure from '../../parts/TableFigure.svelte';
  import TaskStatus from '../../parts/TaskStatus.svelte';
  import { useHost } from '../../shell/host.ts';
  import { hrefOf } from '../../shell/route.svelte.ts';
  import Finding from '../Finding.svelte';
  import { useFrame } from '../frame-context.ts';
  import { timelineCharts } from './charts.ts';
  import DriftView from './DriftView.svelte';
  import { Player } from './player.svelte.ts';

  interface Standing {
    readonly label: string;
    readonly days: readonly Day[];
    readonly champion?: Champion;
  }

  const { spark, result }: { spark: Percik; result: ChurnResult } = $props();

  const frame = useFrame();
  const player = useHost().kept(
    'play',
    () => new Player(spark),
    ({ task }) => task.stop(),
  );
  let controls = $state<HTMLElement>();
  let nextButton = $state<HTMLElement>();

  /** Null if another loop has taken this one's place. */
  async function standingNow(): Promise<Standing | null> {
    const loop = await readState(spark);
    if (loop?.id !== result.id) return null;
    await openLoop(spark);
    player.follow(loop.id);
    const days = await timelineOf(spark, loop);
    return { label: loop.label, days, champion: await championOf(spark, loop) };
  }

  const live = new Live(
    async () => JSON.stringify(await standingNow()),
    (listener) => {
      const endings = [spark.workflows.onChange(listener), spark.registry.onChange(listener)];
      return () => endings.forEach((end) => end());
    },
  );
  // Most changes to a run leave it all as it was, and as equal text it is not drawn again.
  const standing = $derived(
    live.value === undefined ? undefined : (JSON.parse(live.value) as Standing | null),
  );
  const measure = $derived(qualityName(result).toUpperCase());
  const isJobRunning = $derived(frame.page.running.isRunning);

  onMount(() => player.follow(result.id));

  // A new run of the job is about to end these days.
  $effect(() => {
    if (isJobRunning) player.task.stop();
  });

  async function play(count: number): Promise<void> {
    // The buttons give way to the progress bar, and the keyboard must not lose its place.
    controls?.focus({ preventScroll: true });
    await player.play(count);
    await tick();
    if (document.activeElement === controls) nextButton?.focus({ preventScroll: true });
  }

  function verdictOn({ day, inspection: found }: Day): string {
    if (!found) return day > 0 ? 'Not looked at' : '';
    if (found.isDrifted) return `Drift in ${found.column}`;
    if (found.hasFallen) return `The champion's ${measure} fell`;
    if (!found.champion) return 'No champion for this table';
    return result.isSmall ? 'Too few rows to judge drift' : 'No drift';
  }

  const trainedOn = ({ trainings }: Day): string =>
    trainings
      .map(
        ({ version, isPromoted }) =>
          `Version ${version}, ${isPromoted ? 'promoted' : 'not promoted'}`,
      )
      .join('; ');
</script>

<svelte:window onfocus={() => player.follow(result.id)} />

{#if live.error}<Notice kind="error">{live.error}</Notice>{/if}
{#if standing === null && !isJobRunning}
  <Notice kind="warning">
    Another run of the job, or a restored backup, has taken the place of this run, so its days are
    gone.
    <button onclick={() => frame.page.restore({})}>Show the stored run</button>
    {#if frame.page.isResultOfTable}
      <button onclick={() => frame.runAgainWith({})}>Start this one again</button>
    {/if}
  </Notice>
{:else if standing}
  {@const { label, days, champion } = standing}
  {@const inspected = days.filter(({ inspection }) => inspection).map(({ day }) => day)}
  <Finding
    {...headlineOf(champion, { ...result, label })}
    figures={{
      'Clean rows': result.cleanRows,
      Features: result.features.length,
      ...(champion?.training && { [measure]: champion.training.quality.toFixed(4) }),
    }}
    notes={result.notes}
    losses={result.losses}
  />

  <section class="card stack" style:--gap="16px">
    <div class="spread">
      <h2>Day {days.length - 1}</h2>
      <p class="small">
        <a href="#/workflows">Watch the workflows</a> ·
        <a href={hrefOf('/models/registry', { name: MODEL_NAME })}>Score a customer</a>
      </p>
    </div>
    {#if player.plan}
      {@const { plan } = player}
      <div class="columns" style:--least="200px">
        <SelectField
          label="What the coming batches bring"
          value={plan.kind}
          options={Object.keys(DRIFT_PLANS) as DriftPlan['kind'][]}
          names={DRIFT_PLANS}
          onchange={(kind) => player.choose({ ...plan, kind })}
        />
        {#if plan.kind === 'feature'}
          <SelectField
            label="The column that drifts"
            value={plan.column}
            options={['', ...result.features]}
            names={{ '': 'One at random' }}
            onchange={(column) => player.choose({ ...plan, column })}
          />
        {/if}
      </div>
    {/if}
    <div class="controls stack" tabindex="-1" bind:this={controls}>
      {#if !player.task.isRunning}
        <div class="row">
          <button
            class="primary"
            data-once
            disabled={isJobRunning}
            onclick={() => play(1)}
            bind:this={nextButton}
          >
            Next day
          </button>
          <button data-once disabled={isJobRunning} onclick={() => play(30)}>Play 30 days</button>
          <p class="small muted">
            The clock moves only when you say. Each day brings a simulated batch, which may have
            drifted.
          </p>
        </div>
      {/if}
      <TaskStatus task={player.task} />
    </div>
    {#if days.length > 1}
      {#if inspected.length > 0}
        {#each timelineCharts(days, measure) as chart (chart.title)}<ChartFigure {chart} />{/each}
      {/if}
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
{/if}

<style>
  .controls:focus {
    outline: none;
  }
</style>
