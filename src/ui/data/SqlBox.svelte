<script lang="ts">
  import type { EditorView } from '@codemirror/view';
  import { onMount } from 'svelte';
  import { toPySpark } from '../../index.ts';
  import type { DataFrame, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { downloadCsv } from '../parts/download.ts';
  import ForSpark from '../parts/ForSpark.svelte';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { nextFrame } from '../parts/turns.ts';
  import QueryResult from './QueryResult.svelte';

  /** `view` is the table being previewed, and `onstatement` is told when the catalogue may have changed. */
  const {
    spark,
    view,
    onstatement,
  }: { spark: Percik; view: { name: string } | undefined; onstatement: () => void } = $props();

  const [task, loading] = [new Task(), new Task()];
  let tables = $state.raw<Record<string, readonly string[]>>({});
  let editor = $state.raw<EditorView>();
  let result = $state.raw<{ query: string; table: DataFrame; rows: number; seconds: number }>();
  let holder: HTMLElement;
  let [text, suggested] = ['', ''];

  async function listTables(): Promise<void> {
    const columnsOf = async (name: string): Promise<[string, string[]]> => [
      name,
      (await spark.table(name).catch(() => undefined))?.columns ?? [],
    ];
    tables = Object.fromEntries(
      await Promise.all((await spark.catalog.listTables()).map(({ name }) => columnsOf(name))),
    );
  }

  async function run(): Promise<void> {
    const [query, started] = [text, performance.now()];
    result?.table.unpersist();
    result = undefined;
    result = await task.run('Running', async (options) => {
      // The copy is cached, so that a view's own table is neither cached nor dropped with it.
      const table = (await spark.sql(query, options)).select('*').cache();
      try {
        return {
          query,
          table,
          rows: await table.count(options),
          seconds: (performance.now() - started) / 1000,
        };
      } catch (error) {
        table.unpersist();
        throw error;
      }
    });
    if (result?.table.columns.length !== 0) return;
    onstatement();
    await listTables();
  }

  onMount(() => {
    void loading.run('Loading the editor', async ({ signal }) => {
      const [{ createEditor }, { sqlLanguage }] = await Promise.all([
        import('../editor/editor.ts'),
        import('../editor/sql.ts'),
      ]);
      const options = {
        text,
        label: 'SQL',
        language: sqlLanguage(spark, () => tables),
        keys: { 'Mod-Enter': run, 'Shift-Enter': run },
        onChange: (typed: string) => (text = typed),
      };
      const made = await createEditor(holder, options, signal);
      // Its first query goes in once it is laid out, so that neither step is long.
      await nextFrame();
      if (signal.aborted) made?.destroy();
      else editor = made;
    });
    return () => {
      loading.stop();
      task.stop();
      editor?.destroy();
      result?.table.unpersist();
    };
  });

  // A first query is offered for each table, until the user writes one.
  $effect(() => {
    const offer = view ? `SELECT *\nFROM ${view.name}\nLIMIT 100` : 'SHOW TABLES';
    if (editor && text === suggested)
      editor.dispatch({ changes: { from: 0, to: text.length, insert: (suggested = offer) } });
    void listTables();
  });

  const typescriptOf = (query: string): string =>
    `const result = await spark.sql(\`\n${query.trim().replace(/[\\`]|\$(?=\{)/g, '\\$&')}\n\`);\nawait result.show();\n`;

  const save = (table: DataFrame): Promise<void> =>
    task.run('Writing', async (options) =>
      downloadCsv(await table.write.csvBlob(options), 'result'),
    );
</script>

<section class="card stack">
  <div>
    <h2>SQL</h2>
    <p class="small muted tables">
      {Object.keys(tables).length > 0
        ? `Tables: ${Object.keys(tables).join(', ')}.`
        : 'Open a file, and it becomes a table here.'}
    </p>
  </div>
  <div style:--editor-height="84px" bind:this={holder}><TaskStatus task={loading} /></div>
  {#if task.isRunning}
    <TaskStatus {task} />
  {:else}
    <div class="row">
      <button class="primary" disabled={!editor} onclick={run}>Run the query</button>
      <p class="small muted" role="status">
        {result
          ? `${result.table.columns.length > 0 ? counted(result.rows, 'row') : 'Done'} in ${result.seconds.toFixed(2)} s`
          : 'Or press Ctrl+Enter'}
      </p>
      {#if result?.rows}
        {@const { table } = result}
        <button class="quiet" aria-label="Download the result as CSV" onclick={() => save(table)}>
          ↓ CSV
        </button>
      {/if}
    </div>
  {/if}
  {#if task.error}<Notice kind="error"><pre>{task.error}</pre></Notice>{/if}
  {#if result?.table.columns.length}
    {@const { query, table, rows } = result}
    {#key result}
      <QueryResult {table} {rows} />
      <div class="row">
        <ForSpark
          title="Query"
          typescript={() => typescriptOf(query)}
          exported={(options) =>
            toPySpark({ results: { result: table }, title: 'Query', ...options })}
        />
      </div>
    {/key}
  {/if}
</section>

<style>
  .row p {
    flex: 1;
  }

  .tables {
    overflow-wrap: anywhere;
  }

  pre {
    margin: 0;
    font: 0.92rem var(--mono);
    white-space: pre-wrap;
  }
</style>
