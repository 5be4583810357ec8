<script lang="ts">
  import { ops } from '../../index.ts';
  import type { DataFrame, JobOptions, Percik } from '../../index.ts';
  import { smallTable } from '../../jobs/job.ts';
  import type { SmallTable } from '../../jobs/job.ts';
  import { counted, percent } from '../../jobs/words.ts';
  import { listTables, openTable, storeFile } from '../data/workspace.ts';
  import DropZone from '../parts/DropZone.svelte';
  import { formatCell } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import SelectField from '../parts/SelectField.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';

  const { spark, uri }: { spark: Percik; uri: string } = $props();

  const SHOWN_ROWS = 100;

  const [rowTask, fileTask] = [new Task(), new Task()];
  /** By position, where the user has changed the example. */
  let typed = $state.raw<Record<number, string>>({});
  let answer = $state.raw<[string, unknown][]>();
  let scored = $state.raw<{ path: string; all: DataFrame; first: SmallTable; count: number }>();

  const version = new Live(
    () => spark.registry.getModelVersion(uri),
    (listener) => spark.registry.onChange(listener),
  );
  const tables = new Live(() => listTables(spark));
  const inputs = $derived(version.value?.signature?.inputs ?? []);
  const hasForm = $derived(
    inputs.length > 0 && inputs.every(({ type }) => !/^(vector|binary|array|struct)/.test(type)),
  );
  const textAt = (i: number): string => typed[i] ?? inputs[i].example ?? '';

  const predict = async (rows: DataFrame, options: JobOptions): Promise<DataFrame> =>
    ops.predict(await spark.registry.loadModel(uri, options), rows);

  async function scoreRow(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    answer = await rowTask.run('Scoring', async (options) => {
      const texts = spark.createDataFrame(
        [inputs.map((_, i) => textAt(i) || null)],
        inputs.map(({ name }) => ({ name, type: 'string' as const })),
      );
      const row = await (
        await predict(
          texts.select(inputs.map(({ name, type }) => texts.col(name).cast(type).alias(name))),
          options,
        )
      ).first(options);
      if (!row) throw new Error('This model drops a row that has a blank. Fill in every field.');
      return Object.entries(row).filter(
        ([name]) => !inputs.some((input) => input.name === name) || name === 'prediction',
      );
    });
  }

  async function scoreFile(source: string | File): Promise<void> {
    if (!source) return;
    scored = await fileTask.run('Scoring the file', async (options) => {
      const path =
        typeof source === 'string' ? source : await storeFile(spark, source, '/data', options);
      const all = await predict((await openTable(spark, path, options)).table, options);
      return {
        path,
        all,
        first: await smallTable(all, SHOWN_ROWS, options),
        count: await all.count(options),
      };
    });
  }

  function change(i: number, text: string): void {
    [typed, answer] = [{ ...typed, [i]: text }, undefined];
  }
</script>

{#if hasForm}
  <form class="stack" onsubmit={scoreRow}>
    <div class="inputs">
      {#each inputs as { name, type, choices }, i (name)}
        {#if choices}
          <SelectField
            label={name}
            value={textAt(i)}
            options={[...new Set([...choices, ''])]}
            names={{ '': '(blank)' }}
            onchange={(text) => change(i, text)}
          />
        {:else}
          <label class="field">
            <span>{name}</span>
            <input
              type={/^(integer|long|float|double|decimal)/.test(type) ? 'number' : 'text'}
              step={/^(integer|long)$/.test(type) ? 1 : 'any'}
              value={textAt(i)}
              oninput={({ currentTarget }) => change(i, currentTarget.value)}
            />
          </label>
        {/if}
      {/each}
    </div>
    <div class="row">
      <button class="primary">Score this row</button>
      <p class="row" role="status" aria-label="Answer">
        {#each answer ?? [] as [name, value] (name)}
          <span>
            <span class="muted">{name}</span>
            <strong>
              {name === 'probability' && typeof value === 'number'
                ? percent(value)
                : formatCell(value)}
            </strong>
          </span>
        {/each}
      </p>
    </div>
    {#if rowTask.error}<TaskStatus task={rowTask} />{/if}
  </form>
{:else if version.value}
  <p class="muted">
    There is no form for this version: it takes vectors, or was registered without an input example.
  </p>
{/if}

<div class="columns">
  <SelectField
    label="Or score a whole table"
    value={scored?.path ?? ''}
    options={[...new Set(['', ...(tables.value ?? []), scored?.path ?? ''])]}
    names={{ '': 'Choose one' }}
    onchange={scoreFile}
  />
  <DropZone onfiles={([file]) => scoreFile(file)} />
</div>
<TaskStatus task={fileTask} />
{#if scored}
  {@const { all, first, count } = scored}
  <TableFigure
    title="Predictions"
    note="{counted(count, 'row')}{count > SHOWN_ROWS
      ? `, of which the first ${SHOWN_ROWS} are shown. The download has all`
      : ''}."
    table={first}
    whole={() => all.write.csvBlob()}
  />
{/if}

<style>
  .inputs {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(140px, 1fr));
    align-items: end;
    gap: 10px;
    overflow-wrap: anywhere;
  }

  p.row {
    gap: 16px;
    margin-left: 8px;
    font-size: 1.1rem;
    overflow-wrap: anywhere;
  }
</style>
