<script lang="ts">
  import type { JobRecord } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import GraphView from '../charts/GraphView.svelte';
  import { formatDuration } from '../parts/format.ts';
  import Notice from '../parts/Notice.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { stageTable, stateOf, timeline } from './job-charts.ts';

  const { job }: { job: JobRecord } = $props();

  const MOST_DRAWN = 30;

  const shown = $derived({ ...job, stages: job.stages.slice(0, MOST_DRAWN) });
  const stages = $derived(stageTable(shown));
  const nodes = $derived(
    shown.stages.map((stage) => ({
      stage,
      id: String(stage.id),
      upstream: stage.parents.map(String),
      width: 200,
      height: 66,
    })),
  );
</script>

<section class="card stack" style:--gap="16px" aria-label="Job">
  <div>
    <h2>Job {job.id}: {job.name}</h2>
    <p class="muted">
      It {job.duration === null
        ? 'is running'
        : `${stateOf(job.status).words} after ${formatDuration(job.duration)}`}:
      {counted(job.stageCount, 'stage')} and {counted(job.taskCount, 'task')}{job.faultCount > 0
        ? `, of which ${job.faultCount} failed or went down with an executor`
        : ''}.
      {job.stageCount > MOST_DRAWN ? `The first ${MOST_DRAWN} stages are shown.` : ''}
    </p>
  </div>
  {#if job.error}<Notice kind="warning">{job.error}</Notice>{/if}
  {#if nodes.length > 0}
    <GraphView label="Stages" {nodes}>
      {#snippet box({ stage })}
        {@const { color, sign, words } = stateOf(stage.status)}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (the graph scrolls, so the keyboard must reach it) -->
        <div class="stated stage small" style:--state={color} title={stage.name} tabindex="0">
          <p class="spread">
            <b><span role="img" aria-label={words}>{sign}</span> Stage {stage.id}</b>
            {stage.doneTasks} of {stage.tasks}
          </p>
          <p class="steps">{stage.name}</p>
        </div>
      {/snippet}
    </GraphView>
    <ChartFigure chart={timeline(job)} />
    <TableFigure
      title="Stages"
      table={stages}
      wrapped={stages.columns.length - 1}
      decimals={(column) => (column > 0 ? 0 : undefined)}
    />
  {/if}
  {#each job.plans as { logical, optimized, physical }, i (i)}
    {#if i > 0}
      <p class="muted">
        The job also ran this query, for example to fill a cache that the first reads.
      </p>
    {/if}
    <div class="columns">
      {@render plan('Logical plan', logical)}
      {@render plan('Optimised plan', optimized)}
    </div>
    {@render plan('Physical plan, as it ran', physical)}
  {/each}
</section>

{#snippet plan(title: string, text: string)}
  {#if text}
    <div class="stack plan">
      <h3>{title}</h3>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
      <pre tabindex="0">{text}</pre>
    </div>
  {/if}
{/snippet}

<style>
  .stage {
    padding: 3px 8px;
    overflow: hidden;
  }

  .steps {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }

  pre {
    max-height: 300px;
    overflow: auto;
    white-space: pre;
  }

  .plan {
    --gap: 4px;
  }
</style>
