<script lang="ts">
  import { onMount } from 'svelte';
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';

  interface Activity {
    running: number;
    done: number;
    stage: string;
  }

  const { spark, note = '' }: { spark: Percik; note?: string } = $props();

  /** Events come far faster than anyone can read, so the strip is drawn at most this often. */
  const REFRESH_MILLIS = 120;

  let shown = $state.raw<[string, Activity][]>([]);

  onMount(() => {
    const { cluster } = spark;
    const executors: Record<string, Activity> = {};
    let timer: number | undefined;
    const update = (id: string, change: (activity: Activity) => unknown): void => {
      if (executors[id]) change(executors[id]);
      timer ??= window.setTimeout(() => {
        timer = undefined;
        shown = structuredClone(Object.entries(executors));
      }, REFRESH_MILLIS);
    };
    const add = (id: string): void => {
      executors[id] ??= { running: 0, done: 0, stage: '' };
      update(id, () => {});
    };
    const subscriptions = [
      cluster.on('executorAdded', ({ executorId }) => add(executorId)),
      cluster.on('executorLost', ({ executorId }) =>
        update(executorId, () => delete executors[executorId]),
      ),
      cluster.on('taskStart', ({ executorId, name }) =>
        update(executorId, (activity) =>
          Object.assign(activity, {
            running: activity.running + 1,
            stage: name.split(' → ').at(-1),
          }),
        ),
      ),
      cluster.on('taskEnd', ({ executorId }) =>
        update(executorId, (activity) =>
          Object.assign(activity, {
            running: Math.max(0, activity.running - 1),
            done: activity.done + 1,
          }),
        ),
      ),
    ];
    void cluster.executors().then((live) => live.forEach(({ id }) => add(id)));
    return () => subscriptions.forEach((unsubscribe) => unsubscribe());
  });
</script>

<footer class="small" aria-label="Executors">
  <ul>
    {#each shown as [id, { running, done, stage }] (id)}
      <li class:busy={running > 0}>
        <b>{id}</b>
        <span class="muted">{running > 0 ? stage : `idle · ${counted(done, 'task')}`}</span>
      </li>
    {/each}
  </ul>
  <p class="muted">{note} Your data stays in this browser.</p>
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 16px;
    height: 30px;
    padding: 0 20px;
    border-top: 1px solid var(--line);
    background: var(--surface);
    white-space: nowrap;
  }

  ul {
    display: flex;
    flex: 1;
    gap: 12px;
    min-width: 0;
    padding: 0;
  }

  li {
    display: block;
    flex: 0 1 230px;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  li::before {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 50%;
    background: var(--edge);
    content: '';
  }

  .busy::before {
    background: var(--accent);
  }

  b {
    font-weight: 500;
  }

  @media (width < 800px) {
    footer {
      padding: 0 12px;
    }

    p {
      display: none;
    }
  }
</style>
