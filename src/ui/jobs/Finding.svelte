<script lang="ts">
  import type { RowLoss } from '../../jobs/job.ts';
  import { useFrame } from './frame-context.ts';

  interface Props {
    finding: readonly [string, string];
    isWarning: boolean;
    figures: Record<string, number | string>;
    notes: readonly string[];
    losses?: readonly RowLoss[];
  }

  const { finding, isWarning, figures, notes, losses = [] }: Props = $props();

  const frame = useFrame();
</script>

<section class="card stack" class:warning={isWarning} aria-label="Finding">
  <div>
    <p class="headline">{finding[0]}</p>
    <p>{finding[1]}</p>
  </div>
  {#each frame.page.saved?.doubts ?? [] as { why }, i (i)}
    <p class="caveat"><strong>Unsure guess.</strong> {why}</p>
  {/each}
  {#each losses as { sentence, undo }, i (i)}
    <p class="caveat">
      <strong>Many rows are affected.</strong>
      {sentence}
      {#if undo && frame.page.isResultOfTable}
        <button
          disabled={frame.page.running.isRunning}
          onclick={() => frame.runAgainWith(undo.settings)}
        >
          {undo.label}
        </button>
      {/if}
    </p>
  {/each}
  <dl class="row">
    {#each Object.entries(figures) as [name, value] (name)}
      <div>
        <dt class="small muted">{name}</dt>
        <dd>{value.toLocaleString('en')}</dd>
      </div>
    {/each}
  </dl>
  {#if notes.length > 0}
    <ul class="small muted">
      {#each notes as note, i (i)}<li>{note}</li>{/each}
    </ul>
  {/if}
</section>

<style>
  section {
    border-left: 3px solid var(--accent);
    overflow-wrap: anywhere;
  }

  .warning {
    border-left-color: var(--warning);
    background: var(--warning-tint);
  }

  .caveat {
    padding: 6px 10px;
    border-radius: 4px;
    background: var(--warning-tint);
  }

  .headline {
    margin-bottom: 4px;
    font-size: 1.25rem;
    font-weight: 600;
    line-height: 1.35;
  }

  dl {
    gap: 8px 32px;
  }

  dd {
    font-size: 1.25rem;
    font-variant-numeric: tabular-nums;
  }

  ul {
    padding-left: 18px;
  }
</style>
