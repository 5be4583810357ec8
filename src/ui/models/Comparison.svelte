<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import { nameOf } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { download } from '../parts/download.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { metricCharts, sideBySide } from './comparison.ts';

  const {
    spark,
    runIds,
    onclose,
  }: { spark: Percik; runIds: readonly string[]; onclose: () => void } = $props();

  const { route } = useHost();
  const acting = new Task();
  let name = $state('');

  const found = new Live(
    async () => {
      const runs = await Promise.all(runIds.map((runId) => spark.tracking.getRun(runId)));
      return { runs, table: sideBySide(runs), charts: await metricCharts(spark, runs) };
    },
    (listener) => spark.tracking.onChange(listener),
  );

  const remove = (): Promise<void> =>
    acting.run('Deleting', async () => {
      const doomed = runIds;
      onclose();
      for (const runId of doomed) await spark.tracking.deleteRun(runId);
    });

  function register(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    return acting.run('Registering', async (options) => {
      const added = await spark.registry.registerModel(
        `runs:/${runIds[0]}/model`,
        name.trim(),
        options,
      );
      route.go(hrefOf('/models/registry', { name: added.name }));
    });
  }

  const fetchArtifact = (artifact: string): Promise<void> =>
    acting.run('Fetching', async (options) =>
      download(
        await spark.tracking.downloadArtifact(runIds[0], artifact, options),
        nameOf(artifact),
      ),
    );
</script>

<section class="card stack" aria-label="Chosen runs" style:--gap="16px">
  {#if found.error}<Notice kind="error">{found.error}</Notice>{/if}
  {#if found.value}
    {@const { runs, table, charts } = found.value}
    <div class="spread">
      <h2>{runs.length > 1 ? `${runs.length} runs compared` : runs[0].runName}</h2>
      <ConfirmButton
        label="Delete"
        question="Delete {counted(runs.length, 'run')} for good?"
        onconfirm={remove}
      />
    </div>
    {#if runs.length === 1 && runs[0].model}
      <form class="row" onsubmit={register}>
        <input
          required
          aria-label="Name to register it under"
          placeholder="A name, such as churn"
          bind:value={name}
        />
        <button>Register its model</button>
      </form>
    {/if}
    {#if runs.length === 1 && runs[0].artifacts.length > 0}
      <div class="row" role="group" aria-label="Artifacts">
        {#each runs[0].artifacts as artifact (artifact)}<button
            class="quiet"
            onclick={() => fetchArtifact(artifact)}
          >
            ↓ {artifact}
          </button>{/each}
      </div>
    {/if}
    <TaskStatus task={acting} />
    {#if charts.length > 0}
      <div class="columns" style:--least="360px">
        {#each charts as chart (chart.title)}<ChartFigure {chart} />{/each}
      </div>
    {/if}
    <TableFigure
      title="What was logged"
      note={runs.length > 1 ? 'What differs from the first run is marked.' : undefined}
      {table}
      wrapped={runs.length === 1 ? 1 : undefined}
      isMarked={(row, column) => column > 1 && table.rows[row][column] !== table.rows[row][1]}
    />
  {/if}
</section>
