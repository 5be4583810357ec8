<script lang="ts">
  import type { SegmentationResult } from '../../../jobs/segmentation/index.ts';
  import { counted } from '../../../jobs/words.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import type { Cloud } from './queries.ts';
  import { scatterChart } from './scatter-chart.ts';

  const { result, cloud }: { result: SegmentationResult; cloud: Cloud } = $props();

  /** 0 is the start. Then each iteration has two steps: assign, and move. */
  let step = $state(0);
  const { history, ranges } = $derived(result);
  const last = $derived(2 * (history.length - 1));
  const iteration = $derived(Math.ceil(step / 2));

  function nearest(centres: readonly (readonly number[])[]): Uint8Array {
    const [shifts, scales] = [
      ranges.map(([least]) => least),
      ranges.map(([least, most]) => 1 / (most - least) || 0),
    ];
    const [groups, best] = [
      new Uint8Array(cloud.clusters.length),
      new Float64Array(cloud.clusters.length).fill(Infinity),
    ];
    const varying = [0, 1, 2].filter((j) => Number.isFinite(scales[j]));
    centres.forEach((centre, cluster) => {
      const distances = new Float64Array(groups.length);
      for (const j of varying) {
        const [values, shift, scale, middle] = [cloud.measures[j], shifts[j], scales[j], centre[j]];
        for (let i = 0; i < distances.length; i++)
          distances[i] += ((values[i] - shift) * scale - middle) ** 2;
      }
      for (let i = 0; i < distances.length; i++) {
        if (distances[i] >= best[i]) continue;
        best[i] = distances[i];
        groups[i] = cluster;
      }
    });
    return groups;
  }

  const groups = $derived(iteration > 0 ? nearest(history[iteration - 1]) : undefined);
  const note = $derived.by(() => {
    if (!groups)
      return 'The start: k-means|| has drawn the first centres, and no customer is assigned yet.';
    if (step === last)
      return `Iteration ${iteration}: the centres no longer move, so k-means stops.`;
    if (step % 2 === 0)
      return `Iteration ${iteration}: each centre moves to the mean of its customers.`;
    const before = iteration > 1 && nearest(history[iteration - 2]);
    const moved = before
      ? `, and ${counted(groups.filter((group, i) => group !== before[i]).length, 'changes', 'change')} cluster`
      : '';
    return `Iteration ${iteration}: each customer goes to the nearest centre${moved}.`;
  });
  const trails = $derived(
    result.clusters.map((_, cluster) =>
      history
        .slice(0, 1 + (step >> 1))
        .map((centres) =>
          centres[cluster].map((value, j) => ranges[j][0] + value * (ranges[j][1] - ranges[j][0])),
        ),
    ),
  );
</script>

<div class="row">
  <button disabled={step === 0} onclick={() => step--}>Back</button>
  <button disabled={step === last} onclick={() => step++}>Next step</button>
  <input type="range" aria-label="Step" min="0" max={last} bind:value={step} />
</div>
<p role="status">{note}</p>
<ChartFigure
  chart={scatterChart(result, {
    title: 'The centres of the run that was kept',
    cloud,
    groups,
    measure: 2,
    trails,
  })}
/>

<style>
  input {
    flex: 1;
    padding: 0;
  }
</style>
