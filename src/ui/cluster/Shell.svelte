<script lang="ts">
  import { tick } from 'svelte';
  import type { Percik } from '../../index.ts';
  import { runShell } from '../parts/disk.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';

  const { spark }: { spark: Percik } = $props();

  const MOST_KEPT = 200_000;

  const running = new Task();
  const earlier: string[] = [];
  let recalled = 0;
  let line = $state('');
  let transcript = $state(
    'Try "hdfs dfs -ls -R /" or "hdfs fsck / -files -blocks -locations".\nType help for the other commands.\n',
  );
  let screen: HTMLElement;

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const typed = line.trim();
    if (!typed || running.isRunning) return;
    [line, recalled] = ['', earlier.push(typed)];
    if (typed === 'clear') return void (transcript = '');
    const printed =
      (await running.run(typed, ({ signal }) => runShell(spark, typed, signal))) ?? '';
    transcript = `${transcript}$ ${typed}\n${printed}${/[^\n]$/.test(printed) ? '\n' : ''}`.slice(
      -MOST_KEPT,
    );
    await tick();
    screen?.scrollTo(0, screen.scrollHeight);
  }

  function recall(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    recalled = Math.max(0, Math.min(earlier.length, recalled + step));
    line = earlier[recalled] ?? '';
  }
</script>

<section class="card stack">
  <h2>Shell</h2>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <pre role="log" aria-label="Shell output" tabindex="0" bind:this={screen}>{transcript}</pre>
  <form class="row" onsubmit={submit}>
    <input
      aria-label="Shell command"
      placeholder="hdfs dfs -ls /"
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
      bind:value={line}
      onkeydown={recall}
    />
    <button>Run</button>
  </form>
  <TaskStatus task={running} />
</section>

<style>
  pre {
    height: 256px;
    overflow: auto;
    white-space: pre;
  }

  input {
    flex: 1;
    font-family: var(--mono);
  }
</style>
