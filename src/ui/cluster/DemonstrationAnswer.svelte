<script lang="ts">
  import { counted } from '../../jobs/words.ts';
  import { withDecimals } from '../parts/format.ts';
  import type { Outcome, ShopTotal } from './demonstration.svelte.ts';

  const { outcome }: { outcome: Outcome } = $props();

  const { answer, expected, isRight, lostExecutors } = $derived(outcome);
  const textOf = (best: ShopTotal | undefined): string =>
    best ? `Shop ${best.shop}: ${withDecimals(best.total, 0)}` : '';
</script>

<div class="sheet">
  <table>
    <caption class="label">The shops that sold most</caption>
    <thead>
      <tr>
        <th scope="col">By the cluster</th>
        <th scope="col">By a plain loop</th>
      </tr>
    </thead>
    <tbody>
      {#each expected as best, i (i)}
        <tr>
          <td>{textOf(answer[i])}</td>
          <td>{textOf(best)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<p role="status">
  <b>The two answers {isRight ? 'are the same' : 'differ'}.</b>
  {#if lostExecutors > 0}
    The job lost {counted(lostExecutors, 'executor')} on the way.
  {:else}
    Now turn on slow motion, run it again, and kill an executor while it works.
  {/if}
</p>

<style>
  table :is(th, td) {
    padding-inline: 0 8px;
  }

  caption {
    text-align: left;
  }
</style>
