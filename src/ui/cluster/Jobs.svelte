<script lang="ts">
  import { functions as F } from '../../index.ts';
  import type { Percik } from '../../index.ts';
  import { formatDuration } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { following, WORK_EVENTS } from './follow.ts';
  import { stateOf } from './job-charts.ts';
  import JobDetail from './JobDetail.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import { useHost } from '../shell/host.ts';

  const { spark }: { spark: Percik } = $props();

  const demonstration = useHost().kept('demonstration', () => new Task());
  /** With none picked, the latest is shown. */
  let picked = $state<number>();
  const history = new Live(
    async () => {
      const [wanted, jobs] = [picked, await spark.cluster.jobs()];
      const shown = jobs.find(({ id }) => id === wanted) ?? jobs[0];
      return { jobs, job: shown && (await spark.cluster.job(shown.id)) };
    },
    (listener) => following(spark, WORK_EVENTS)(listener),
  );
  const { jobs, job } = $derived(history.value ?? { jobs: [], job: null });

  function demonstrate(): void {
    const sales = spark
      .range(0, 2_400_000, 1, 8)
      .select(F.col('id').mod(30_000).alias('shop'), F.col('id').mod(97).alias('amount'));
    const best = sales
      .groupBy('shop')
      .agg(F.sum('amount').alias('total'))
      .filter('total > 0')
      .orderBy(F.desc('total'));
    picked = undefined;
    void demonstration.run('Summing 2.4 million sales by shop', (options) =>
      best.take(10, options),
    );
  }
</script>

<div class="jobs">
  <section class="card stack">
    <h2>Jobs</h2>
    {#if !demonstration.isRunning}<button onclick={demonstrate}>
        Run a demonstration job
      </button>{/if}
    <TaskStatus task={demonstration} />
    <ul class="sheet">
      {#each jobs as { id, name, client, status, duration } (id)}
        {@const { color, sign, words } = stateOf(status)}
        <li>
          <button
            aria-pressed={id === job?.id}
            onclick={() => (picked = id === jobs[0].id ? undefined : id)}
          >
            <span style:color role="img" aria-label={words}>{sign}</span>
            <span class="name">{id}. {name}{client === 'page' ? '' : ` · ${client}`}</span>
            <span class="small muted">{duration === null ? '' : formatDuration(duration)}</span>
          </button>
        </li>
      {/each}
    </ul>
  </section>
  {#if job}
    <JobDetail {job} />
  {:else}
    <p class="card muted">
      No job has run in this tab yet. Turn on slow motion, run the demonstration, and kill an
      executor while it works.
    </p>
  {/if}
</div>

<style>
  .jobs {
    display: grid;
    grid-template-columns: 300px minmax(0, 1fr);
    align-items: start;
    gap: 12px;
  }

  ul {
    max-height: 520px;
    padding: 2px;
    list-style: none;
  }

  li button {
    display: flex;
    align-items: center;
    gap: 6px;
    width: 100%;
    min-height: 28px;
    padding: 0 6px;
    border: 0;
    text-align: left;
  }

  li button[aria-pressed='true'] {
    background: var(--tint);
  }

  .name {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  @media (width < 900px) {
    .jobs {
      grid-template-columns: minmax(0, 1fr);
    }

    ul {
      max-height: 180px;
    }
  }
</style>
