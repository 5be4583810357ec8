<script lang="ts">
  import { Percik } from '../index.ts';
  import { resumeLoop } from '../jobs/churn/loop.ts';
  import JobsPage from './jobs/JobsPage.svelte';
  import { Live } from './parts/live.svelte.ts';
  import Notice from './parts/Notice.svelte';
  import ClusterNotices from './shell/ClusterNotices.svelte';
  import ExecutorStrip from './shell/ExecutorStrip.svelte';
  import { route } from './shell/route.svelte.ts';
  import ThemeButton from './shell/ThemeButton.svelte';

  const PAGES = [
    { id: 'jobs', title: 'Jobs', load: async () => ({ default: JobsPage }) },
    { id: 'data', title: 'Data', load: () => import('./data/DataPage.svelte') },
    { id: 'notebook', title: 'Notebook', load: () => import('./notebook/NotebookPage.svelte') },
    { id: 'models', title: 'Models', load: () => import('./models/ModelsPage.svelte') },
    { id: 'workflows', title: 'Workflows', load: () => import('./workflows/WorkflowsPage.svelte') },
    { id: 'cluster', title: 'Cluster', load: () => import('./cluster/ClusterPage.svelte') },
  ];

  const starting = Percik.start();
  // The churn page shows what keeps its loop from opening.
  starting.then(resumeLoop).catch(() => undefined);
  const page = $derived(PAGES.find(({ id }) => id === route.page) ?? PAGES[0]);
  const loaded = new Live(() => page.load());

  /** A file dropped beside a drop zone would otherwise replace the page. */
  const ignore = (event: Event): void => event.preventDefault();
</script>

<svelte:window ondragover={ignore} ondrop={ignore} />
<svelte:head><title>{page.title} · Percik</title></svelte:head>

<header>
  <a class="brand" href="#/jobs"><img src="./icon.svg" alt="" width="20" height="20" />Percik</a>
  <nav aria-label="Pages">
    {#each PAGES as { id, title } (id)}
      <a href="#/{id}" aria-current={id === page.id ? 'page' : undefined}>{title}</a>
    {/each}
  </nav>
  <ThemeButton />
</header>

{#await starting}
  <main><p class="muted" role="status">Starting the cluster…</p></main>
{:then spark}
  <main class="stack">
    {#if !spark.persistent}
      <Notice kind="warning">
        This browser refuses to store data for this page, so Percik is working from memory. Nothing
        will be kept when you close or reload it.
      </Notice>
    {/if}
    <ClusterNotices {spark} />
    {#if loaded.error}
      <Notice kind="error">
        This page could not be fetched. Check the connection, and reload.
      </Notice>
    {:else if loaded.value}
      <loaded.value.default {spark} />
    {/if}
  </main>
  <ExecutorStrip {spark} />
{:catch error}
  <main><Notice kind="error">{error.message}</Notice></main>
{/await}

<style>
  header {
    display: flex;
    align-items: center;
    gap: 20px;
    height: 48px;
    padding: 0 20px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  a {
    display: flex;
    align-items: center;
    color: var(--muted);
    text-decoration: none;
  }

  .brand {
    gap: 7px;
    color: var(--text);
    font-size: 1.1rem;
    font-weight: 650;
  }

  nav {
    display: flex;
    flex: 1;
    align-self: stretch;
  }

  nav a {
    padding: 0 12px;
    font-weight: 500;
  }

  nav a[aria-current] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }

  main {
    max-width: 1440px;
    margin: 0 auto;
    padding: 20px 20px 60px;
  }

  @media (width < 600px) {
    header {
      flex-wrap: wrap;
      justify-content: space-between;
      gap: 0;
      height: auto;
      padding: 6px 12px 0;
    }

    nav {
      flex: 1 0 100%;
      order: 1;
      justify-content: space-between;
      height: 38px;
      margin: 0 -8px;
      overflow-x: auto;
      font-size: 0.8125rem;
    }

    nav a {
      padding: 0 5px;
    }

    main {
      padding: 14px 10px 56px;
    }
  }
</style>
