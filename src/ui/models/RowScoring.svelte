<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { SvelteMap } from 'svelte/reactivity';
  import type { ops, Percik } from '../../index.ts';
  import { holdsWholeNumbers, kindOf } from '../../jobs/columns.ts';
  import { percent } from '../../jobs/words.ts';
  import { formatCell } from '../parts/format.ts';
  import SelectField from '../parts/SelectField.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { scoreRow, titleOf } from './scoring.ts';
  import type { Answer } from './scoring.ts';

  interface Props {
    spark: Percik;
    version: ops.ModelVersion;
    /** Where the user has changed an example. */
    typed: SvelteMap<string, string>;
  }

  const { spark, version, typed }: Props = $props();

  const task = new Task();
  let answer = $state.raw<Answer>();
  onDestroy(() => task.stop());

  const inputs = $derived(version.signature?.inputs ?? []);
  const hasForm = $derived(
    inputs.length > 0 &&
      inputs.every(({ type }) => !/^(vector|binary|array|map|struct)/.test(type)),
  );

  const keyOf = ({ name, type }: ops.ModelInput): string => `${kindOf(type)} ${name}`;
  const textOf = (input: ops.ModelInput): string => typed.get(keyOf(input)) ?? input.example ?? '';

  async function score(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    answer = undefined;
    const found = await task.run('Scoring', (options) =>
      scoreRow(spark, version, inputs.map(textOf), options),
    );
    if (found) answer = found;
  }

  function change(input: ops.ModelInput, text: string): void {
    typed.set(keyOf(input), text);
    task.stop();
    task.error = undefined;
    answer = undefined;
  }
</script>

{#if hasForm}
  <form class="stack" onsubmit={score}>
    <div class="inputs">
      {#each inputs as input (input.name)}
        {@const { name, type, choices } = input}
        {#if choices}
          <SelectField
            label={name}
            value={textOf(input)}
            options={[...new Set([...choices, textOf(input), ''])]}
            names={{ '': '(blank)' }}
            onchange={(text) => change(input, text)}
          />
        {:else}
          <label class="field">
            <span>{name}</span>
            <input
              type={kindOf(type) === 'number' ? 'number' : 'text'}
              step={holdsWholeNumbers(type) ? 1 : 'any'}
              value={textOf(input)}
              oninput={({ currentTarget }) => change(input, currentTarget.value)}
            />
          </label>
        {/if}
      {/each}
    </div>
    <div class="row">
      <button class="primary">Score this row</button>
      <p class="row" role="status" aria-label="Answer">
        {#if answer}
          {#each answer as { name, value }, i (i)}
            {@const isShare = name.startsWith('probability') && typeof value === 'number'}
            <span>
              <span class="muted">{name}</span>
              <strong>{isShare ? percent(value) : formatCell(value)}</strong>
            </span>
          {/each}
          <span class="small muted">Scored by {titleOf(version)}.</span>
        {/if}
      </p>
    </div>
    {#if task.error}<TaskStatus {task} />{/if}
  </form>
{:else}
  <p class="muted">
    There is no form for this version: it takes vectors, or was registered without an input example.
  </p>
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
    gap: 4px 16px;
    margin-left: 8px;
    font-size: 1.1rem;
    overflow-wrap: anywhere;
  }
</style>
