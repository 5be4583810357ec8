<script lang="ts">
  interface Props {
    label: string;
    value: number;
    isWhole?: boolean;
    least?: number;
    most?: number;
    hint?: string;
    onchange: (value: number) => void;
  }

  const { label, value, isWhole = false, least, most, hint, onchange }: Props = $props();

  /** A refused value is taken back, so that the field never shows what a run would not use. */
  function settle(input: HTMLInputElement): void {
    if (input.checkValidity()) return onchange(input.valueAsNumber);
    problem = `${input.validationMessage} It stays at ${value}.`;
    input.value = String(value);
  }

  let problem = $state('');
</script>

<label class="field">
  <span>{label}</span>
  <input
    type="number"
    required
    step={isWhole ? 1 : 'any'}
    min={least}
    max={most}
    {value}
    oninput={() => (problem = '')}
    onchange={({ currentTarget }) => settle(currentTarget)}
  />
  {#if problem}<small class="small" role="alert">{problem}</small>
  {:else if hint}<small class="small muted">{hint}</small>{/if}
</label>

<style>
  [role='alert'] {
    color: var(--danger);
  }
</style>
