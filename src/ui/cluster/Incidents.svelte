<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { Live } from '../parts/live.svelte.ts';
  import { following } from './follow.ts';

  const { spark }: { spark: Percik } = $props();

  const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

  const incidents = new Live(
    async () => (await spark.cluster.incidents()).reverse(),
    (listener) =>
      following(spark, ['storage', 'executorAdded', 'executorLost', 'slowMotion'])(listener),
  );
</script>

<section class="card stack">
  <h2>What happened</h2>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <ul class="small" tabindex="0" aria-label="Events, the latest first">
    {#each incidents.value ?? [] as { time, kind, message }, i (i)}
      <li class={kind}><time class="muted">{CLOCK.format(time)}</time> {message}</li>
    {/each}
  </ul>
</section>

<style>
  ul {
    max-height: 300px;
    padding: 0;
    overflow: auto;
    overflow-wrap: anywhere;
    list-style: none;
  }

  time {
    margin-right: 4px;
    font-variant-numeric: tabular-nums;
  }

  .warning,
  .damaged {
    color: var(--warning);
  }
</style>
