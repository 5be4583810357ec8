<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { following } from '../cluster/follow.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';

  const { spark }: { spark: Percik } = $props();

  const { cluster } = $derived(spark);
  let dismissed = $state(0);
  const now = new Live(
    async () => ({
      delay: await cluster.slowMotion(),
      warning: (await cluster.incidents()).findLast(({ kind }) => kind === 'warning'),
    }),
    (listener) => following(spark, ['slowMotion', 'storage'])(listener),
  );
  const { delay, warning } = $derived(now.value ?? { delay: 0, warning: undefined });
</script>

{#if delay > 0}
  <Notice kind="warning">
    <div class="spread">
      <span>
        <b>Slow motion is on.</b> Each task and each repair waits {delay / 1000} s, so times are not real.
      </span>
      <button class="quiet" onclick={() => cluster.setSlowMotion(0)}>Turn it off</button>
    </div>
  </Notice>
{/if}
{#if warning && warning.time > dismissed}
  <Notice kind="warning">
    <div class="spread">
      <span>{warning.message}</span>
      <button class="quiet" onclick={() => (dismissed = warning.time)}>Dismiss</button>
    </div>
  </Notice>
{/if}
