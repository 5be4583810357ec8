<script module lang="ts">
  import { JobState } from './job-state.svelte.ts';

  const states: Record<string, JobState> = {};
</script>

<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { route } from '../shell/route.svelte.ts';
  import { JOB_VIEWS } from './job-views.ts';
  import JobFrame from './JobFrame.svelte';

  const { spark }: { spark: Percik } = $props();

  const view = $derived(JOB_VIEWS.find(({ job }) => job.id === route.topic) ?? JOB_VIEWS[0]);
</script>

<div class="heading">
  <div>
    <h1>{view.job.title}</h1>
    <p class="muted">{view.job.summary}</p>
  </div>
  <nav aria-label="Jobs">
    {#each JOB_VIEWS as { job } (job.id)}
      <a href="#/jobs/{job.id}" aria-current={job === view.job ? 'page' : undefined}>{job.title}</a>
    {/each}
  </nav>
</div>

{#key route.visit}
  <JobFrame page={(states[view.job.id] ??= new JobState(spark, view))} />
{/key}

<style>
  .heading {
    display: flex;
    flex-wrap: wrap-reverse;
    align-items: center;
    justify-content: space-between;
    gap: 10px;
  }

  nav {
    display: flex;
    padding: 3px;
    border-radius: var(--radius);
    background: var(--line);
  }

  a {
    padding: 4px 12px;
    border-radius: 6px;
    color: var(--text);
    text-decoration: none;
  }

  a[aria-current] {
    background: var(--surface);
    color: var(--accent);
    font-weight: 500;
  }
</style>
