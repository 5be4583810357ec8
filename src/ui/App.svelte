<script lang="ts">
  import { Percik } from '../index.ts';
  import { droppedFiles, isNotebookFile } from './parts/dropped.ts';
  import Notice from './parts/Notice.svelte';
  import CurrentPage from './shell/CurrentPage.svelte';
  import ExecutorStrip from './shell/ExecutorStrip.svelte';
  import { useHost } from './shell/host.ts';
  import type { Offline } from './shell/offline.svelte.ts';
  import OfflineNotice from './shell/OfflineNotice.svelte';
  import { pageOf, PAGES } from './shell/pages.ts';
  import { isHosted } from './shell/site.ts';
  import ThemeButton from './shell/ThemeButton.svelte';

  const { offline }: { offline: Offline } = $props();

  const host = useHost();
  const { route } = host;
  const starting = Percik.startSmall();
  const page = $derived(pageOf(route.page));

  /** A file dropped beside a drop zone would otherwise replace the page. */
  const ignore = (event: Event): void => event.preventDefault();

  /** A notebook opens wherever it is dropped, with the files that come with it. */
  async function openNotebook(event: DragEvent): Promise<void> {
    const { dataTransfer, target } = event;
    const hasOwnHandler =
      target instanceof Element && target.closest('[data-takes-notebooks]') !== null;
    if (!dataTransfer?.files.length || hasOwnHandler) return;
    if (page.id !== 'notebook' && ![...dataTransfer.files].some(isNotebookFile)) return;
    event.preventDefault();
    event.stopPropagation();
    const dropped = droppedFiles(dataTransfer);
    const { arrivalsAt } = await import('./notebook/arrivals.svelte.ts');
    await arrivalsAt(host, await starting).receive(dropped);
  }
</script>

<svelte:window ondragover={ignore} ondrop={ignore} ondropcapture={openNotebook} />
<svelte:head><title>{page.title} · Percik</title></svelte:head>

<header>
  <a class="brand" href="#/jobs">
    <svg viewBox="0 0 32 32" width="20" height="20" aria-hidden="true">
      <path fill="#e2590b" d="M16 1q2 13 15 15-13 2-15 15-2-13-15-15 13-2 15-15z" />
    </svg>Percik
  </a>
  <nav aria-label="Pages">
    {#each PAGES as { id, title } (id)}
      <a href="#/{id}" aria-current={id === page.id ? 'page' : undefined}>{title}</a>
    {/each}
  </nav>
  <div class="row small">
    {#if isHosted}
      <a href="percik.html" download title="All of Percik in one file, which runs with no network">
        Offline copy
      </a>
      <a
        href="percik-python.html"
        download
        aria-label="Offline copy with Python"
        title="The same, with Python inside. It is larger."
      >
        (with Python)
      </a>
    {/if}
    <ThemeButton />
  </div>
</header>

{#await starting}
  <main><p class="muted" role="status">Starting the cluster…</p></main>
{:then spark}
  <main class="stack">
    <OfflineNotice {offline} />
    <CurrentPage {spark} />
  </main>
  <div class="strip">
    <ExecutorStrip {spark} note={offline.isReady ? 'Ready to work offline.' : ''} />
  </div>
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

  .strip {
    position: fixed;
    inset: auto 0 0;
    z-index: 5;
  }

  @media (width < 760px) {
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
