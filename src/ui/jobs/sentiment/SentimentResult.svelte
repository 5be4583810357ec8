<script lang="ts">
  import type { Percik } from '../../../index.ts';
  import { CLASSES } from '../../../jobs/sentiment/finding.ts';
  import type { SentimentResult } from '../../../jobs/sentiment/index.ts';
  import { counted, percent } from '../../../jobs/words.ts';
  import { barChart } from '../../charts/bars.ts';
  import { BLUE, GREY, ORANGE } from '../../charts/chart.ts';
  import type { Chart } from '../../charts/chart.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import { csvOf } from '../../parts/download.ts';
  import { fixed } from '../../parts/format.ts';
  import TableFigure from '../../parts/TableFigure.svelte';
  import Finding from '../Finding.svelte';
  import { accuracyChart, confusionChart } from '../score-charts.ts';
  import TryText from './TryText.svelte';

  const { spark, result }: { spark: Percik; result: SentimentResult } = $props();

  const SHOWN_CHARACTERS = 500;

  const { balance, baseline, models, terms, mistakes, topics } = $derived(result);
  const mistakeCount = $derived(models[0].confusion[0][1] + models[0].confusion[1][0]);

  function shortened<Cell>(cell: Cell): Cell | string {
    const isLong = typeof cell === 'string' && cell.length > SHOWN_CHARACTERS;
    return isLong ? `${[...cell].slice(0, SHOWN_CHARACTERS).join('')}…` : cell;
  }

  const balanceChart = $derived(
    barChart({
      title: 'Class balance',
      note: 'Dropped rows are neutral or repeated, or have no text or no rating.',
      axes: ['Class', 'Reviews'],
      bars: [
        { name: 'Positive', value: balance.positive },
        { name: 'Negative', value: balance.negative, color: ORANGE },
        { name: 'Dropped', value: balance.dropped, color: GREY },
      ],
      format: fixed(0),
    }),
  );

  function termChart(side: 'positive' | 'negative'): Chart {
    return barChart({
      title: `The most ${side} words`,
      axes: ['Word', `Pull toward ${side}`],
      bars: terms[side].map(({ term, weight }) => ({
        name: term,
        value: Math.abs(weight),
        color: weight > 0 ? BLUE : ORANGE,
      })),
      format: fixed(2),
    });
  }
</script>

<Finding
  finding={result.finding}
  isWarning={result.isWarning ?? !models.some(({ beatsBaseline }) => beatsBaseline)}
  figures={{ 'Training reviews': result.trainRows, 'Test reviews': result.testRows }}
  notes={result.notes}
  losses={result.rowLosses}
/>

<TryText {spark} {result} />

<section class="card stack" style:--gap="20px">
  <h2>How the models compare</h2>
  <ChartFigure chart={accuracyChart(result)} />
  <TableFigure
    title="Scores on the test reviews"
    note="Negative recall is the share of negative reviews that are found."
    table={{
      columns: ['Model', 'Accuracy', 'Weighted F1', 'Negative recall', 'Seconds to fit'],
      rows: [{ ...baseline, seconds: 0 }, ...models].map(
        ({ name, accuracy, f1, classes, seconds }) => [
          name,
          accuracy,
          f1,
          classes[0].recall,
          seconds,
        ],
      ),
    }}
    decimals={(column) => (column < 4 ? 4 : 2)}
  />
  <div class="columns" style:--least="250px">
    {#each models as model (model.name)}<ChartFigure
        chart={confusionChart(model, CLASSES, model.name)}
      />{/each}
  </div>
</section>

<section class="card stack" style:--gap="20px">
  <h2>What logistic regression has learnt</h2>
  <div class="columns">
    {#each ['positive', 'negative'] as const as side (side)}
      {#if terms[side].length > 0}<ChartFigure chart={termChart(side)} />{/if}
    {/each}
  </div>
  {#if mistakes.rows.length > 0}
    <TableFigure
      title="The worst mistakes"
      note="It got {counted(
        mistakeCount,
        'test review',
      )} wrong, and these with the most confidence."
      table={{ ...mistakes, rows: mistakes.rows.map((row) => row.map(shortened)) }}
      wholeCsv={() => Promise.resolve(new Blob([csvOf(mistakes)]))}
      decimals={() => 3}
      wrapped={2}
    />
  {:else}
    <p>It made no mistake on the test reviews.</p>
  {/if}
</section>

<section class="card stack" style:--gap="20px">
  <h2>The reviews</h2>
  <ChartFigure chart={balanceChart} />
  {#if topics.length > 0}
    <TableFigure
      title="Topics"
      note="K-means clusters of the training reviews, each with the words that it uses more than the others."
      table={{
        columns: ['Top terms', 'Share of reviews', 'Positive'],
        rows: topics.map(({ terms, share, positiveShare }) => [
          terms.join(', '),
          percent(share),
          percent(positiveShare),
        ]),
      }}
      wrapped={0}
    />
  {/if}
  <TableFigure title="One review after each cleaning step" table={result.cleaning} wrapped={1} />
</section>
