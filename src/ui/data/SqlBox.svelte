<script lang="ts">
  import type { EditorView } from '@codemirror/view';
  import { onMount, untrack } from 'svelte';
  import { toPySpark } from '../../index.ts';
  import type { DataFrame, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { downloadCsv } from '../parts/download.ts';
  import ForSpark from '../parts/ForSpark.svelte';
  import { shortened } from '../parts/format.ts';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { nextFrame } from '../parts/turns.ts';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { QueryMemory } from './query-memory.svelte.ts';
  import QueryHistory from './QueryHistory.svelte';
  import QueryResult from './QueryResult.svelte';
  import SaveResult from './SaveResult.svelte';

  interface Result {
    readonly query: string;
    readonly table: DataFrame;
    readonly rows: number;
    readonly seconds: number;
  }

  interface Props {
    spark: Percik;
    /** The table being previewed. */
    view: { name: string } | undefined;
    /** Differs whenever the stored files do, or one has been opened. */
    stamp: string;
    /** Told when the catalogue may have changed. */
    onstatement: () => void;
  }

  const { spark, view, stamp, onstatement }: Props = $props();

  const NAMES_SHOWN = 20;

  const host = useHost();
  const memory = host.kept('sql', () => new QueryMemory(host.options.workspace ?? 'default'));
  const loading = new Task();
  const running = new Task();
  const writing = new Task();
  let tables = $state.raw<Record<string, readonly string[]>>({});
  let editor = $state.raw<EditorView>();
  let result = $state.raw<Result>();
  let holder: HTMLElement;
  let text = $state(memory.text);
  /** The query that the result, the error or the progress belongs to. */
  let asked = $state('');
  /** The text that the box wrote by itself, and so may replace. */
  let offered = '';
  let listings = 0;
  let shownListing = 0;

  const offer = $derived(view ? `SELECT *\nFROM ${view.name}\nLIMIT 100` : 'SHOW TABLES');
  /** The columns of a file may be fetched only once the query names it. */
  const named = $derived(
    Object.keys(tables)
      .filter((name) => text.toLowerCase().includes(name))
      .join(),
  );
  const tablesLine = $derived.by(() => {
    const names = Object.keys(tables);
    const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
    return `Every file is a table here: ${names.slice(0, NAMES_SHOWN).join(', ')}${rest}.`;
  });
  const isEdited = $derived(text.trim() !== asked.trim());

  async function listTables(): Promise<void> {
    const turn = ++listings;
    const found = await spark.columnsByName(text).catch(() => tables);
    if (turn < shownListing) return;
    shownListing = turn;
    tables = found;
  }

  async function catalogueChanged(): Promise<void> {
    onstatement();
    await listTables();
  }

  function clearOutcome(): void {
    for (const task of [running, writing]) {
      task.stop();
      task.error = undefined;
    }
    result?.table.unpersist();
    result = undefined;
  }

  async function run(): Promise<void> {
    if (running.isRunning && !isEdited) return;
    clearOutcome();
    const query = (asked = text);
    const started = performance.now();
    await running.run('Running', async (options) => {
      if (query.trim() === '') throw new Error('The box is empty. Type a query, then run it.');
      // The copy is cached, so that a view's own table is neither cached nor dropped with it.
      const table = (await spark.sql(query, options)).select('*').cache();
      try {
        const rows = await table.count(options);
        options.signal.throwIfAborted();
        result = { query, table, rows, seconds: (performance.now() - started) / 1000 };
      } catch (error) {
        table.unpersist();
        throw error;
      }
      memory.keepRun(query);
      void catalogueChanged();
    });
  }

  function stop(): void {
    running.stop();
    editor?.focus();
  }

  function onChange(typed: string): void {
    text = typed;
    if (typed === offered) memory.forgetText();
    else memory.keepTyped(typed);
  }

  function replaceText(query: string): void {
    if (query === text) return;
    clearOutcome();
    memory.startDraft();
    editor?.dispatch({
      changes: { from: 0, to: editor.state.doc.length, insert: query },
      selection: { anchor: query.length },
    });
  }

  function pick(query: string): void {
    replaceText(query);
    editor?.focus();
  }

  onMount(() => {
    memory.refresh();
    void loading.run('Loading the editor', async ({ signal }) => {
      const [{ createEditor }, { sqlLanguage }] = await Promise.all([
        import('../editor/editor.ts'),
        import('../editor/sql.ts'),
        spark.loadLate(),
      ]);
      const options = {
        text,
        label: 'SQL',
        language: sqlLanguage(spark, () => tables),
        keys: { 'Mod-Enter': run, 'Shift-Enter': run },
        onChange,
      };
      const made = await createEditor(holder, options, signal);
      // Its first query goes in once it is laid out, so that neither step is long.
      await nextFrame();
      if (signal.aborted) made?.destroy();
      else editor = made;
    });
    return () => {
      loading.stop();
      clearOutcome();
      editor?.destroy();
    };
  });

  // A first query is offered for each table, until the user writes one.
  $effect(() => {
    const query = offer;
    if (editor) untrack(() => (text === offered || text === '') && replaceText((offered = query)));
  });

  $effect(() => {
    void [stamp, named];
    untrack(() => void listTables());
  });

  function summaryOf({ table, rows, seconds }: Result): string {
    return `${table.columns.length > 0 ? counted(rows, 'row') : 'Done'} in ${seconds.toFixed(2)} s`;
  }

  const typescriptOf = (query: string): string =>
    `const result = await spark.sql(\`\n${query.trim().replace(/[\\`]|\$(?=\{)/g, '\\$&')}\n\`);\nawait result.show();\n`;

  const save = (table: DataFrame): Promise<void> =>
    writing.run('Writing', async (options) =>
      downloadCsv(await table.write.csvBlob(options), 'result'),
    );
</script>

<section class="card stack">
  <div>
    <h2>SQL</h2>
    <p class="small muted tables">
      {tablesLine}
    </p>
  </div>
  <div style:--editor-height="84px" bind:this={holder}><TaskStatus task={loading} /></div>
  {#if !memory.isStored && text !== ''}
    <p class="small muted">
      This browser does not let Percik store your queries. Copy any that you need before you reload.
    </p>
  {/if}
  <div class="row">
    <!-- It stays while a query runs, so that the keyboard keeps its place. -->
    <button class="primary" disabled={!editor} data-once onclick={run}> Run the query </button>
    <p class="small muted" role="status">
      {result && !isEdited ? summaryOf(result) : 'Or press Ctrl+Enter'}
    </p>
    {#if editor && view && text !== offer}
      <button class="quiet" onclick={() => pick((offered = offer))}>
        New query on {view.name}
      </button>
    {/if}
  </div>
  <QueryHistory {memory} onpick={pick} />
  {#if isEdited && (running.error || running.isRunning || result?.table.columns.length)}
    <Notice kind="warning">
      You have changed the query. What is below belongs to the earlier one:
      <code>{shortened(asked.trim().replace(/\s+/g, ' '), 160)}</code>
    </Notice>
  {/if}
  {#if running.isRunning}
    <TaskStatus task={running} onstop={stop} />
  {:else if running.error}
    <Notice kind="error"><pre>{running.error}</pre></Notice>
  {/if}
  {#if result?.table.columns.length === 0}<Warnings warnings={result.table.warnings} />{/if}
  {#if result?.table.columns.length}
    {@const { query, table, rows } = result}
    {#key result}
      <Warnings warnings={table.warnings} />
      <div class="row">
        <button aria-label="Download the result as CSV" data-once onclick={() => save(table)}>
          ↓ CSV
        </button>
        <SaveResult {spark} {table} onsaved={catalogueChanged} />
      </div>
      <TaskStatus task={writing} />
      <QueryResult {query} {table} {rows} />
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
    flex: 1 0 auto;
  }

  .quiet {
    overflow: hidden;
    text-overflow: ellipsis;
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
