<script lang="ts">
  import { untrack } from 'svelte';
  import { ml } from '../../../index.ts';
  import type { Percik } from '../../../index.ts';
  import { judgeText } from '../../../jobs/sentiment/explain.ts';
  import type { Verdict } from '../../../jobs/sentiment/explain.ts';
  import { percent } from '../../../jobs/words.ts';
  import { download } from '../../parts/download.ts';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  const { spark, modelPath }: { spark: Percik; modelPath: string } = $props();

  const PAUSE_MILLIS = 200;
  /** A word that moves the score by less than this share of the strongest is not marked. */
  const LEAST_SHARE = 0.2;

  const task = new Task();
  let loading: Promise<ml.Model> | undefined;
  let text = $state('');
  let verdict = $state.raw<Verdict>();

  const strongest = $derived(
    Math.max(1e-6, ...(verdict?.pieces.map(({ effect }) => Math.abs(effect)) ?? [])),
  );

  async function judge(typed: string): Promise<void> {
    await task.run('Scoring', async ({ signal }) => {
      const model = await (loading ??= ml.load(spark, modelPath));
      const found = typed.trim() ? await judgeText(spark, model, typed, { signal }) : undefined;
      if (!signal.aborted) verdict = found;
    });
    if (task.error) loading = undefined;
  }

  $effect(() => {
    const typed = text;
    if (!typed && !untrack(() => verdict)) return;
    const timer = setTimeout(() => void judge(typed), PAUSE_MILLIS);
    return () => clearTimeout(timer);
  });

  const save = (): Promise<void> =>
    task.run('Fetching', async () => download(await spark.fs.get(modelPath), 'sentiment.percik'));
</script>

<section class="card stack">
  <div class="row">
    <h2>Try it</h2>
    <button class="quiet" aria-label="Download the model" onclick={save}>↓ Model</button>
  </div>
  <textarea
    rows="2"
    maxlength="5000"
    aria-label="A review to score"
    placeholder="Type a review, such as: Lovely coffee, but the box was stale."
    bind:value={text}></textarea>
  <div class="stack" role="status" aria-label="Verdict" style:--gap="4px">
    {#if verdict}
      {@const isPositive = verdict.probability > 0.5}
      <p>
        <strong>{isPositive ? 'Positive' : 'Negative'}</strong>, with a probability of {percent(
          isPositive ? verdict.probability : 1 - verdict.probability,
        )}.
        <span class="muted">
          Blue words pull toward positive, and orange ones, underlined with waves, toward negative.
        </span>
      </p>
      <p class="marked">
        {#each verdict.pieces as { text, effect }, i (i)}{#if Math.abs(effect) >= LEAST_SHARE * strongest}<mark
              class:negative={effect < 0}
              style:--strength="{Math.round(12 + (30 * Math.abs(effect)) / strongest)}%"
              title="{effect.toFixed(2)} in log-odds"
            >
              {text}
            </mark>{:else}{text}{/if}{/each}
      </p>
    {/if}
  </div>
  {#if task.error}<TaskStatus {task} />{/if}
</section>

<style>
  h2 {
    flex: 1;
  }

  .marked {
    font-size: 1.1rem;
    overflow-wrap: anywhere;
  }

  mark {
    --color: #0b7fc0;
    padding: 1px 2px;
    border-radius: 3px;
    background: color-mix(in srgb, var(--color) var(--strength), transparent);
    color: inherit;
  }

  .negative {
    --color: #e08a00;
    text-decoration: underline wavy 1px;
    text-underline-offset: 4px;
  }
</style>
