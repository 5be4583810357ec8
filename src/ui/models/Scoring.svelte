<script lang="ts">
  import { SvelteMap } from 'svelte/reactivity';
  import type { ops, Percik } from '../../index.ts';
  import SelectField from '../parts/SelectField.svelte';
  import RowScoring from './RowScoring.svelte';
  import TableScoring from './TableScoring.svelte';

  const { spark, model }: { spark: Percik; model: ops.RegisteredModel } = $props();

  /** It outlasts a change of version, so that one row can be tried on several. */
  const typed = new SvelteMap<string, string>();
  let picked = $state('');

  /** Each address, with the number of the version that it means. */
  const numbers = $derived.by(() => {
    const aliases = Object.entries(model.aliases).sort(
      ([a], [b]) => Number(b === 'champion') - Number(a === 'champion'),
    );
    return new Map<string, number>([
      ...aliases.map(([alias, version]) => [`models:/${model.name}@${alias}`, version] as const),
      ...model.versions
        .toReversed()
        .map(({ version }) => [`models:/${model.name}/${version}`, version] as const),
    ]);
  });
  const uris = $derived([...numbers.keys()]);
  const uri = $derived(numbers.has(picked) ? picked : uris[0]);
  const version = $derived(model.versions.find((each) => each.version === numbers.get(uri)));
</script>

{#if version}
  <section class="card stack">
    <h2>Score with version {version.version}</h2>
    <SelectField label="Version" value={uri} options={uris} onchange={(to) => (picked = to)} />
    <!-- Only its file tells a version from one that had its name and number before a deletion. -->
    {#key version.path}
      <RowScoring {spark} {version} {typed} />
      <TableScoring {spark} {version} />
    {/key}
  </section>
{/if}
