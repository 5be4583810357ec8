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

  /** A refused value stays, with its message. A job's page does not run while a field is invalid. */
  function settle(input: HTMLInputElement): void {
    problem = input.validationMessage;
    if (!problem) onchange(input.valueAsNumber);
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
    oninput={({ currentTarget }) => (problem &&= currentTarget.validationMessage)}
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
