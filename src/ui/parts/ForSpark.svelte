<script lang="ts">
  import type { ExportedFiles, JobOptions } from '../../index.ts';
  import CopyButton from './CopyButton.svelte';
  import { downloadZip } from './download.ts';
  import { Task } from './task.svelte.ts';
  import TaskStatus from './TaskStatus.svelte';
  import Warnings from './Warnings.svelte';

  interface Props {
    title: string;
    disabled?: boolean;
    typescript: () => Promise<string> | string;
    /** Gives nothing if the work that it needs was stopped, or has shown its own error. */
    exported: (options: JobOptions) => Promise<ExportedFiles | undefined>;
  }

  const { title, disabled = false, typescript, exported }: Props = $props();

  const LANGUAGES = ['PySpark', 'TypeScript'] as const;

  const task = new Task();
  let code = $state.raw<Record<(typeof LANGUAGES)[number], string>>();
  let notes = $state.raw<readonly string[]>([]);
  let language = $state<(typeof LANGUAGES)[number]>('PySpark');
  let dialog: HTMLDialogElement;

  const withExport =
    (use: (found: ExportedFiles, options: JobOptions) => Promise<void>) => (): Promise<void> =>
      task.run('Translating for Spark', async (options) => {
        const found = await exported(options);
        if (!found || options.signal.aborted) return;
        notes = found.notes;
        await use(found, options);
      });

  const show = withExport(async ({ files }) => {
    code = { PySpark: await files['job.py'].text(), TypeScript: await typescript() };
    dialog.showModal();
  });
  const save = withExport((found, options) => downloadZip(found, `${title} for Spark`, options));

  $effect(() => () => task.stop());
</script>

<button {disabled} onclick={show}>Show code</button>
<button {disabled} onclick={save}>Download for Spark</button>
{#if task.isRunning || task.error}
  <div class="wide"><TaskStatus {task} /></div>
{:else if notes.length > 0 && !code}
  <div class="wide"><Warnings warnings={notes} /></div>
{/if}

<dialog
  class="card"
  aria-label="Code for {title}"
  bind:this={dialog}
  onclose={() => ([code, notes] = [undefined, []])}
>
  <div class="spread">
    <div class="row" role="group" aria-label="Language">
      {#each LANGUAGES as each (each)}
        <button aria-pressed={each === language} onclick={() => (language = each)}>{each}</button>
      {/each}
    </div>
    <div class="row">
      <CopyButton label="Copy" text={() => code?.[language] ?? ''} />
      <button onclick={() => dialog.close()}>Close</button>
    </div>
  </div>
  {#if language === 'PySpark'}
    <p class="small muted">
      It gives the same results on Apache Spark. "Download for Spark" has it with its data.
    </p>
    {#if code}<Warnings warnings={notes} />{/if}
  {:else}
    <p class="small muted">The main steps in Percik's own API, as the Notebook page runs them.</p>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <pre role="region" aria-label="{language} code" tabindex="0">{code?.[language]}</pre>
</dialog>

<style>
  .wide {
    flex-basis: 100%;
    min-width: 0;
  }

  dialog[open] {
    display: flex;
    flex-direction: column;
    gap: 10px;
    width: min(900px, 94vw);
    max-width: none;
    height: 88vh;
    color: inherit;
  }

  dialog::backdrop {
    background: #0007;
  }

  button[aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--accent);
  }

  pre {
    flex: 1;
    overflow: auto;
    white-space: pre;
  }
</style>
