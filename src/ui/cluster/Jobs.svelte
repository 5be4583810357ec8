<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { formatDuration } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { Demonstration } from './demonstration.svelte.ts';
  import DemonstrationAnswer from './DemonstrationAnswer.svelte';
  import { following, WORK_EVENTS } from './follow.ts';
  import { stateOf } from './job-charts.ts';
  import JobDetail from './JobDetail.svelte';
  import { keepFocus } from './keep-focus.ts';

  const { spark }: { spark: Percik } = $props();

  const demonstration = useHost().kept('demonstration', () => new Demonstration());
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
    if (demonstration.task.isRunning) return;
    picked = undefined;
    void demonstration.run(spark);
  }
</script>

<div class="jobs">
  <section class="card stack" {@attach keepFocus}>
    <h2>Jobs</h2>
    <button data-home aria-disabled={demonstration.task.isRunning} onclick={demonstrate}>
      Run a demonstration job
    </button>
    <TaskStatus task={demonstration.task} />
    {#if demonstration.outcome}<DemonstrationAnswer outcome={demonstration.outcome} />{/if}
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
    grid-template-columns: 340px minmax(0, 1fr);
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

  [aria-disabled='true'] {
    cursor: default;
    opacity: 0.55;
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
