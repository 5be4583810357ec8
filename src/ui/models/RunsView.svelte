<script lang="ts">
  import { toMLflow } from '../../index.ts';
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { downloadZip } from '../parts/download.ts';
  import { formatCell, formatDuration, formatTime } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import SelectField from '../parts/SelectField.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import Comparison from './Comparison.svelte';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const PAGE_ROWS = 15;
  const MOST_METRICS = 6;
  const MOST_COMPARED = 8;

  let experiment = $state('');
  let filter = $state('');
  let order = $state.raw({ by: 'start_time', isDescending: true });
  let page = $state(0);
  let chosen = $state.raw(route.params.run ? [route.params.run] : []);

  const changes = (listener: () => void): (() => void) => spark.tracking.onChange(listener);
  const experiments = new Live(() => spark.tracking.searchExperiments(), changes);
  const search = $derived({ experiments: experiment ? [experiment] : undefined, filter });
  const found = new Live(
    () =>
      spark.tracking.searchRuns({
        ...search,
        orderBy: [`${order.by} ${order.isDescending ? 'DESC' : 'ASC'}`],
      }),
    changes,
  );
  const runs = $derived(found.value ?? []);
  const first = $derived(
    PAGE_ROWS * Math.max(0, Math.min(page, Math.ceil(runs.length / PAGE_ROWS) - 1)),
  );
  const metrics = $derived.by(() => {
    const uses = Object.create(null) as Record<string, number>;
    for (const run of runs)
      for (const name of Object.keys(run.metrics)) uses[name] = (uses[name] ?? 0) + 1;
    return Object.keys(uses)
      .sort((a, b) => uses[b] - uses[a] || a.length - b.length)
      .slice(0, MOST_METRICS);
  });

  const exporting = new Task();
  const forMLflow = (): Promise<void> =>
    exporting.run('Exporting', async (options) =>
      downloadZip(await toMLflow(spark, { ...search, ...options }), 'Runs for MLflow', options),
    );

  const fieldOf = (metric: string): string =>
    metric.includes('"') ? `metrics.\`${metric}\`` : `metrics."${metric}"`;
  const toggle = (runId: string): string[] =>
    (chosen = chosen.includes(runId)
      ? chosen.filter((other) => other !== runId)
      : [...chosen, runId]);
</script>

{#snippet heading(title: string, by: string, isNumber = false)}
  {@const isOrder = order.by === by}
  <th
    scope="col"
    class:number={isNumber}
    aria-sort={isOrder ? (order.isDescending ? 'descending' : 'ascending') : undefined}
  >
    <button
      class="quiet"
      onclick={() => ([order, page] = [{ by, isDescending: !(isOrder && order.isDescending) }, 0])}
    >
      {title}{isOrder ? (order.isDescending ? ' ↓' : ' ↑') : ''}
    </button>
  </th>
{/snippet}

<section class="card stack">
  <div class="columns" style:--least="240px">
    <SelectField
      label="Experiment"
      value={experiment}
      options={['', ...(experiments.value ?? []).map(({ name }) => name)]}
      names={{ '': 'All' }}
      onchange={(name) => ([experiment, page] = [name, 0])}
    />
    <label class="field">
      <span>Filter</span>
      <input
        type="search"
        placeholder="metrics.auc > 0.8 AND params.seed = 42"
        spellcheck="false"
        onchange={({ currentTarget }) => ([filter, page] = [currentTarget.value, 0])}
      />
    </label>
  </div>
  {#if found.error}<Notice kind="error">{found.error}</Notice>{/if}
  {#if runs.length > 0}
    <div class="sheet">
      <table aria-label="Runs">
        <thead>
          <tr>
            {@render heading('Run', 'run_name')}
            {@render heading('Experiment', 'experiment')}
            {@render heading('Started', 'start_time')}
            {@render heading('Status', 'status')}
            {#each metrics as name (name)}{@render heading(name, fieldOf(name), true)}{/each}
          </tr>
        </thead>
        <tbody>
          {#each runs.slice(first, first + PAGE_ROWS) as run (run.runId)}
            {@const isChosen = chosen.includes(run.runId)}
            <tr>
              <td>
                <label class="check">
                  <input
                    type="checkbox"
                    checked={isChosen}
                    disabled={!isChosen && chosen.length >= MOST_COMPARED}
                    onchange={() => toggle(run.runId)}
                  />{run.runName}
                </label>
              </td>
              <td>{run.experiment}</td>
              <td>{formatTime(run.startTime)}</td>
              <td class:failed={run.status === 'FAILED'}>
                {run.status.toLowerCase()}{run.endTime
                  ? ` in ${formatDuration(Math.max(0, run.endTime - run.startTime))}`
                  : ''}
              </td>
              {#each metrics as name (name)}<td class="number">
                  {Object.hasOwn(run.metrics, name) ? formatCell(run.metrics[name]) : ''}
                </td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <div class="spread">
      <p class="small muted" role="status">
        {first + 1} to {Math.min(runs.length, first + PAGE_ROWS)} of {counted(runs.length, 'run')}.
        Tick one to see it, or up to {MOST_COMPARED} to compare them.
      </p>
      <div class="row">
        <button onclick={forMLflow}>Download for MLflow</button>
        <button disabled={first === 0} onclick={() => (page = first / PAGE_ROWS - 1)}>
          Previous
        </button>
        <button
          disabled={first + PAGE_ROWS >= runs.length}
          onclick={() => (page = first / PAGE_ROWS + 1)}
        >
          Next
        </button>
      </div>
    </div>
    <TaskStatus task={exporting} />
  {:else if found.value}
    <p class="muted">
      {#if filter || experiment}No run matches.{:else}Nothing has run yet. <a href="#/jobs">
          Run a job
        </a>, and it will be here.{/if}
    </p>
  {/if}
</section>

{#if chosen.length > 0}<Comparison {spark} runIds={chosen} onclose={() => (chosen = [])} />{/if}

<style>
  th button {
    padding: 0;
    font-size: inherit;
  }

  .sheet td {
    padding-block: 1px;
    vertical-align: middle;
  }

  .failed {
    color: var(--danger);
  }
</style>
