<script lang="ts">
  import type { Snippet } from 'svelte';
  import { MOST_CLASSES } from '../../../jobs/retention/label.ts';
  import type { RetentionSurvey } from '../../../jobs/retention/survey.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import DoubtMark from '../DoubtMark.svelte';

  interface Props {
    survey: RetentionSurvey;
    settings: { readonly label: string; readonly features: readonly string[] };
    onlabel: (label: string) => void;
    onfeatures: (features: string[]) => void;
    /** Fields that go with the label. */
    children?: Snippet;
  }

  const { survey, settings, onlabel, onfeatures, children }: Props = $props();
</script>

<label class="field">
  <span>Label to predict</span>
  <select value={settings.label} onchange={({ currentTarget }) => onlabel(currentTarget.value)}>
    {#each survey.labels as name, i (i)}<option value={name}>{name}</option>{/each}
    {#if survey.nonLabels.length > 0}
      <optgroup label="Cannot be chosen: a label has 2 to {MOST_CLASSES} classes">
        {#each survey.nonLabels as { name, reason }, i (i)}
          <option value={name} disabled>{name}: it {reason}</option>
        {/each}
      </optgroup>
    {/if}
  </select>
</label>
<DoubtMark setting="label" />
{@render children?.()}

<CheckList
  label="Features to predict from"
  options={survey.candidates.map(({ name, kind, objection, isUsable }) => ({
    value: name,
    remark: kind,
    objection,
    isDisabled: !isUsable,
  }))}
  chosen={settings.features}
  onchange={onfeatures}
/>
