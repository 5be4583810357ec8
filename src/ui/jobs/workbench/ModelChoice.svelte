<script lang="ts">
  import { untrack } from 'svelte';
  import type { DataFrame, JobOptions, Percik } from '../../../index.ts';
  import { checkModel } from '../../../jobs/workbench/saved-models.ts';
  import type { Tool } from '../../../jobs/workbench/tool.ts';
  import { listModels, storeFile } from '../../data/workspace.ts';
  import SelectField from '../../parts/SelectField.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  interface Props {
    spark: Percik;
    tool: Tool;
    table: DataFrame;
    chosen: string;
    onchoose: (path: string) => void;
  }

  const { spark, tool, table, chosen, onchoose }: Props = $props();

  const storing = new Task();
  const listing = new Task();
  let fitting = $state.raw<string[]>([]);
  /** Why the chosen model cannot be used on this table. */
  let problem = $state<string>();
  let holder: HTMLElement;
  /** The form is inert while it takes a choice, and so loses the keyboard. */
  let wantsFocus = false;

  function problemOf(path: string, options: JobOptions): Promise<string | undefined> {
    return checkModel(tool, spark, path, table, options).then(
      () => undefined,
      (error: Error) => error.message,
    );
  }

  async function list({ signal }: JobOptions): Promise<void> {
    const found = [];
    const refusal = chosen ? await problemOf(chosen, { signal }) : undefined;
    if (signal?.aborted) return;
    refuse(refusal);
    if (wantsFocus && document.activeElement === document.body)
      holder.querySelector('select')?.focus();
    wantsFocus = false;
    for (const path of await listModels(spark)) {
      if (!(await problemOf(path, { signal }))) found.push(path);
      if (signal?.aborted) return;
    }
    fitting = found;
  }

  /** The page does not run while a field is invalid, and looks for those at each change. */
  function refuse(message: string | undefined): void {
    problem = message;
    holder.querySelector('select')?.setCustomValidity(message ?? '');
    holder.dispatchEvent(new Event('change', { bubbles: true }));
  }

  $effect(() => {
    void [table, chosen];
    untrack(() => void listing.run('', list));
    return () => listing.stop();
  });

  async function upload(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    const path =
      file &&
      (await storing.run('Storing the model', (options) =>
        storeFile(spark, file, '/models', options),
      ));
    input.value = '';
    if (path) onchoose(path);
  }
</script>

<div bind:this={holder}>
  <SelectField
    label="Model"
    value={chosen}
    options={[...new Set(['', ...fitting, chosen])]}
    names={{ '': 'Fit a new one' }}
    onchange={(path) => {
      wantsFocus = true;
      onchoose(path);
    }}
  />
  {#if problem}<p class="small" role="alert">{problem}</p>{/if}
  <label class="small">
    <input
      class="hidden-visually"
      type="file"
      onchange={({ currentTarget }) => upload(currentTarget)}
    />
    <u>Upload a model file</u>
  </label>
</div>
<TaskStatus task={storing} />

<style>
  label {
    position: relative;
    color: var(--accent);
    cursor: pointer;
  }

  label:focus-within {
    outline: 2px solid var(--accent);
  }

  [role='alert'] {
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>
