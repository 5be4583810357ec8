<script lang="ts">
  import { tick } from 'svelte';
  import type { Derived } from '../../../jobs/retention/survey.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';

  interface Props {
    numbers: readonly string[];
    derived: readonly Derived[];
    onchange: (derived: readonly Derived[]) => void;
  }

  const { numbers, derived, onchange }: Props = $props();

  let fieldset = $state<HTMLElement>();

  // A row keeps its key when one above it is removed, so that refused text stays in its own row.
  const keys: symbol[] = [];
  const keyAt = (i: number): symbol => (keys[i] ??= Symbol());

  function addRatio(): void {
    const ratios = numbers.flatMap((of) =>
      numbers.filter((to) => to !== of).map((to) => ({ kind: 'ratio' as const, of, to })),
    );
    const unused = ratios.find(({ of, to }) =>
      derived.every((item) => item.kind !== 'ratio' || item.of !== of || item.to !== to),
    );
    onchange([...derived, unused ?? ratios[0]]);
  }

  function addFlag(): void {
    const unused = numbers.find((of) =>
      derived.every((item) => item.kind !== 'flag' || item.of !== of),
    );
    onchange([...derived, { kind: 'flag', of: unused ?? numbers[0], above: 0 }]);
  }

  /** The rows move under the pointer, so the second half of a double click may hit another. */
  const once = (action: () => unknown) => (click: MouseEvent) => click.detail < 2 && action();

  async function remove(i: number): Promise<void> {
    keys.splice(i, 1);
    onchange(derived.toSpliced(i, 1));
    await tick();
    fieldset?.focus();
    // The page looks for refused fields on a change, and this row may have had one.
    fieldset?.dispatchEvent(new Event('change', { bubbles: true }));
  }
</script>

{#snippet pick(label: string, value: string, set: (name: string) => void)}
  <SelectField {label} {value} options={[...new Set([...numbers, value])]} onchange={set} />
{/snippet}

{#if numbers.length > 0 || derived.length > 0}
  <fieldset class="stack" style:--gap="6px" tabindex="-1" bind:this={fieldset}>
    <legend class="label">Derived columns</legend>
    {#each derived as item, i (keyAt(i))}
      <div class="derived">
        {@render pick('Column', item.of, (of) => onchange(derived.with(i, { ...item, of })))}
        {#if item.kind === 'ratio'}
          {@render pick('Divided by', item.to, (to) => onchange(derived.with(i, { ...item, to })))}
        {:else}
          <NumberField
            label="Is above"
            value={item.above}
            onchange={(above) => onchange(derived.with(i, { ...item, above }))}
          />
        {/if}
        <button
          class="quiet"
          aria-label="Remove derived column {i + 1}"
          onclick={once(() => remove(i))}
        >
          ✕
        </button>
      </div>
    {/each}
    <div class="row">
      <button disabled={numbers.length < 2} onclick={once(addRatio)}> Add a ratio </button>
      <button disabled={numbers.length < 1} onclick={once(addFlag)}> Add a flag </button>
    </div>
  </fieldset>
{/if}

<style>
  fieldset:focus {
    outline: none;
  }

  legend {
    margin-bottom: 4px;
  }

  .derived {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) auto;
    align-items: start;
    gap: 5px;
  }

  .derived button {
    margin-top: 24px;
  }
</style>
