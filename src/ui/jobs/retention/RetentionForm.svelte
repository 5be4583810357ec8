<script lang="ts">
  import type { RetentionSettings, RetentionSurvey } from '../../../jobs/retention/survey.ts';
  import type { FormProps } from '../job-views.ts';
  import DerivedColumns from './DerivedColumns.svelte';

  const { survey, settings, change, resurvey }: FormProps<RetentionSurvey, RetentionSettings> =
    $props();

  const numbers = $derived(
    survey.candidates
      .filter(({ kind, objection }) => kind === 'number' && !objection)
      .map(({ name }) => name),
  );

  function toggle(toggled: string): void {
    const names = survey.candidates.map(({ name }) => name);
    change({
      features: names.filter((name) => settings.features.includes(name) !== (name === toggled)),
    });
  }
</script>

<label class="field">
  <span>Label to predict</span>
  <select
    value={settings.label}
    onchange={({ currentTarget }) =>
      resurvey({ label: currentTarget.value, scale: settings.scale })}
  >
    {#each survey.labels as name (name)}<option value={name}>{name}</option>{/each}
  </select>
</label>

<fieldset>
  <legend class="label">Features to predict from</legend>
  <ul>
    {#each survey.candidates as { name, kind, objection, isUsable } (name)}
      <li>
        <label class="check">
          <input
            type="checkbox"
            checked={settings.features.includes(name)}
            disabled={!isUsable}
            onchange={() => toggle(name)}
          />
          <span>{name}</span>
        </label>
        <span class="small" class:muted={!objection} class:objection>{objection ?? kind}</span>
      </li>
    {/each}
  </ul>
</fieldset>

<DerivedColumns {numbers} derived={settings.derived} onchange={(derived) => change({ derived })} />

<label class="check">
  <input
    type="checkbox"
    checked={settings.scale}
    onchange={() => change({ scale: !settings.scale })}
  />
  <span>Scale features for logistic regression</span>
</label>

<style>
  ul {
    max-height: 400px;
    padding: 2px 0 0;
    overflow-y: auto;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0 8px;
  }

  .objection {
    margin-left: auto;
    color: var(--warning);
  }
</style>
