<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { COURSE_PATHS, listTables, samplePath } from '../data/workspace.ts';
  import DropZone from '../parts/DropZone.svelte';

  interface Props {
    spark: Percik;
    sample: string;
    chosen: string;
    onchoose: (source: string | File) => void;
  }

  const { spark, sample, chosen, onchoose }: Props = $props();

  let stored = $state.raw<string[]>([]);
  const others = $derived(
    [...new Set([...COURSE_PATHS, ...stored, chosen])].filter(
      (path) => path && path !== samplePath(sample),
    ),
  );

  $effect(() => {
    if (chosen) void listTables(spark).then((paths) => (stored = paths));
  });
</script>

<select
  aria-label="Table"
  value={chosen}
  onchange={({ currentTarget }) => onchoose(currentTarget.value)}
>
  <option value={samplePath(sample)}>
    Sample ({sample.startsWith('synthetic') ? 'synthetic data' : "Fisher's Iris"})
  </option>
  {#each others as path (path)}<option value={path}>{path}</option>{/each}
</select>
<DropZone onfiles={([file]) => onchoose(file)} />
