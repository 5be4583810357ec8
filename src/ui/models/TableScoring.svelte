<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { ops, Percik } from '../../index.ts';
  import { counted, listed } from '../../jobs/words.ts';
  import { listTables, nameOf, storeFile } from '../data/workspace.ts';
  import DropZone from '../parts/DropZone.svelte';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import SelectField from '../parts/SelectField.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { scoreTable, SHOWN_ROWS, titleOf } from './scoring.ts';
  import type { ScoredTable } from './scoring.ts';

  const { spark, version }: { spark: Percik; version: ops.ModelVersion } = $props();

  const task = new Task();
  let chosen = $state('');
  let uploaded = $state.raw<readonly string[]>([]);
  let scored = $state.raw<ScoredTable>();
  onDestroy(() => task.stop());

  const tables = new Live(() => listTables(spark));

  function clear(): void {
    task.stop();
    task.error = undefined;
    chosen = '';
    scored = undefined;
  }

  async function score(source: string | File): Promise<void> {
    clear();
    if (!source) return;
    const found = await task.run('Scoring the table', async (options) => {
      const path =
        typeof source === 'string' ? source : await storeFile(spark, source, '/data', options);
      if (path !== source) uploaded = [...uploaded, path];
      if (!options.signal.aborted) chosen = path;
      return scoreTable(spark, version, path, options);
    });
    if (found) scored = found;
  }

  async function csvOf(table: ScoredTable): Promise<Blob> {
    if (await table.isCurrent()) return table.all.write.csvBlob();
    clear();
    task.error = `${nameOf(table.path)} has changed since it was scored. Choose it again.`;
    throw new Error(task.error);
  }

  function noteOf({ rows, answers }: ScoredTable): string {
    const cut = rows > SHOWN_ROWS ? ` The first ${SHOWN_ROWS} are shown, and the CSV has all.` : '';
    const added = answers.length > 0 ? ` The model added ${listed(answers)}.` : '';
    return `${counted(rows, 'row')}.${cut}${added}`;
  }
</script>

<div class="columns">
  <SelectField
    label="Or score a whole table"
    value={chosen}
    options={[...new Set(['', ...(tables.value ?? []), ...uploaded])]}
    names={{ '': 'Choose one' }}
    onchange={score}
  />
  <DropZone onfiles={([file]) => score(file)} />
</div>
<TaskStatus {task} onstop={clear} />
{#if scored}
  {@const table = scored}
  {#if table.skipped > 0}
    <Notice kind="warning">
      The model left out {counted(table.skipped, 'row')}, as a model may where a value that it needs
      is blank or unknown.
    </Notice>
  {/if}
  <TableFigure
    title="Predictions for {nameOf(table.path)} by {titleOf(version)}"
    note={noteOf(table)}
    table={table.first}
    wholeCsv={() => csvOf(table)}
  />
{/if}
