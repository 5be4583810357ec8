<script module lang="ts">
  export interface Tab {
    readonly title: string;
    readonly href: string;
    readonly isCurrent: boolean;
  }
</script>

<script lang="ts">
  const { label, tabs }: { label: string; tabs: readonly Tab[] } = $props();
</script>

<nav aria-label={label}>
  {#each tabs as { title, href, isCurrent } (title)}
    <a {href} aria-current={isCurrent ? 'page' : undefined}>{title}</a>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    width: fit-content;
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
