<script lang="ts">
  import { counted } from '../../jobs/words.ts';
  import { BLUE } from '../charts/chart.ts';
  import type { Profile } from './profile.ts';

  const { profile }: { profile: Profile | undefined } = $props();

  const bars = $derived(profile?.bars ?? []);
  const tallest = $derived(Math.max(1, ...bars.map(({ count }) => count)));
  const nonFinite = $derived(
    profile?.nonFinite ? `, ${profile.nonFinite.toLocaleString('en')} NaN or ∞` : '',
  );
  const gaps = $derived(profile ? counted(profile.nulls, 'null') + nonFinite : '');
</script>

<div class="bars" style:color={BLUE} aria-hidden="true">
  {#each bars as { label, count }, i (i)}
    <span
      title="{label}: {counted(count, 'row')}"
      style:height="{count && Math.max(4, (100 * count) / tallest)}%"
    ></span>
  {/each}
</div>
<p class="muted" title={profile?.summary}>{profile?.summary}</p>
<p class={profile?.nulls || profile?.nonFinite ? 'nulls' : 'muted'} title={gaps}>{gaps}</p>

<style>
  .bars {
    display: flex;
    align-items: end;
    gap: 1px;
    height: 28px;
    margin: 3px 0;
  }

  span {
    flex: 1;
    background: currentColor;
  }

  p {
    height: 17px;
    overflow: hidden;
    font-size: 0.82rem;
    text-overflow: ellipsis;
    white-space: pre;
  }

  .nulls {
    color: var(--warning);
  }
</style>
