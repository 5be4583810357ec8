<script lang="ts">
  import { listed } from '../../../jobs/words.ts';
  import { TOOLS } from '../../../jobs/workbench/index.ts';
  import {
    candidatesOf,
    fieldsOf,
    withFeatures,
    withRole,
  } from '../../../jobs/workbench/survey.ts';
  import type { ToolSurvey } from '../../../jobs/workbench/survey.ts';
  import { BLANKS } from '../../../jobs/workbench/tool.ts';
  import type { Tool, ToolSettings } from '../../../jobs/workbench/tool.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import SelectField from '../../parts/SelectField.svelte';
  import DoubtMark from '../DoubtMark.svelte';
  import { useFrame } from '../frame-context.ts';
  import type { FormProps } from '../job-views.ts';
  import ModelChoice from './ModelChoice.svelte';
  import ParamField from './ParamField.svelte';

  const {
    spark,
    survey,
    settings,
    lastRun,
    change,
    resurvey,
  }: FormProps<ToolSurvey, ToolSettings> = $props();

  const MOST_NAMED = 6;
  const frame = useFrame();
  const table = $derived(frame.page.opened?.table);
  const tool = $derived(TOOLS.find(({ id }) => id === survey.tool) as Tool);
  const { statistics } = $derived(tool);
  const model = $derived(settings.model);
  const candidates = $derived(candidatesOf(survey, settings.columns));
  const fields = $derived(fieldsOf(tool, survey, settings.features));
  const unlisted = $derived(
    survey.columns
      .filter(
        ({ name, least }) => least === undefined && !Object.values(settings.columns).includes(name),
      )
      .map(({ name }) => `"${name}"`),
  );
</script>

{#if tool.lastStage && table}
  {#key lastRun}
    <ModelChoice
      {spark}
      {tool}
      {table}
      chosen={model}
      onchoose={(model) => resurvey({ ...settings, model })}
    />
  {/key}
{/if}

{#if model}
  <p class="small muted">The model reads the columns that it was fitted on, by their names.</p>
{:else}
  {#each tool.roles as { name, label, isOptional, fits } (name)}
    {@const options = survey.columns.filter(fits).map((column) => column.name)}
    <SelectField
      {label}
      value={settings.columns[name]}
      options={isOptional || !settings.columns[name] ? ['', ...options] : options}
      names={{ '': 'None' }}
      onchange={(column) => change(withRole(tool, survey, settings, name, column))}
    />
    <DoubtMark setting="columns.{name}" />
  {/each}
  {#if tool.blanks}
    <CheckList
      label="Columns to use"
      options={candidates.map(({ name, kind, isId }) => ({
        value: name,
        remark: kind,
        objection: isId ? 'looks like an ID' : undefined,
      }))}
      chosen={settings.features}
      onchange={(features) => change(withFeatures(tool, survey, settings, features))}
    />
    {#if unlisted.length > 0}
      <p class="small muted">
        Not listed, since only numbers can be used:
        {unlisted.length > MOST_NAMED ? `${unlisted.length} columns` : listed(unlisted)}.
      </p>
    {/if}
    <SelectField
      label="Blank cells"
      value={settings.blanks}
      options={tool.blanks}
      names={BLANKS}
      onchange={(blanks) => change({ blanks })}
    />
  {/if}
  {#if fields.length > 0}
    <div class="pairs">
      {#each fields as field (field.name)}
        <ParamField
          {field}
          value={settings.params[field.name]}
          onchange={(value) => change({ params: { ...settings.params, [field.name]: value } })}
        />
      {/each}
    </div>
  {/if}
{/if}

{#if statistics}
  <CheckList
    label="For each cluster"
    options={statistics.map((value) => ({ value }))}
    chosen={settings.statistics}
    onchange={(statistics) => change({ statistics })}
  />
{/if}

<label class="field">
  <span>Output folder</span>
  <input
    value={settings.output}
    spellcheck="false"
    oninput={({ currentTarget }) => change({ output: currentTarget.value })}
  />
  <small class="small muted">If it is taken, the new one gets a number.</small>
</label>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
