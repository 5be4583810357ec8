<script lang="ts">
  import type { ClusterProfile } from '../../../jobs/segmentation/index.ts';
  import { counted } from '../../../jobs/words.ts';
  import { colorOf } from '../../charts/chart.ts';

  interface Props {
    clusters: readonly ClusterProfile[];
    counts: readonly number[];
    chosen: number | undefined;
    onchoose: (cluster: number) => void;
  }

  const { clusters, counts, chosen, onchoose }: Props = $props();
</script>

<div class="columns" style:--least="165px">
  {#each clusters as { name, centre: [days, orders, spent] }, i (i)}
    <button aria-pressed={chosen === i} style:--color={colorOf(i)} onclick={() => onchoose(i)}>
      <b>{name}</b>
      <span>{counted(counts[i], 'customer')}</span>
      <span class="small muted">
        The centre: {counted(Math.round(days), 'day')} since buying, {orders.toFixed(1)} purchases, {Math.round(
          spent,
        ).toLocaleString('en')} spent
      </span>
    </button>
  {/each}
</div>

<style>
  div {
    gap: 10px;
  }

  button {
    display: grid;
    align-content: start;
    gap: 2px;
    padding: 10px 12px;
    border-top: 3px solid var(--color);
    text-align: left;
    white-space: normal;
  }

  [aria-pressed='true'] {
    outline: 2px solid var(--color);
    outline-offset: -1px;
  }
</style>
