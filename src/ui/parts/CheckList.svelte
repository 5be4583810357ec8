<script lang="ts" generics="Value extends string">
  interface Option {
    readonly value: Value;
    readonly label?: string;
    readonly remark?: string;
    /** Why it is better left out. It is shown in place of the remark. */
    readonly objection?: string;
    readonly isDisabled?: boolean;
  }

  interface Props {
    label: string;
    options: readonly Option[];
    chosen: readonly Value[];
    /** Gets the chosen values in the options' order. */
    onchange: (chosen: Value[]) => void;
  }

  const { label, options, chosen, onchange }: Props = $props();

  function toggle(toggled: Value): void {
    const values = options.map(({ value }) => value);
    onchange(values.filter((value) => chosen.includes(value) !== (value === toggled)));
  }
</script>

<fieldset>
  <legend class="label">{label}</legend>
  <ul>
    {#each options as { value, label = value, remark, objection, isDisabled }, i (i)}
      <li>
        <label class="check">
          <input
            type="checkbox"
            checked={chosen.includes(value)}
            disabled={isDisabled}
            onchange={() => toggle(value)}
          />
          <span>{label}</span>
        </label>
        <span class="small" class:muted={!objection} class:objection>{objection ?? remark}</span>
      </li>
    {/each}
  </ul>
</fieldset>

<style>
  ul {
    max-height: 400px;
    padding: 2px 0 0;
    overflow-y: auto;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0 8px;
  }

  .objection {
    margin-left: auto;
    color: var(--warning);
  }
</style>
