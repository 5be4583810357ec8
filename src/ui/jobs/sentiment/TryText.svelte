<script lang="ts">
  import { ml } from '../../../index.ts';
  import type { Percik } from '../../../index.ts';
  import type { SentimentResult } from '../../../jobs/sentiment/index.ts';
  import { judgeText } from '../../../jobs/sentiment/verdict.ts';
  import type { Judge, Verdict } from '../../../jobs/sentiment/verdict.ts';
  import { percent } from '../../../jobs/words.ts';
  import { download } from '../../parts/download.ts';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  const { spark, result }: { spark: Percik; result: SentimentResult } = $props();

  const PAUSE_MILLIS = 200;
  /** A word that moves the score by less than this share of the strongest is not marked. */
  const LEAST_SHARE = 0.2;

  const scoring = new Task();
  const saving = new Task();
  let loaded: { modelPath: string; judge: Judge } | undefined;
  let text = $state('');
  let answer = $state.raw<{ text: string; modelPath: string; verdict: Verdict }>();

  const verdict = $derived(
    answer?.text === text && answer.modelPath === result.modelPath ? answer.verdict : undefined,
  );
  const strongest = $derived(
    Math.max(1e-6, ...(verdict?.pieces.map(({ effect }) => Math.abs(effect)) ?? [])),
  );
  const examples = $derived(
    [result.terms.positive, result.terms.negative]
      .flatMap((side) => side.slice(0, 1).map(({ term }) => `"${term}"`))
      .join(' or '),
  );

  async function judgeOf({ modelPath, vocabularyPath }: SentimentResult): Promise<Judge> {
    if (loaded?.modelPath === modelPath) return loaded.judge;
    const judge = {
      model: await ml.load<ml.Model>(spark, modelPath),
      vocabulary: vocabularyPath ? await spark.read.parquet(vocabularyPath) : undefined,
    };
    loaded = { modelPath, judge };
    return judge;
  }

  async function answerTo(typed: string, asked: SentimentResult): Promise<void> {
    const found = await scoring.run('Scoring', async ({ signal }) =>
      judgeText(spark, await judgeOf(asked), typed, { signal }),
    );
    if (found) answer = { text: typed, modelPath: asked.modelPath, verdict: found };
  }

  $effect(() => {
    const typed = text;
    const asked = result;
    scoring.error = undefined;
    if (!typed.trim()) return;
    const timer = setTimeout(() => void answerTo(typed, asked), PAUSE_MILLIS);
    return () => {
      clearTimeout(timer);
      scoring.stop();
    };
  });

  const save = (): Promise<void> =>
    saving.run('Fetching', async ({ signal }) =>
      download(await spark.fs.get(result.modelPath, { signal }), 'sentiment.percik'),
    );
</script>

<section class="card stack">
  <div class="row">
    <h2>Try it</h2>
    <span class="small muted">The model is logistic regression.</span>
    <button class="quiet" aria-label="Download the model" onclick={save}>↓ Model</button>
  </div>
  <textarea
    rows="2"
    maxlength="5000"
    dir="auto"
    aria-label="A review to score"
    placeholder={examples ? `Type a review. Try a word such as ${examples}.` : 'Type a review.'}
    bind:value={text}></textarea>
  <div class="stack" class:held={text.trim()} role="status" aria-label="Verdict" style:--gap="4px">
    {#if verdict?.ignorance === 'noWords'}
      <p>
        <strong>No answer.</strong> Cleaning and the stop words leave no word of this text, so the model
        has nothing to go by.
      </p>
    {:else if verdict?.ignorance === 'unknownWords'}
      <p>
        <strong>No answer.</strong> The model knows no word of this text. It knows only what it learnt
        from the training reviews.
      </p>
    {:else if verdict}
      {@const isPositive = verdict.probability > 0.5}
      <p>
        <strong>{isPositive ? 'Positive' : 'Negative'}</strong>, with a probability of {percent(
          isPositive ? verdict.probability : 1 - verdict.probability,
        )}.
        <span class="muted">
          Blue words pull toward positive, and orange ones, underlined with waves, toward negative.
        </span>
      </p>
      <p class="marked" dir="auto">
        {#each verdict.pieces as { text, effect }, i (i)}{#if Math.abs(effect) >= LEAST_SHARE * strongest}<mark
              class:negative={effect < 0}
              style:--strength="{Math.round(12 + (30 * Math.abs(effect)) / strongest)}%"
              title="{effect.toFixed(2)} in log-odds"
            >
              {text}
            </mark>{:else}{text}{/if}{/each}
      </p>
    {:else if text.trim() && !scoring.error}
      <p class="muted" aria-hidden="true">Scoring…</p>
    {/if}
  </div>
  {#if scoring.error}<TaskStatus task={scoring} />{/if}
  {#if saving.error}<TaskStatus task={saving} />{/if}
</section>

<style>
  h2 {
    flex: 1;
  }

  /* The page must not jump at each key. */
  .held {
    align-content: start;
    min-height: 4em;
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
