<script lang="ts" generics="Node extends GraphNode">
  import type { Snippet } from 'svelte';
  import { placeGraph } from './graph-layout.ts';
  import type { GraphNode } from './graph-layout.ts';

  const { label, nodes, box }: { label: string; nodes: readonly Node[]; box: Snippet<[Node]> } =
    $props();

  const { width, height, corners, edges } = $derived(placeGraph(nodes));
</script>

<div class="sheet" role="group" aria-label={label}>
  <svg {width} {height} aria-hidden="true">
    {#each edges as path, i (i)}<path d={path} />{/each}
  </svg>
  {#each nodes as node, i (node.id)}
    <div
      class="node"
      style:left="{corners[i].x}px"
      style:top="{corners[i].y}px"
      style:width="{node.width}px"
      style:height="{node.height}px"
    >
      {@render box(node)}
    </div>
  {/each}
</div>

<style>
  svg {
    display: block;
    fill: none;
    stroke: var(--edge);
    stroke-width: 1.5;
  }

  .node {
    position: absolute;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
</style>
