<script lang="ts">
  import type { RetentionSurvey } from '../../../jobs/retention/survey.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import SelectField from '../../parts/SelectField.svelte';

  interface Props {
    survey: RetentionSurvey;
    settings: { readonly label: string; readonly features: readonly string[] };
    onlabel: (label: string) => void;
    onfeatures: (features: string[]) => void;
  }

  const { survey, settings, onlabel, onfeatures }: Props = $props();
</script>

<SelectField
  label="Label to predict"
  value={settings.label}
  options={survey.labels}
  onchange={onlabel}
/>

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
