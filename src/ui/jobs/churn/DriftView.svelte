<script lang="ts">
  import type { ops, Percik } from '../../../index.ts';
  import { reportOf } from '../../../jobs/churn/monitor-dag.ts';
  import { stateOf } from '../../../jobs/churn/state.ts';
  import { percent } from '../../../jobs/words.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import { Live } from '../../parts/live.svelte.ts';
  import Notice from '../../parts/Notice.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import TableFigure from '../../parts/TableFigure.svelte';
  import { overlayChart } from './charts.ts';

  const { spark, loop, days }: { spark: Percik; loop: string; days: readonly number[] } = $props();

  /** Nothing stands for the latest day, and for the column that has moved most. */
  let pickedDay = $state<number>();
  let pickedColumn = $state<string>();

  const day = $derived(days.find((each) => each === pickedDay) ?? days[days.length - 1]);
  const report = new Live(() => reportOn(day));
  // Another day's report is never shown in place of one that cannot be read.
  const columns = $derived(report.error ? [] : (report.value?.columns ?? []));
  const shown = $derived(columns.find(({ column }) => column === pickedColumn) ?? columns[0]);

  async function reportOn(wanted: number): Promise<ops.DriftReport & { day: number }> {
    return { ...(await reportOf(spark, await stateOf(spark, loop), wanted)), day: wanted };
  }

  function pickDay(value: number): void {
    pickedDay = value === days.at(-1) ? undefined : value;
    pickedColumn = undefined;
  }
</script>

<section class="card stack">
  <h2>Drift report</h2>
  <div class="pairs">
    <SelectField label="Day" value={day} options={days} onchange={pickDay} />
    {#if shown}
      <SelectField
        label="Column"
        value={shown.column}
        options={columns.map(({ column }) => column)}
        onchange={(value) => (pickedColumn = value)}
      />
    {/if}
  </div>
  {#if report.error}<Notice kind="error">{report.error}</Notice>{/if}
  {#if shown}
    <ChartFigure chart={overlayChart(shown)} />
    <TableFigure
      title="Columns, by how far they moved on day {report.value?.day}"
      note="PSI above 0.1 is drift. KS is the widest gap between the two cumulative distributions."
      table={{
        columns: [
          'Column',
          'Drifted',
          'PSI',
          'PSI by quantiles',
          'KS',
          'Outside or new',
          'Missing',
        ],
        rows: columns.map(
          ({ column, isDrifted, reasons, psi, quantilePsi, ks, outside, missing }) => [
            column,
            isDrifted ? 'Yes' : reasons.length > 0 ? 'Not judged' : 'No',
            psi ?? '',
            quantilePsi ?? '',
            ks ?? '',
            outside === null ? '' : percent(outside),
            missing.map(percent).join(' → '),
          ],
        ),
      }}
      decimals={() => 3}
      isMarked={(row, column) => column === 1 && columns[row].isDrifted}
    />
  {/if}
</section>
