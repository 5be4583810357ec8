<script lang="ts">
  import type { ToolSurvey } from '../../../jobs/workbench/survey.ts';
  import { BLANKS } from '../../../jobs/workbench/tool.ts';
  import type { ToolSettings } from '../../../jobs/workbench/tool.ts';
  import CheckList from '../../parts/CheckList.svelte';
  import SelectField from '../../parts/SelectField.svelte';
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

  const { roles, candidates, fields, statistics, modelKind } = $derived(survey);
</script>

{#if modelKind}
  {#key lastRun}<ModelChoice
      {spark}
      chosen={settings.model}
      onchoose={(model) => change({ model })}
    />{/key}
{/if}

{#if settings.model}
  <p class="small muted">The model reads the columns that it was fitted on, by their names.</p>
{:else}
  {#each roles as { name, label, options } (name)}
    <SelectField
      {label}
      value={settings.columns[name]}
      options={options.includes(settings.columns[name]) ? options : ['', ...options]}
      names={{ '': 'None' }}
      onchange={(column) =>
        resurvey({
          ...settings,
          features: undefined,
          columns: { ...settings.columns, [name]: column },
        })}
    />
  {/each}
  {#if candidates}
    <CheckList
      label="Columns to use"
      options={candidates.map(({ name, kind, objection }) => ({
        value: name,
        remark: kind,
        objection,
      }))}
      chosen={settings.features}
      onchange={(features) => change({ features })}
    />
    {#if candidates.length === 0}<p class="small muted">
        This table has no column of numbers.
      </p>{/if}
    <SelectField
      label="Blank cells"
      value={settings.blanks}
      options={Object.keys(BLANKS) as ToolSettings['blanks'][]}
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
    onchange={({ currentTarget }) => change({ output: currentTarget.value })}
  />
  <small class="small muted">If it is taken, the new one gets a number.</small>
</label>
