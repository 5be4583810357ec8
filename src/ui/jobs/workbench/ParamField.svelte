<script lang="ts">
  import type { Field, ParamValue } from '../../../jobs/workbench/tool.ts';
  import NumberField from '../../parts/NumberField.svelte';
  import SelectField from '../../parts/SelectField.svelte';

  const {
    field,
    value,
    onchange,
  }: { field: Field; value: ParamValue; onchange: (value: ParamValue) => void } = $props();

  const { name, doc, range } = $derived(field);
</script>

{#if range.type === 'boolean'}
  <div>
    <label class="check">
      <input type="checkbox" checked={value === true} onchange={() => onchange(!value)} /><span
        class="label"
      >
        {name}
      </span>
    </label>
    <p class="small muted">{doc}</p>
  </div>
{:else if range.type === 'choice'}
  <SelectField label={name} hint={doc} value={String(value)} options={range.choices} {onchange} />
{:else}
  <NumberField
    label={name}
    hint={doc}
    value={Number(value)}
    isWhole={range.type === 'integer'}
    least={range.least}
    most={range.most}
    {onchange}
  />
{/if}
