<script lang="ts">
  import type { ops } from '../../index.ts';
  import { STATES } from '../parts/states.ts';

  interface Props {
    taskIds: readonly string[];
    /** The oldest first. */
    runs: readonly ops.DagRun[];
    runId?: string;
    taskId?: string;
    onpick: (runId: string, taskId: string) => void;
  }

  const { taskIds, runs, runId, taskId, onpick }: Props = $props();
</script>

<div class="sheet">
  <table aria-label="Runs by task">
    <thead>
      <tr>
        <th scope="col">Run</th>
        {#each runs as run (run.runId)}<th scope="col">{run.number}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each taskIds as id (id)}
        <tr>
          <th scope="row">{id}</th>
          {#each runs as run (run.runId)}
            {@const { color, sign, words } =
              STATES[run.tasks.find((task) => task.taskId === id)?.state ?? 'none']}
            <td>
              <button
                class="stated"
                style:--state={color}
                title={words}
                aria-label="{id} in run {run.number}: {words}"
                aria-pressed={run.runId === runId && id === taskId}
                onclick={() => onpick(run.runId, id)}
              >
                {sign}
              </button>
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .sheet table {
    width: auto;
  }

  .sheet td,
  .sheet th {
    padding: 3px;
    border: 0;
    text-align: center;
    vertical-align: middle;
  }

  .sheet th:first-child {
    left: 0;
    padding-right: 10px;
    text-align: left;
  }

  button {
    display: block;
    width: 24px;
    min-height: 24px;
    padding: 0;
    font-size: 0.8rem;
  }
</style>
