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

  const NEWEST_FIRST = { by: 'start_time', isDescending: true };

  // The address holds the search and the ticks, so that Back and a reload bring them back.
  const experiment = $derived(route.params.experiment ?? '');
  const filter = $derived(route.params.filter ?? '');
  const ticked = $derived(route.params.run ?? '');
  let order = $state.raw(NEWEST_FIRST);
  let page = $state(0);

  function remember(changed: { experiment?: string; filter?: string; run?: string }): void {
    const params = Object.entries({ experiment, filter, run: ticked, ...changed });
    route.remember('/models', Object.fromEntries(params.filter(([, value]) => value !== '')));
  }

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
  const existing = new Live(
    async () => new Set((await spark.tracking.searchRuns()).map(({ runId }) => runId)),
    changes,
  );
  // After an error, the rows that are left are those of an earlier search.
  const runs = $derived(found.error ? [] : (found.value ?? []));
  /** Without the runs that have been deleted, here or in another tab. */
  const chosen = $derived(
    [...new Set(ticked.split(','))]
      .filter((runId) => existing.value?.has(runId))
      .slice(0, MOST_COMPARED),
  );
  const chosenKey = $derived(chosen.join());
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

  function toggle(runId: string): void {
    const others = chosen.filter((other) => other !== runId);
    remember({ run: (chosen.includes(runId) ? others : [...others, runId]).join() });
  }

  function sortBy(by: string): void {
    order = { by, isDescending: !(order.by === by && order.isDescending) };
    page = 0;
  }

  function find(changed: { experiment: string } | { filter: string }): void {
    remember(changed);
    page = 0;
    exporting.error = undefined;
    // Another experiment has other metrics.
    if ('experiment' in changed && order.by.startsWith('metrics.')) order = NEWEST_FIRST;
  }

  const deleting = new Task();
  function deleteChosen(): Promise<void> {
    const doomed = chosen;
    remember({ run: '' });
    return deleting.run('Deleting', async () => {
      for (const runId of doomed) await spark.tracking.deleteRun(runId);
    });
  }
</script>

{#snippet heading(title: string, by: string, isNumber = false)}
  {@const isOrder = order.by === by}
  <th
    scope="col"
    class:number={isNumber}
    aria-sort={isOrder ? (order.isDescending ? 'descending' : 'ascending') : undefined}
  >
    <button class="quiet" onclick={() => sortBy(by)}>
      {title}{isOrder ? (order.isDescending ? ' ↓' : ' ↑') : ''}
    </button>
  </th>
{/snippet}

<section class="card stack">
  <div class="columns" style:--least="240px">
    <SelectField
      label="Experiment"
      value={experiment}
      options={[...new Set(['', ...(experiments.value ?? []).map(({ name }) => name), experiment])]}
      names={{ '': 'All' }}
      onchange={(name) => find({ experiment: name })}
    />
    <label class="field">
      <span>Filter</span>
      <input
        type="search"
        placeholder="metrics.auc > 0.8 AND params.seed = 42"
        spellcheck="false"
        value={filter}
        oninput={({ currentTarget }) => currentTarget.value === '' && find({ filter: '' })}
        onchange={({ currentTarget }) => find({ filter: currentTarget.value })}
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
        <button data-once onclick={forMLflow}>Download for MLflow</button>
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
  {:else if found.value && !found.error}
    <p class="muted">
      {#if filter || experiment}No run matches.{:else}Nothing has run yet. <a href="#/jobs">
          Run a job
        </a>, and it will be here.{/if}
    </p>
  {/if}
  {#if chosen.length > 0}
    {@const hidden = chosen.filter((runId) => !runs.some((run) => run.runId === runId))}
    <div class="row">
      <p class="small muted">
        {counted(chosen.length, 'run')} ticked{hidden.length > 0
          ? `, with ${hidden.length} outside this search`
          : ''}.
      </p>
      <button class="quiet" onclick={() => remember({ run: '' })}>Untick all</button>
    </div>
  {/if}
  {#if deleting.error}<TaskStatus task={deleting} />{/if}
</section>

{#if chosen.length > 0}
  {#key chosenKey}<Comparison {spark} runIds={chosen} ondelete={deleteChosen} />{/key}
{/if}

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
