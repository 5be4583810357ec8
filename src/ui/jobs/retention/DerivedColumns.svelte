<script lang="ts">
  import type { Derived } from '../../../jobs/retention/survey.ts';

  interface Props {
    numbers: readonly string[];
    derived: readonly Derived[];
    onchange: (derived: readonly Derived[]) => void;
  }

  const { numbers, derived, onchange }: Props = $props();
</script>

{#snippet pick(label: string, value: string, set: (name: string) => void)}
  <select aria-label={label} {value} onchange={({ currentTarget }) => set(currentTarget.value)}>
    {#each new Set([...numbers, value]) as name (name)}<option value={name}>{name}</option>{/each}
  </select>
{/snippet}

{#if numbers.length > 0}
  <fieldset class="stack" style:--gap="6px">
    <legend class="label">Derived columns</legend>
    {#each derived as item, i (i)}
      <div class="derived">
        {@render pick('Column', item.of, (of) => onchange(derived.with(i, { ...item, of })))}
        {#if item.kind === 'ratio'}
          <span aria-hidden="true">÷</span>
          {@render pick('Divided by', item.to, (to) => onchange(derived.with(i, { ...item, to })))}
        {:else}
          <span aria-hidden="true">&gt;</span>
          <input
            type="number"
            step="any"
            aria-label="Above"
            value={item.above}
            onchange={({ currentTarget }) =>
              onchange(derived.with(i, { ...item, above: currentTarget.valueAsNumber || 0 }))}
          />
        {/if}
        <button
          class="quiet"
          aria-label="Remove derived column {i + 1}"
          data-once
          onclick={() => onchange(derived.toSpliced(i, 1))}
        >
          ✕
        </button>
      </div>
    {/each}
    <div class="row">
      <button
        onclick={() =>
          onchange([...derived, { kind: 'ratio', of: numbers[0], to: numbers[1] ?? numbers[0] }])}
      >
        Add a ratio
      </button>
      <button onclick={() => onchange([...derived, { kind: 'flag', of: numbers[0], above: 0 }])}>
        Add a flag
      </button>
    </div>
  </fieldset>
{/if}

<style>
  legend {
    margin-bottom: 4px;
  }

  .derived {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 5px;
  }
</style>
