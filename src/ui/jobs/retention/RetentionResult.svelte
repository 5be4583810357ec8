<script lang="ts">
  import type { Percik } from '../../../index.ts';
  import type { RetentionResult } from '../../../jobs/retention/index.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import Later from '../../parts/Later.svelte';
  import TableFigure from '../../parts/TableFigure.svelte';
  import Finding from '../Finding.svelte';
  import { accuracyChart, confusionChart } from '../score-charts.ts';
  import { coefficientChart, correlationChart, curveChart, importanceChart } from './charts.ts';
  import Threshold from './Threshold.svelte';
  import { treeChart } from './tree-chart.ts';

  const { spark, result }: { spark: Percik; result: RetentionResult } = $props();

  const { classes, models, predictions } = $derived(result);
  // An AUC needs test rows of two classes.
  const hasAuc = $derived(models[0].curves.length > 0);
  const comparison = $derived({
    columns: ['Model', 'Accuracy', 'Precision', 'Recall', 'F1', 'AUC'],
    rows: [result.baseline, ...models].map(({ name, accuracy, precision, recall, f1, auc }) => [
      name,
      accuracy,
      precision,
      recall,
      f1,
      hasAuc ? auc : '–',
    ]),
  });
  const validations = $derived(
    models.flatMap(({ name, validation: found }) =>
      found ? [[name, `${found.param} ${found.value}`, found.mean, found.deviation]] : [],
    ),
  );
</script>

<Finding
  finding={result.finding}
  isWarning={!models.some(({ beatsBaseline }) => beatsBaseline)}
  figures={{
    'Training rows': result.trainRows,
    'Test rows': result.testRows,
    Features: result.features.length,
    ...(classes.length === 2 && { 'Positive class': classes[1] }),
  }}
  notes={result.notes}
  losses={result.losses}
/>

<section class="card stack">
  <h2>How the models compare</h2>
  <ChartFigure chart={accuracyChart(result)} />
  <TableFigure
    title="Scores on the test rows"
    note="Precision, recall and F1 are weighted by the size of each class."
    table={comparison}
    decimals={() => 4}
  />
  {#if validations.length > 0}
    <TableFigure
      title="Cross-validation"
      note="On the training rows alone. The choice with the best mean was then fitted on all of them."
      table={{ columns: ['Model', 'Chosen', 'Mean F1', 'Deviation'], rows: validations }}
      decimals={() => 4}
    />
  {/if}
</section>

{#if models[0].above}<Later><Threshold {classes} {models} /></Later>{/if}

{#each models as model (model.name)}
  <Later>
    <section class="card stack">
      <h2>{model.name}</h2>
      <div class="columns" style:--least={classes.length > 4 ? '400px' : '250px'}>
        <ChartFigure
          chart={confusionChart(model, classes, `Confusion matrix: ${model.name.toLowerCase()}`)}
        />
        {#if model.curves.length > 0}
          <ChartFigure chart={curveChart(model, classes, 'roc')} />
          <ChartFigure chart={curveChart(model, classes, 'pr')} />
        {/if}
      </div>
      <TableFigure
        title="{model.name} by class"
        table={{
          columns: ['Class', 'Precision', 'Recall', 'F1', 'Rows'],
          rows: model.classes.map(({ precision, recall, f1, support }, i) => [
            classes[i],
            precision,
            recall,
            f1,
            support,
          ]),
        }}
        decimals={(column) => (column < 4 ? 4 : 0)}
      />
    </section>
  </Later>
{/each}

<Later>
  <section class="card stack" style:--gap="20px">
    <h2>What drives the predictions</h2>
    <div class="columns">
      <ChartFigure chart={importanceChart(result, 'forest')} />
      <ChartFigure chart={importanceChart(result, 'tree')} />
    </div>
    <ChartFigure chart={coefficientChart(result)} />
    <ChartFigure chart={treeChart(result)} />
    <ChartFigure chart={correlationChart(result)} />
  </section>
</Later>

<Later>
  <section class="card stack" style:--gap="20px">
    <h2>The rows</h2>
    <TableFigure
      title="A few rows before preparation"
      note="Training rows, those with blanks first."
      table={result.before}
    />
    <TableFigure
      title="A few rows after preparation"
      note="The same rows, with blanks filled and categories numbered."
      table={result.after}
      isMarked={(row, column) => result.before.rows[row][column] === null}
    />
    <TableFigure
      title="Actual against predicted"
      note="The first test rows, with mistakes marked. The download has all {result.testRows.toLocaleString(
        'en',
      )}."
      table={predictions}
      isMarked={(row, column) =>
        column > 0 &&
        column <= models.length &&
        predictions.rows[row][column] !== predictions.rows[row][0]}
      wholeCsv={() => spark.fs.get(predictions.path)}
    />
  </section>
</Later>
