<script lang="ts">
  import type { ops, Percik } from '../../index.ts';
  import GraphView from '../charts/GraphView.svelte';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { formatDuration } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { STATES } from '../parts/states.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import RunGrid from './RunGrid.svelte';

  const { spark, dag }: { spark: Percik; dag: ops.DagInfo } = $props();

  const PAGE_OF_RUNS = 36;

  const { workflows } = $derived(spark);
  const id = $derived(dag.id);
  const acting = new Task();
  /** Without a pick, the page follows the latest run, and its latest task. */
  let picked = $state.raw<{ runId?: string; taskId?: string }>({});
  let shownRuns = $state(PAGE_OF_RUNS);

  const changes = (listener: () => void): (() => void) => workflows.onChange(listener);
  const runs = new Live(() => workflows.listRuns(id, { limit: shownRuns }), changes);
  const run = $derived(runs.value?.find(({ runId }) => runId === picked.runId) ?? runs.value?.[0]);
  const task = $derived(
    run?.tasks.find(({ taskId }) => taskId === picked.taskId) ??
      run?.tasks.toSorted((a, b) => (b.startTime ?? 0) - (a.startTime ?? 0))[0],
  );
  const log = new Live(
    async () => (run && task ? workflows.getLog(id, run.runId, task.taskId) : []),
    changes,
  );
  const nodes = $derived(
    dag.tasks.map(({ taskId, upstream, kind }) => ({
      id: taskId,
      upstream,
      kind,
      width: Math.min(240, Math.max(172, 30 + 8.5 * taskId.length)),
      height: 50,
    })),
  );

  const utc = (time: number): string =>
    `${new Date(time).toISOString().slice(0, 19).replace('T', ' ').replace(/:00$/, '')} UTC`;
  const scheduleInWords = $derived.by(() => {
    const rule = dag.scheduleDescription ? `${dag.scheduleDescription}. ` : '';
    if (dag.isPaused) return `${rule}It is paused.`;
    if (dag.nextRun !== undefined) return `${rule}Next at ${utc(dag.nextRun)}, by its own clock.`;
    const hasEnded = dag.isRegistered && dag.schedule !== '@continuous';
    return hasEnded ? `${rule}No more runs are scheduled.` : rule;
  });
  const act = (work: () => Promise<unknown>): Promise<unknown> => acting.run('Working', work);

  function clear(runId: string, taskId: string): void {
    // The page stays with this run, though newer ones may come.
    picked = { runId, taskId };
    void act(() => workflows.clear(id, runId, taskId));
  }
</script>

<section class="card stack">
  <div class="spread">
    <div>
      <h2>{id}</h2>
      <p class="muted">{dag.description}</p>
      <p class="small muted">
        {#if dag.schedule}Schedule <code>{dag.schedule}</code>. {scheduleInWords}{:else}It runs only
          when triggered.{/if}
      </p>
    </div>
    <div class="row">
      {#if dag.schedule}
        <button
          data-once
          onclick={() => act(() => (dag.isPaused ? workflows.unpause(id) : workflows.pause(id)))}
        >
          {dag.isPaused ? 'Unpause' : 'Pause'}
        </button>
      {/if}
      <button
        class="primary"
        data-once
        onclick={() => act(() => workflows.trigger(id)).then(() => (picked = {}))}
      >
        Trigger a run
      </button>
      {#if !dag.isRegistered}<ConfirmButton
          label="Delete"
          question="Delete its runs for good?"
          onconfirm={() => act(() => workflows.deleteDag(id))}
        />{/if}
    </div>
  </div>
  {#if !dag.isRegistered}
    <Notice kind="warning">
      Only the state of a DAG is stored, not its code. Its runs wait until the notebook or program
      that made it registers it again.
    </Notice>
  {/if}
  {#if acting.error}<TaskStatus task={acting} />{/if}
  <GraphView label="Graph" {nodes}>
    {#snippet box(node)}
      {@const { color, sign, words } =
        STATES[run?.tasks.find(({ taskId }) => taskId === node.id)?.state ?? 'none']}
      <button
        class="stated task"
        style:--state={color}
        aria-pressed={node.id === task?.taskId}
        onclick={() => (picked = { ...picked, taskId: node.id })}
      >
        <span class="label">{node.id}</span>
        <span class="small">{sign} {words}{node.kind === 'run' ? '' : ` · ${node.kind}`}</span>
      </button>
    {/snippet}
  </GraphView>
</section>

{#if runs.value && run && task}
  {@const { runId } = run}
  {@const { taskId } = task}
  <section class="card stack">
    <div class="spread">
      <h2>Runs</h2>
      <div class="row">
        {#if Number(runs.value.at(-1)?.number) > 1}
          <button onclick={() => (shownRuns += PAGE_OF_RUNS)}>Show earlier runs</button>
        {/if}
        {#if picked.runId}<button onclick={() => (picked = {})}>Follow the latest run</button>{/if}
      </div>
    </div>
    <RunGrid
      taskIds={dag.tasks.map((each) => each.taskId)}
      runs={runs.value.toReversed()}
      {runId}
      {taskId}
      onpick={(runId, taskId) => (picked = { runId, taskId })}
    />
  </section>
  <section class="card stack" aria-label="Task">
    <div class="spread">
      <div>
        <h2>{taskId} in run {run.number}</h2>
        <p class="small muted">
          The {run.runType} run for {utc(run.logicalDate)}: {STATES[run.state].words}. The task: {STATES[
            task.state
          ].words}{task.endTime && task.startTime
            ? ` after ${formatDuration(task.endTime - task.startTime)}`
            : ''}{task.tryNumber > 1 ? `, on try ${task.tryNumber}` : ''}.
        </p>
      </div>
      <div class="row">
        {#if !run.endTime}<button data-once onclick={() => act(() => workflows.stopRun(id, runId))}>
            Stop the run
          </button>{/if}
        <button data-once onclick={() => clear(runId, taskId)}>Clear and run again</button>
      </div>
    </div>
    <p class="small muted">
      Clearing runs this task and those after it again, for this run's own date.
    </p>
    {#if task.state === 'failed' && task.error}<Notice kind="error">{task.error}</Notice>{/if}
    <pre>{#each log.value ?? [] as { time, message }, i (i)}<div><span class="muted"
            >{new Date(time).toLocaleTimeString('en-GB')}</span
          > {message}</div>{:else}It has logged nothing.{/each}</pre>
    {#each Object.entries(task.xcom).filter(([, value]) => value !== undefined) as [key, value] (key)}
      <p class="small xcom">
        <span class="muted">XCom {key}:</span> <code>{JSON.stringify(value).slice(0, 2000)}</code>
      </p>
    {/each}
  </section>
{:else if runs.value}
  <p class="card muted">It has not run yet.</p>
{/if}

<style>
  .task {
    display: grid;
    align-content: center;
    line-height: 1.3;
    text-align: left;
  }

  .task span {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .xcom {
    overflow-wrap: anywhere;
  }
</style>
