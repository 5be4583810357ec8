<script lang="ts">
  import { ALGORITHMS, runExperiment } from '../../jobs/scaling.ts';
  import type { Experiment, Timing } from '../../jobs/scaling.ts';
  import { counted } from '../../jobs/words.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import { lineChart } from '../charts/lines.ts';
  import { compact } from '../parts/format.ts';
  import SelectField from '../parts/SelectField.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { keepFocus } from './keep-focus.ts';

  const host = useHost();
  const running = host.kept(
    'scaling',
    () => new Task(),
    (task) => task.stop(),
  );
  const results = host.kept('timings', () => {
    const made = $state({ title: '', timings: [] as Timing[] });
    return made;
  });
  let algorithm = $state<Experiment['algorithm']>('K-means');
  let sizes = $state([250_000, 500_000, 1_000_000]);
  let executors = $state([1, 2, 4]);

  const { title, timings } = $derived(results);
  const fewest = $derived(timings[0]?.executors);
  const speedUp = ({ rows, seconds }: Timing): number =>
    (timings.find((other) => other.rows === rows) as Timing).seconds / seconds;
  const valuesOf = (name: 'rows' | 'executors'): number[] => [
    ...new Set(timings.map((timing) => timing[name])),
  ];

  function run(): void {
    if (running.isRunning) return;
    const ascending = (numbers: number[]): number[] => numbers.toSorted((a, b) => a - b);
    const experiment = { algorithm, sizes: ascending(sizes), executors: ascending(executors) };
    Object.assign(results, { title: algorithm, timings: [] });
    void running.run('Starting a cluster', (options) =>
      askingBeforeUnload(async () => {
        for await (const timing of runExperiment(experiment, options))
          if (!options.signal.aborted) results.timings.push(timing);
      }),
    );
  }
</script>

<section class="card stack" {@attach keepFocus}>
  <div>
    <h2>Scaling lab</h2>
    <p class="muted">
      Each point is one real run on generated rows. This device reports {counted(
        navigator.hardwareConcurrency,
        'core',
      )}, and executors beyond that can only take turns.
    </p>
  </div>
  <div class="columns" style:--least="240px">
    <SelectField
      label="Algorithm"
      value={algorithm}
      options={Object.keys(ALGORITHMS) as (typeof algorithm)[]}
      onchange={(chosen) => (algorithm = chosen)}
    />
    <fieldset class="row">
      <legend class="label">Rows</legend>
      {#each [250_000, 500_000, 1_000_000, 2_000_000, 4_000_000] as size (size)}
        <label class="check">
          <input type="checkbox" value={size} bind:group={sizes} />{compact(size)}
        </label>
      {/each}
    </fieldset>
    <fieldset class="row">
      <legend class="label">Executors</legend>
      {#each [1, 2, 3, 4, 6, 8] as count (count)}
        <label class="check">
          <input type="checkbox" value={count} bind:group={executors} />{count}
        </label>
      {/each}
    </fieldset>
  </div>
  <div>
    <button
      class="primary"
      data-home
      aria-disabled={running.isRunning}
      disabled={sizes.length === 0 || executors.length === 0}
      onclick={run}
    >
      Run the experiment
    </button>
  </div>
  <TaskStatus task={running} />
</section>

{#if timings.length > 0}
  <section class="card stack">
    <div class="columns">
      <ChartFigure
        chart={lineChart({
          title: `${title}: time by size`,
          axes: ['Rows', 'Seconds'],
          isFromZero: true,
          lines: valuesOf('executors').map((count) => ({
            name: counted(count, 'executor'),
            points: timings
              .filter((timing) => timing.executors === count)
              .map(({ rows, seconds }) => [rows, seconds]),
          })),
        })}
      />
      <ChartFigure
        chart={lineChart({
          title: `${title}: speed-up`,
          axes: ['Executors', `Times as fast as ${fewest}`],
          isFromZero: true,
          reference: 1,
          lines: valuesOf('rows').map((size) => ({
            name: `${compact(size)} rows`,
            points: timings
              .filter(({ rows }) => rows === size)
              .map((timing) => [timing.executors, speedUp(timing)]),
          })),
        })}
      />
    </div>
    <TableFigure
      title="Runs"
      decimals={(column) => (column < 2 ? 0 : 2)}
      table={{
        columns: ['Rows', 'Executors', 'Seconds', 'Speed-up'],
        rows: timings.map((timing) => [
          timing.rows,
          timing.executors,
          timing.seconds,
          speedUp(timing),
        ]),
      }}
    />
  </section>
{/if}

<style>
  [aria-disabled='true'] {
    cursor: default;
    opacity: 0.55;
  }
</style>
