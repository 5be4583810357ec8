<script lang="ts">
  import { readEdges } from '../../../jobs/segmentation/edges.ts';
  import type { Part } from '../../../jobs/segmentation/guess/index.ts';
  import { MEASURES, MOST_CLUSTERS } from '../../../jobs/segmentation/survey.ts';
  import type {
    Measure,
    SegmentationSettings,
    SegmentationSurvey,
  } from '../../../jobs/segmentation/survey.ts';
  import DoubtMark from '../DoubtMark.svelte';
  import type { FormProps } from '../job-views.ts';

  const { survey, settings, change }: FormProps<SegmentationSurvey, SegmentationSettings> =
    $props();

  const KS = Array.from({ length: MOST_CLUSTERS - 1 }, (_, i) => i + 2);

  const id = $props.id();
  const refusals = $state<Partial<Record<Measure, string>>>({});

  function setEdges(measure: Measure, input: HTMLInputElement): void {
    const { edges, refusal } = readEdges(input.value);
    refusals[measure] = refusal;
    input.setCustomValidity(refusal ?? '');
    if (!refusal) change({ edges: { ...settings.edges, [measure]: edges } });
  }
</script>

{#snippet pick(label: string, part: Part, names: readonly string[], none?: string)}
  <label class="field">
    <span>{label}</span>
    <select
      value={settings[part]}
      onchange={({ currentTarget }) => change({ [part]: currentTarget.value })}
    >
      {#if none}<option value="">{none}</option>{/if}
      {#each names as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="pairs">
  {@render pick('Customer', 'customer', survey.keys)}
  {@render pick('Invoice', 'invoice', survey.keys, 'None: one a row')}
  <DoubtMark setting="customer" />
  <DoubtMark setting="invoice" />
  {@render pick('Quantity', 'quantity', survey.numbers, 'None')}
  {@render pick(settings.quantity ? 'Unit price' : 'Amount', 'price', survey.numbers)}
  <DoubtMark setting="quantity" />
  <DoubtMark setting="price" />
  {@render pick('Date', 'date', survey.dates)}
  <DoubtMark setting="date" />
</div>

<div>
  <label class="check">
    <input
      type="checkbox"
      checked={settings.keepReturns}
      onchange={() => change({ keepReturns: !settings.keepReturns })}
    />Keep returns
  </label>
  <label class="check">
    <input
      type="checkbox"
      checked={settings.wholeRows}
      onchange={() => change({ wholeRows: !settings.wholeRows })}
    />Drop rows with a blank in any column
  </label>
</div>

<fieldset>
  <legend class="label">Numbers of clusters to try</legend>
  <div class="row">
    {#each KS as k (k)}
      {@const isChosen = settings.ks.includes(k)}
      <label class="check">
        <input
          type="checkbox"
          checked={isChosen}
          disabled={isChosen && settings.ks.length === 1}
          onchange={() =>
            change({ ks: KS.filter((other) => settings.ks.includes(other) !== (other === k)) })}
        />{k}
      </label>
    {/each}
  </div>
</fieldset>

<fieldset class="stack" style:--gap="6px">
  <legend class="label">Edges between scores</legend>
  <p class="small muted">Three numbers each, or empty for the quartiles.</p>
  {#each MEASURES as measure (measure)}
    <label class="edges">
      {measure}
      <input
        placeholder="Quartiles"
        aria-invalid={refusals[measure] !== undefined}
        aria-describedby={refusals[measure] && `${id}-${measure}`}
        value={settings.edges[measure]?.join(', ') ?? ''}
        onchange={({ currentTarget }) => setEdges(measure, currentTarget)}
      />
    </label>
    {#if refusals[measure]}
      <p class="small refusal" id="{id}-{measure}" role="alert">{refusals[measure]}</p>
    {/if}
  {/each}
</fieldset>

<style>
  .refusal {
    color: var(--danger);
  }

  .edges {
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    align-items: center;
  }
</style>
