<script lang="ts" generics="Value extends string | number">
  interface Props {
    label: string;
    value: Value;
    options: readonly Value[];
    /** What an option is shown as, where that is not its value. */
    names?: Partial<Readonly<Record<Value, string>>>;
    hint?: string;
    onchange: (value: Value) => void;
  }

  const { label, value, options, names, hint, onchange }: Props = $props();

  const nameOf = (option: Value): Value | string | undefined =>
    names && Object.hasOwn(names, option) ? names[option] : option;
</script>

<label class="field">
  <span>{label}</span>
  <select {value} onchange={({ currentTarget }) => onchange(options[currentTarget.selectedIndex])}>
    {#each options as option, i (i)}<option value={option}>{nameOf(option)}</option>{/each}
  </select>
  {#if hint}<small class="small muted">{hint}</small>{/if}
</label>
