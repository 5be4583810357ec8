<script lang="ts">
  import type { Percik } from '../../index.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { keepFocus } from './keep-focus.ts';
  import { Terminal } from './terminal.svelte.ts';

  const { spark }: { spark: Percik } = $props();

  const terminal = useHost().kept('terminal', () => new Terminal(spark));
  let screen: HTMLElement;
  let input: HTMLElement;

  $effect(() => {
    if (terminal.transcript) screen.scrollTo(0, screen.scrollHeight);
  });

  function submit(event: Event): void {
    event.preventDefault();
    input.focus();
    void terminal.enter();
  }

  function recall(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    terminal.recall(step);
  }
</script>

<section class="card stack" {@attach keepFocus}>
  <h2>Shell</h2>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <pre
    role="log"
    aria-label="Shell output"
    tabindex="0"
    bind:this={screen}>{terminal.transcript}</pre>
  <form class="row" onsubmit={submit}>
    <input
      aria-label="Shell command"
      placeholder="hdfs dfs -ls /"
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
      data-home
      bind:this={input}
      bind:value={terminal.line}
      onkeydown={recall}
    />
    <button>Run</button>
  </form>
  <TaskStatus task={terminal.task} />
</section>

<style>
  pre {
    height: 256px;
    overflow: auto;
  }

  input {
    flex: 1;
    font-family: var(--mono);
  }
</style>
