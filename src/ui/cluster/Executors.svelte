<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { formatBytes } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import { STATES } from '../parts/states.ts';
  import TableFigure from '../parts/TableFigure.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { following, WORK_EVENTS } from './follow.ts';
  import { keepFocus } from './keep-focus.ts';

  const { spark }: { spark: Percik } = $props();

  const { cluster } = $derived(spark);
  const acting = new Task();
  const now = new Live(
    async () => ({ executors: await cluster.executors(), caches: await cluster.caches() }),
    (listener) => following(spark, WORK_EVENTS, 2000)(listener),
  );
  const caches = $derived(now.value?.caches ?? []);
</script>

<section class="card stack" {@attach keepFocus}>
  <div class="spread">
    <h2>Executors</h2>
    <button onclick={() => acting.run('', () => cluster.addExecutor())}>Add an executor</button>
  </div>
  <ul>
    {#each now.value?.executors ?? [] as { id, runningTasks, heldPartitions, memoryBytes, spilledBytes, pythonBytes } (id)}
      <li class="stated" style:--state={STATES[runningTasks > 0 ? 'running' : 'none'].color}>
        <div class="spread">
          <span class="label">{id}</span>
          <span>
            <button
              class="quiet"
              aria-label="Kill {id}"
              data-once
              title="End it. Another takes its place."
              onclick={() => acting.run('', () => cluster.killExecutor(id))}
            >
              Kill
            </button>
            <button
              class="quiet"
              aria-label="Remove {id}"
              data-once
              onclick={() => acting.run('', () => cluster.removeExecutor(id))}
            >
              Remove
            </button>
          </span>
        </div>
        <p class="small">
          {runningTasks > 0 ? `Running ${counted(runningTasks, 'task')}` : 'Idle'} · {counted(
            heldPartitions,
            'partition',
          )}, {formatBytes(memoryBytes)}{pythonBytes > 0
            ? ` (Python takes ${formatBytes(pythonBytes)})`
            : ''}{spilledBytes > 0 ? `, and ${formatBytes(spilledBytes)} spilled` : ''}
        </p>
      </li>
    {/each}
  </ul>
  {#if acting.error}<TaskStatus task={acting} />{/if}
  {#if caches.length > 0}
    <TableFigure
      title="Cached data"
      table={{
        columns: ['What', 'Kept', 'Partitions held', 'Size', 'On'],
        rows: caches.map(({ label, pinned, partitions, heldPartitions, bytes, executors }) => [
          label,
          pinned ? 'Until it is released' : 'While there is room',
          `${heldPartitions} of ${partitions}`,
          formatBytes(bytes),
          executors.join(', '),
        ]),
      }}
    />
  {/if}
</section>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(280px, 100%), 1fr));
    gap: 8px;
    padding: 0;
    list-style: none;
  }

  li {
    padding: 4px 6px 6px 10px;
  }

  button.quiet {
    color: var(--text);
  }
</style>
