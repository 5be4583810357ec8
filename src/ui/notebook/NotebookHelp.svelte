<script lang="ts">
  import type { Language } from '../../notebook/language.ts';
  import { KEY_HELP, PYTHON_KEY_HELP } from './keyboard.svelte.ts';

  const { language }: { language: Language } = $props();

  const keyHelp = $derived(language === 'Python' ? [...KEY_HELP, ...PYTHON_KEY_HELP] : KEY_HELP);
</script>

<details class="small">
  <summary>What a cell can use</summary>
  {#if language === 'Python'}
    <p>
      <code>spark</code>, <code>sc</code> and <code>display</code> are ready. Import the rest from
      <code>pyspark</code>, as usual. Relative paths start from <code>/data</code>, where dropped
      files go. A cell's last value is shown.
    </p>
  {:else}
    <p>
      <code>spark</code>, <code>sc</code>, <code>F</code>, <code>ml</code>, <code>ops</code>,
      <code>types</code>
      and
      <code>Window</code>, as in PySpark;
      <code>print</code>, <code>display</code> and <code>sleep</code>; <code>chart.bar</code>,
      <code>chart.line</code>
      and
      <code>chart.scatter</code>. Its last value is shown.
    </p>
  {/if}
</details>
<details class="small">
  <summary>Keys</summary>
  <dl>
    {#each keyHelp as [keys, meaning] (keys)}
      <dt class="label">{keys}</dt>
      <dd>{meaning}</dd>
    {/each}
  </dl>
</details>

<style>
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 8px;
  }
</style>
