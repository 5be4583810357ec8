<script lang="ts">
  import { safeHtml, safeMarkdown } from './sanitise.ts';

  const { kind, text }: { kind: 'html' | 'markdown'; text: string } = $props();

  const fill = (holder: HTMLElement): void =>
    holder.replaceChildren((kind === 'html' ? safeHtml : safeMarkdown)(text));
</script>

<div {@attach fill}></div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    overflow-x: auto;
    overflow-wrap: anywhere;
  }

  div :global(p) {
    max-width: 80ch;
  }

  div :global(img) {
    max-width: 100%;
  }

  div :global(table) {
    width: fit-content;
    border-collapse: collapse;
  }

  div :global(:is(td, th)) {
    padding: 2px 8px;
    border-bottom: 1px solid var(--line);
  }
</style>
