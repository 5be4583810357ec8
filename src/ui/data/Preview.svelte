<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { DataFrame, Inspection, JobOptions, LoadOptions, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { JOB_MENU } from '../jobs/job-menu.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { hrefOf } from '../shell/route.svelte.ts';
  import Grid from './Grid.svelte';
  import { optionsFor, PANEL_TITLE } from './import-options.ts';
  import ImportPanel from './ImportPanel.svelte';
  import type { Chosen } from './place.ts';
  import { nameOf, savedAt } from './workspace.ts';

  interface Props {
    spark: Percik;
    chosen: Chosen;
    /** Told when the way to read the file has changed, so that `chosen` gets a new stamp. */
    onchange: () => Promise<void>;
    onopen: () => void;
  }

  const { spark, chosen, onchange, onopen }: Props = $props();

  const { path, file, isSaved, sqlName, stamp } = $derived(chosen);
  const opening = new Task();
  const keeping = new Task();
  let opened = $state.raw<{ table: DataFrame; rows: number }>();
  /** From the last reading that worked, so that the panel keeps its choices after an error. */
  let detected = $state.raw<Omit<Inspection, 'table'>>();
  let options = $state.raw<LoadOptions>({});
  let isView = $state(false);
  let isPanelOpen = $state(false);

  async function inspect(jobOptions: JobOptions): Promise<Inspection> {
    const { catalog } = spark;
    if (isSaved) {
      const id = savedAt(path);
      isView = (await catalog.entry(id))?.kind === 'view';
      return { table: await spark.table(`${id.database}.${id.table}`, jobOptions), options: {} };
    }
    const kept = await optionsFor(spark, path);
    if (!jobOptions.signal?.aborted && !keeping.isRunning) options = kept;
    // By its name, SQL shares this reading.
    const named = file && (await catalog.file(file.name));
    return named ? catalog.inspect(named, jobOptions) : spark.read.inspect(path, jobOptions);
  }

  async function open(): Promise<void> {
    opened = undefined;
    const found = await opening.run('Opening', async (jobOptions) => {
      const inspection = await inspect(jobOptions);
      return { ...inspection, rows: await inspection.table.count({ signal: jobOptions.signal }) };
    });
    isPanelOpen ||= Boolean(opening.error ?? found?.table.warnings.length);
    if (!found) return;
    opened = detected = found;
    onopen();
  }

  async function keep(changed: LoadOptions): Promise<void> {
    options = changed;
    await keeping.run('Saving', () => spark.catalog.setReadOptions(path, changed));
    await onchange();
  }

  $effect(() => {
    void stamp;
    untrack(() => void open());
  });

  onDestroy(() => opening.stop());
</script>

<section class="card stack">
  <div>
    <h2>{nameOf(path)}</h2>
    {#if opened}
      <p class="small muted">
        {counted(opened.rows, 'row')}, {counted(opened.table.columns.length, 'column')}.
        {#if !isView}
          Use it for
          {#each JOB_MENU as job (job.id)}<a href={hrefOf(`/jobs/${job.id}`, { data: path })}>
              {job.title.toLowerCase()}
            </a>,&#32;{/each}
          or the <a href={hrefOf('/jobs/statistics', { data: path })}>workbench</a>.
        {/if}
      </p>
    {/if}
    <p class="small muted name">In SQL and notebooks, its name is <code>{sqlName}</code>.</p>
  </div>
  {#if file?.clash}
    <Warnings
      warnings={[
        `The name ${file.clash.name} means ${file.clash.holder}, so this file is ${sqlName}.`,
      ]}
    />
  {/if}
  {#if !isSaved}
    <details bind:open={isPanelOpen}>
      <summary>{PANEL_TITLE}{Object.keys(options).length > 0 ? ' (changed by you)' : ''}</summary>
      {#if isPanelOpen}<ImportPanel
          detected={detected?.options}
          sheets={detected?.sheets}
          chosen={options}
          onchange={keep}
        />{/if}
    </details>
  {/if}
  {#if keeping.error}<TaskStatus task={keeping} />{/if}
  <TaskStatus task={opening} />
  {#if opened}
    <Warnings warnings={opened.table.warnings} />
    {#key opened}<Grid
        table={opened.table}
        rows={opened.rows}
        label="Rows of {nameOf(path)}"
        lines={12}
        profiled
      />{/key}
  {:else if !opening.isRunning}
    <p><button onclick={open}>Open it again</button></p>
  {/if}
</section>

<style>
  h2,
  .name {
    overflow-wrap: anywhere;
  }
</style>
