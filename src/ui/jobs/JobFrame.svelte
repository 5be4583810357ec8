<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import { counted } from '../../jobs/words.ts';
  import type { Language } from '../../notebook/language.ts';
  import { nameOf } from '../data/workspace.ts';
  import { formatTime } from '../parts/format.ts';
  import CopyButton from '../parts/CopyButton.svelte';
  import ForSpark from '../parts/ForSpark.svelte';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { isHosted } from '../shell/site.ts';
  import DataChoice from './DataChoice.svelte';
  import { provideFrame } from './frame-context.ts';
  import type { JobState } from './job-state.svelte.ts';
  import { embedCodeOf, linkTo } from './sharing.ts';

  const { page }: { page: JobState } = $props();

  const host = useHost();
  const { route } = host;
  const { spark, view, opened, saved, opening, running } = $derived(page);
  const hasSide = host.shows('data') || host.shows('settings');
  let isRestored = $state(false);
  let output: HTMLElement;
  let form = $state<HTMLElement>();
  let runButton = $state<HTMLElement>();
  /** The label of a field whose text was refused. */
  let refused = $state<string>();
  /** The table that was chosen when the user asked to see the result of another. */
  let otherShownFor = $state<string>();
  const showsOther = $derived(otherShownFor === page.data);
  const isBlocked = $derived(!opened || opening.isRunning || page.question !== undefined);

  provideFrame({
    get page() {
      return page;
    },
    runAgainWith(settings) {
      page.change({ ...saved?.settings, ...settings });
      void tick().then(run);
    },
  });

  onMount(() => void page.restore(route.params).then(() => (isRestored = true)));

  $effect(() => {
    const { params } = page;
    if (isRestored && opened) untrack(() => route.remember(`/jobs/${view.job.id}`, params));
  });

  function refusedField(): HTMLInputElement | undefined {
    const field = form?.querySelector<HTMLInputElement>(':is(input, select, textarea):invalid');
    const label = field?.labels?.[0]?.innerText.trim().split('\n')[0];
    refused = field ? (label ?? field.ariaLabel ?? '') : undefined;
    return field ?? undefined;
  }

  // Another table brings new fields.
  $effect(() => void (form && opened && untrack(refusedField)));

  const leaving = new Task();
  const toNotebook = (language: Language): Promise<void> =>
    leaving.run('Making the notebook', async (options) => {
      const { storeAsNotebook } = await import('../notebook/from-job.ts');
      const address = await storeAsNotebook(page, language, options);
      if (address) route.go(address);
    });

  $effect(() => () => leaving.stop());

  async function run(): Promise<void> {
    const field = refusedField();
    if (field) return field.focus();
    // The button gives way to the progress bar, and the keyboard must not lose its place.
    output.focus({ preventScroll: true });
    await page.run();
    await tick();
    const hasMoved = !output?.matches(':focus-within') && document.activeElement !== document.body;
    if (!hasMoved) runButton?.focus({ preventScroll: true });
    output?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }
</script>

{#snippet handOver()}
  {#if opened && host.shows('code')}
    <section class="card stack" style:--gap="8px">
      <h2>Take it further</h2>
      <div class="row">
        <ForSpark
          title={view.job.title}
          disabled={isBlocked || refused !== undefined || running.isRunning}
          typescript={async () => (await import('../notebook/from-job.ts')).codeOf(page)}
          exported={(options) => page.forSpark(options)}
        />
      </div>
      {#if !host.options.isEmbedded}
        {@const disabled = isBlocked || refused !== undefined || leaving.isRunning}
        <div class="row">
          <button disabled={disabled || running.isRunning} onclick={() => toNotebook('Python')}>
            Open as a Python notebook
          </button>
          <button {disabled} onclick={() => toNotebook('TypeScript')}>
            Open as a TypeScript notebook
          </button>
        </div>
        <TaskStatus task={leaving} />
        {#if isHosted}
          <div class="row">
            <CopyButton label="Copy link" text={() => linkTo(page)} />
            <CopyButton label="Copy embed code" text={() => embedCodeOf(page)} />
          </div>
          <p class="small muted">Both carry these settings, but none of your data.</p>
        {/if}
      {/if}
    </section>
  {/if}
{/snippet}

<div class="frame" class:single={!hasSide}>
  {#if hasSide}
    <div class="side stack">
      {#if host.shows('data')}
        <section class="card stack">
          <h2>{host.shows('settings') ? '1. ' : ''}Choose the data</h2>
          <DataChoice
            {spark}
            sample={view.job.sample}
            chosen={page.data}
            onchoose={(source) => page.choose(source)}
          />
          <TaskStatus task={opening} onstop={() => page.stopOpening()} />
          {#if opening.error && page.data}
            <a class="small" href={hrefOf('/data', { path: page.data })}>
              See how the file is read
            </a>
          {:else if opened}
            <p class="small muted">
              {counted(opened.rows, 'row')}, {counted(opened.table.columns.length, 'column')}.
              <a href={hrefOf('/data', { path: page.data })}>Preview</a>
            </p>
            <Warnings warnings={opened.table.warnings} />
          {/if}
        </section>
      {/if}
      {#if opened && host.shows('settings')}
        <section
          class="card stack"
          inert={opening.isRunning}
          bind:this={form}
          onchange={() => tick().then(refusedField)}
        >
          <h2>{host.shows('data') ? '2. ' : ''}Confirm the columns</h2>
          <view.Form
            {spark}
            lastRun={saved?.finished}
            survey={opened.survey}
            settings={page.settings}
            change={(changed) => page.change(changed)}
            resurvey={(kept) => page.open(page.data, kept)}
          />
        </section>
      {/if}
      {@render handOver()}
    </div>
  {/if}

  <div class="run card stack" tabindex="-1" bind:this={output}>
    {#if !running.isRunning}
      <div class="row">
        {#if isRestored && !opened && !opening.isRunning && !opening.error && page.data}
          <button class="primary" onclick={() => page.choose(page.data)}>Open the table</button>
        {:else}
          <button class="primary" disabled={isBlocked} onclick={run} bind:this={runButton}>
            Run the job
          </button>
        {/if}
        <p class="small muted">
          {#if saved && page.isResultOfTable}
            {page.isResultCurrent ? 'Below is' : 'Settings have changed. Below is'} the run on {nameOf(
              saved.data,
            )} of
            {formatTime(saved.finished)}, which took {saved.seconds.toFixed(1)} s.
          {:else}
            It runs here, on this tab's executors.
          {/if}
        </p>
      </div>
      {#if page.question}<Notice kind="warning">{page.question}</Notice>{/if}
      {#if refused !== undefined}
        <Notice kind="warning">The job cannot run until the field "{refused}" is corrected.</Notice>
      {/if}
    {/if}
    <TaskStatus task={running} />
    {#if running.isRunning && page.earlyFinding}
      <section aria-label="First result">
        <p><strong>{page.earlyFinding[0]}</strong></p>
        <p>{page.earlyFinding[1]}</p>
      </section>
    {/if}
    {#if !host.shows('data')}<TaskStatus task={opening} onstop={() => page.stopOpening()} />{/if}
  </div>

  <div class="result stack">
    {#if saved && isRestored && !page.isResultOfTable}
      <Notice kind="warning">
        {#if saved.data === page.data}
          The file, or how it is read, has changed since the last run.
        {:else}
          The last run was on {nameOf(saved.data)}, not on the table that is chosen.
        {/if}
        <button onclick={() => (otherShownFor = showsOther ? undefined : page.data)}>
          {showsOther ? 'Hide' : 'Show'} its result
        </button>
      </Notice>
    {/if}
    {#if saved && (page.isResultOfTable || showsOther)}
      {#key saved.finished}<view.Result {spark} result={saved.result} />{/key}
    {:else}
      <section class="card stack">
        <h2>What the job does</h2>
        <ol>
          {#each view.job.steps as step (step)}<li>{step}</li>{/each}
        </ol>
      </section>
    {/if}
    {#if !hasSide}{@render handOver()}{/if}
  </div>
</div>

<style>
  .frame {
    display: grid;
    grid-template: auto 1fr / 360px minmax(0, 1fr);
    align-items: start;
    gap: 12px;
  }

  .single {
    grid-template-columns: minmax(0, 1fr);
  }

  .side {
    grid-row: span 2;
  }

  .run {
    align-content: center;
    min-height: 60px;
    padding-block: 10px;
  }

  .run:focus {
    outline: none;
  }

  .run .row {
    flex-wrap: nowrap;
    gap: 12px;
    overflow-wrap: anywhere;
  }

  .run button {
    flex: none;
  }

  ol {
    display: grid;
    gap: 6px;
    margin: 0;
    padding-left: 20px;
  }

  @media (width < 900px) {
    .frame {
      display: flex;
      flex-direction: column;
      align-items: stretch;
    }

    .run {
      position: sticky;
      bottom: 36px;
      scroll-margin-bottom: 70vh;
      box-shadow: 0 2px 12px #0002;
    }
  }
</style>
