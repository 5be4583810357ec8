<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import { nameOf } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { csvOf, download } from '../parts/download.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { metricCharts, readable, sideBySide } from './comparison.ts';

  interface Props {
    spark: Percik;
    /** They stay the same while this is shown. */
    runIds: readonly string[];
    ondelete: () => void;
  }

  const { spark, runIds, ondelete }: Props = $props();

  const MOST_CHARTS = 12;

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

  async function register(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (acting.isRunning) return;
    await acting.run('Registering', async (options) => {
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
  {#if found.error}
    <Notice kind="error">{found.error}</Notice>
  {:else if found.value}
    {@const { runs, table, charts } = found.value}
    <div class="spread">
      <h2>{runs.length > 1 ? `${runs.length} runs compared` : runs[0].runName}</h2>
      <ConfirmButton
        label="Delete"
        question="Delete {counted(runs.length, 'run')} for good?"
        onconfirm={ondelete}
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
        <button data-once>Register its model</button>
      </form>
    {/if}
    {#if runs.length === 1 && runs[0].artifacts.length > 0}
      <div class="row" role="group" aria-label="Artifacts">
        {#each runs[0].artifacts as artifact (artifact)}<button
            class="quiet"
            data-once
            onclick={() => fetchArtifact(artifact)}
          >
            ↓ {artifact}
          </button>{/each}
      </div>
    {/if}
    <TaskStatus task={acting} />
    {#if charts.length > 0}
      <div class="columns" style:--least="360px">
        {#each charts.slice(0, MOST_CHARTS) as chart (chart.title)}<ChartFigure {chart} />{/each}
      </div>
      {#if charts.length > MOST_CHARTS}
        <p class="small muted">The first {MOST_CHARTS} of {charts.length} metrics are drawn.</p>
      {/if}
    {/if}
    <TableFigure
      title="What was logged"
      note={runs.length > 1 ? 'What differs from the first run is marked.' : undefined}
      table={readable(table)}
      wholeCsv={async () => new Blob([csvOf(table)])}
      wrapped={runs.length === 1 ? 1 : undefined}
      isMarked={(row, column) => column > 1 && table.rows[row][column] !== table.rows[row][1]}
    />
  {/if}
</section>
