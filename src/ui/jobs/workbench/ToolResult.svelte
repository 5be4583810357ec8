<script lang="ts">
  import type { Percik } from '../../../index.ts';
  import { counted } from '../../../jobs/words.ts';
  import type { ToolResult } from '../../../jobs/workbench/index.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import { download } from '../../parts/download.ts';
  import TableFigure from '../../parts/TableFigure.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';
  import { hrefOf } from '../../shell/route.svelte.ts';
  import Finding from '../Finding.svelte';
  import { chartOf } from './charts.ts';
  import UserLookUp from './UserLookUp.svelte';

  const { spark, result }: { spark: Percik; result: ToolResult } = $props();

  const { output, files, tables, contents, lookUp } = $derived(result);
  const recommendations = $derived(tables.find(({ name }) => name === lookUp?.table));
  const fetching = new Task();

  const save = (name: string): Promise<void> =>
    fetching.run('Fetching', async (options) =>
      download(await spark.fs.get(`${output}/${name}`, options), name),
    );

  function noteOn({ name, rows, count }: ToolResult['tables'][number]): string {
    const cut = `Here are the first ${rows.length} of ${counted(count, 'row')}. The download has all.`;
    return [contents?.[name], count > rows.length && cut].filter(Boolean).join(' ');
  }
</script>

<Finding
  finding={result.finding}
  isWarning={result.isWarning ?? false}
  figures={result.headlines}
  notes={result.notes}
  losses={result.losses}
/>

{#if lookUp && recommendations}
  <UserLookUp
    {spark}
    path="{output}/{lookUp.table}"
    user={lookUp.user}
    example={String(recommendations.rows[0][0])}
  />
{/if}

{#if result.figures.length > 0}
  <section class="card stack" style:--gap="20px" aria-label="Charts">
    {#each result.figures as figure, i (i)}
      {#if figure.kind === 'table'}
        <TableFigure title={figure.title} note={figure.note} table={figure.table} />
      {:else}
        <ChartFigure chart={chartOf(figure)} />
      {/if}
    {/each}
  </section>
{/if}

<section class="card stack">
  <div class="row">
    <h2>Saved in <a href={hrefOf('/data', { path: output })}>{output}</a></h2>
    {#each files as name (name)}
      <button aria-label="Download {name}" onclick={() => save(name)}>↓ {name}</button>
    {/each}
  </div>
  <TaskStatus task={fetching} />
  {#each tables as table (table.name)}
    <TableFigure
      title={table.name}
      note={noteOn(table)}
      {table}
      wholeCsv={async () => (await spark.read.parquet(`${output}/${table.name}`)).write.csvBlob()}
    />
  {/each}
</section>

<style>
  h2 {
    flex: 1 1 200px;
  }
</style>
