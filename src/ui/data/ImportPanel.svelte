<script lang="ts">
  import type { LoadOptions } from '../../index.ts';
  import Notice from '../parts/Notice.svelte';
  import { importControls } from './import-options.ts';
  import type { Control } from './import-options.ts';

  interface Props {
    /** What was last in force. Absent if the file has never opened. */
    detected: LoadOptions | undefined;
    sheets: readonly string[] | undefined;
    chosen: LoadOptions;
    onchange: (chosen: LoadOptions) => void;
  }

  const { detected, sheets, chosen, onchange }: Props = $props();

  /** An empty box means Auto, so empty text is typed as the warnings write it. */
  const NO_TEXT = '""';

  const format = $derived(chosen.format ?? detected?.format ?? 'csv');
  const controls = $derived(
    importControls(sheets).filter(
      ({ name, formats }) => (formats?.includes(format) ?? true) || chosen[name] !== undefined,
    ),
  );
  /** Typed text that was refused. It stays in its box, with the reason, until it is corrected. */
  let refused = $state<Record<string, { text: string; reason: string }>>({});

  function automatic({ name, choices }: Control): string {
    const found = chosen[name] === undefined ? detected?.[name] : undefined;
    return found === undefined
      ? 'Auto'
      : `${choices?.find(({ value }) => value === found)?.label ?? JSON.stringify(found)} (auto)`;
  }

  /** Code may have kept a value that the list lacks. */
  function choicesOf({ name, choices = [] }: Control): NonNullable<Control['choices']> {
    const value = chosen[name];
    const isListed = value === undefined || choices.some((choice) => choice.value === value);
    return isListed ? choices : [...choices, { label: String(value), value }];
  }

  function whatIsWanted(
    text: string,
    { least, most = Infinity, rule }: Control,
  ): string | undefined {
    if (least === undefined) return rule && !rule.pattern.test(text) ? rule.wanted : undefined;
    if (/^\d{1,9}$/.test(text) && Number(text) >= least && Number(text) <= most) return undefined;
    return `a whole number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}`;
  }

  function type(control: Control, typed: string): void {
    const { name, label, least } = control;
    delete refused[name];
    if (typed === '') return set(name, undefined);
    // The warnings put text in quotes, and users copy them.
    const text = least === undefined ? typed.replace(/^"(.*)"$/s, '$1') : typed.trim();
    const wanted = whatIsWanted(text, control);
    if (!wanted) return set(name, least === undefined ? text : Number(text));
    refused[name] = {
      text: typed,
      reason: `“${label}” must be ${wanted}, so ${typed} was not used.`,
    };
  }

  function set(name: keyof LoadOptions, value: unknown): void {
    // Another format takes other options.
    if (name === 'format') refused = {};
    const { [name]: replaced, ...others } = name === 'format' ? ({} as LoadOptions) : chosen;
    onchange(value === undefined ? others : { ...others, [name]: value });
  }
</script>

<div class="settings small">
  {#each controls as control (control.name)}
    {@const { name, label, least } = control}
    <label class="field">
      <span>{label}</span>
      {#if control.choices}
        {@const choices = choicesOf(control)}
        <select
          value={choices.findIndex(({ value }) => value === chosen[name])}
          onchange={({ currentTarget }) =>
            set(name, choices[currentTarget.selectedIndex - 1]?.value)}
        >
          <option value={-1}>{automatic(control)}</option>
          {#each choices as choice, i (i)}<option value={i}>{choice.label}</option>{/each}
        </select>
      {:else}
        <input
          inputmode={least === undefined ? 'text' : 'numeric'}
          aria-invalid={name in refused}
          placeholder={automatic(control)}
          value={refused[name]?.text ?? (chosen[name] === '' ? NO_TEXT : (chosen[name] ?? ''))}
          onchange={({ currentTarget }) => type(control, currentTarget.value)}
        />
      {/if}
    </label>
  {/each}
  <button
    disabled={Object.keys({ ...chosen, ...refused }).length === 0}
    onclick={() => set('format', undefined)}
  >
    Detect all again
  </button>
  {#each Object.values(refused) as { reason } (reason)}
    <div class="wide"><Notice kind="error">{reason}</Notice></div>
  {/each}
</div>

<style>
  .settings {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(140px, 1fr));
    align-items: end;
    gap: 8px 10px;
    padding-top: 8px;
  }

  .wide {
    grid-column: 1 / -1;
  }
</style>
