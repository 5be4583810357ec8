<script lang="ts">
  import type { Language } from '../../../jobs/sentiment/language.ts';
  import { builtInSlang, formatSlang, slangProblem } from '../../../jobs/sentiment/slang.ts';

  interface Props {
    /** Null for the language's built-in list. */
    value: string | null;
    language: Language;
    onchange: (value: string | null) => void;
  }

  const { value, language, onchange }: Props = $props();

  const problem = $derived(slangProblem(value));
  let isOpen = $state(false);

  $effect(() => {
    if (problem) isOpen = true;
  });
</script>

<details bind:open={isOpen}>
  <summary>Edit the contractions and slang</summary>
  <!-- A line is judged when the user leaves the box, but forgiven as soon as it is mended. -->
  <textarea
    rows="8"
    aria-label="Contractions and slang"
    aria-invalid={problem !== undefined}
    spellcheck="false"
    value={value ?? formatSlang(builtInSlang(language))}
    oninput={({ currentTarget }) => problem && onchange(currentTarget.value)}
    onchange={({ currentTarget }) => onchange(currentTarget.value)}></textarea>
  {#if problem}<p class="small" role="alert">{problem}</p>{/if}
  <button class="quiet" disabled={value === null} onclick={() => onchange(null)}>
    Use the built-in list
  </button>
</details>

<style>
  textarea {
    width: 100%;
    margin-top: 6px;
    font-family: var(--mono);
  }

  [role='alert'] {
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>
