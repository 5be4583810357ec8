<script lang="ts">
  import type { ModelScore } from '../../../jobs/retention/index.ts';
  import { THRESHOLD_STEPS } from '../../../jobs/retention/thresholds.ts';
  import TableFigure from '../../parts/TableFigure.svelte';

  const { classes, models }: { classes: readonly string[]; models: readonly ModelScore[] } =
    $props();

  let step = $state(THRESHOLD_STEPS / 2);

  const threshold = $derived((step / THRESHOLD_STEPS).toFixed(2));
  const sizes = $derived(models[0].classes.map(({ support }) => support));
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
  const rows = $derived(
    models.map(({ name, above = [[], []] }) => {
      const answered = above[0][step] + above[1][step];
      const right = [sizes[0] - above[0][step], above[1][step]];
      const total = sizes[0] + sizes[1];
      return [
        name,
        step / THRESHOLD_STEPS,
        share(right[0] + right[1], total),
        share(right[0], sizes[0]),
        share(right[0], total - answered),
        share(right[1], sizes[1]),
        share(right[1], answered),
      ];
    }),
  );
</script>

<section class="card stack">
  <h2>Move the threshold</h2>
  <label class="field">
    <span>Answer "{classes[1]}" when its probability is over {threshold}</span>
    <input
      type="range"
      min="0"
      max={THRESHOLD_STEPS}
      aria-valuetext={threshold}
      bind:value={step}
    />
  </label>
  <TableFigure
    title="Scores at this threshold"
    note="Recall is the share of a class that is found. Precision is the share of those answers that are right. A threshold picked on these test rows will do a little worse on new ones."
    table={{
      columns: [
        'Model',
        'Threshold',
        'Accuracy',
        ...classes.flatMap((name) => [`Recall: ${name}`, `Precision: ${name}`]),
      ],
      rows,
    }}
    decimals={(column) => (column === 1 ? 2 : 4)}
  />
</section>
