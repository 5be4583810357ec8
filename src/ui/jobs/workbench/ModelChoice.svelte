<script lang="ts">
  import type { Percik } from '../../../index.ts';
  import { listModels, storeFile } from '../../data/workspace.ts';
  import SelectField from '../../parts/SelectField.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  const {
    spark,
    chosen,
    onchoose,
  }: { spark: Percik; chosen: string; onchoose: (path: string) => void } = $props();

  const storing = new Task();
  let stored = $state.raw<string[]>([]);

  $effect(() => void listModels(spark).then((paths) => (stored = paths)));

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

<div>
  <SelectField
    label="Model"
    value={chosen}
    options={[...new Set(['', ...stored, chosen])]}
    names={{ '': 'Fit a new one' }}
    onchange={onchoose}
  />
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
</style>
