<script lang="ts">
  import { ml, toSparkML } from '../../index.ts';
  import type { Percik } from '../../index.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { download, downloadZip } from '../parts/download.ts';
  import { formatCell, formatTime } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import SelectField from '../parts/SelectField.svelte';
  import Tabs from '../parts/Tabs.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import Scoring from './Scoring.svelte';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const { registry, tracking } = $derived(spark);
  const acting = new Task();
  let alias = $state('champion');
  let pickedUri = $state('');

  const models = new Live(
    () => registry.searchRegisteredModels(),
    (listener) => registry.onChange(listener),
  );
  const runs = new Live(
    () => tracking.searchRuns(),
    (listener) => registry.onChange(listener),
  );
  const model = $derived(
    models.value?.find(({ name }) => name === route.params.name) ?? models.value?.[0],
  );
  const uris = $derived(
    model
      ? [
          ...Object.keys(model.aliases).map((each) => `@${each}`),
          ...model.versions.map(({ version }) => `/${version}`).reverse(),
        ].map((end) => `models:/${model.name}${end}`)
      : [],
  );
  const uri = $derived(uris.includes(pickedUri) ? pickedUri : uris[0]);

  const act = (work: () => Promise<unknown>): Promise<unknown> => acting.run('Working', work);

  let notes = $state.raw<readonly string[]>([]);
  const forSpark = (name: string, version: number): Promise<unknown> =>
    act(async () => {
      const exported = await toSparkML(await ml.load(spark, `models:/${name}/${version}`));
      notes = exported.notes;
      await downloadZip(exported, `${name} ${version} for Spark`);
    });

  function scoresOf(runId?: string): string {
    const { metrics = {} } = runs.value?.find((run) => run.runId === runId) ?? {};
    return Object.entries(metrics)
      .slice(0, 2)
      .map(([name, value]) => `${name} ${formatCell(value)}`)
      .join(', ');
  }
</script>

{#if models.error}<Notice kind="error">{models.error}</Notice>{/if}
<Warnings warnings={notes} />
{#if model}
  {@const { name, versions, aliases, earlierAliases } = model}
  {#if models.value && models.value.length > 1}
    <Tabs
      label="Registered models"
      tabs={models.value.map((each) => ({
        title: each.name,
        href: hrefOf('/models/registry', { name: each.name }),
        isCurrent: each === model,
      }))}
    />
  {/if}
  <section class="card stack">
    <div class="spread">
      <h2>{name}</h2>
      <div class="row">
        {#each Object.entries(earlierAliases).filter(([, earlier]) => earlier.length > 0) as [each, earlier] (each)}
          <button onclick={() => act(() => registry.rollback(name, each))}>
            Roll {each} back to version {earlier.at(-1)}
          </button>
        {/each}
        <label class="row small">Alias to give <input size="10" bind:value={alias} /></label>
        <ConfirmButton
          label="Delete the model"
          question="Delete every version for good?"
          onconfirm={() => act(() => registry.deleteRegisteredModel(name))}
        />
      </div>
    </div>
    {#if acting.error}<TaskStatus task={acting} />{/if}
    <div class="sheet">
      <table aria-label="Versions">
        <thead>
          <tr>
            {#each ['Version', 'Registered', 'Description', 'Its run', 'Actions'] as title (title)}<th
                scope="col"
              >
                {title}
              </th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each versions.toReversed() as { version, creationTime, description, runId } (version)}
            <tr>
              <td>
                {version}
                {#each Object.keys(aliases).filter((each) => aliases[each] === version) as each (each)}<span
                    class="badge"
                  >
                    @{each}
                  </span>{/each}
              </td>
              <td>{formatTime(creationTime)}</td>
              <td>{description}</td>
              <td>
                {#if runId && scoresOf(runId)}<a href={hrefOf('/models', { run: runId })}>
                    {scoresOf(runId)}
                  </a>{/if}
              </td>
              <td class="actions">
                <button
                  class="quiet"
                  aria-label="Make {alias}: version {version}"
                  disabled={aliases[alias] === version}
                  onclick={() => act(() => registry.setAlias(name, alias.trim(), version))}
                >
                  Make {alias}
                </button>
                <button
                  class="quiet"
                  aria-label="Download the file of version {version}"
                  onclick={() =>
                    act(async () =>
                      download(
                        await registry.downloadModel(`models:/${name}/${version}`),
                        `${name}-${version}.percik`,
                      ),
                    )}
                >
                  ↓ File
                </button>
                <button
                  class="quiet"
                  aria-label="Download version {version} in Spark ML's format"
                  onclick={() => forSpark(name, version)}
                >
                  ↓ Spark ML
                </button>
                <ConfirmButton
                  label="Delete"
                  name="Delete version {version}"
                  question="Delete it for good?"
                  onconfirm={() => act(() => registry.deleteModelVersion(name, version))}
                />
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  </section>
  {#if uri}
    <section class="card stack">
      <h2>Score with it</h2>
      <SelectField
        label="Version"
        value={uri}
        options={uris}
        onchange={(value) => (pickedUri = value)}
      />
      {#key name}<Scoring {spark} {uri} />{/key}
    </section>
  {/if}
{:else if models.value}
  <p class="card muted">
    No model is registered yet. <a href="#/jobs/churn">Churn monitoring</a> registers its own, and a
    run that has a model can be registered from <a href="#/models">Runs</a>.
  </p>
{/if}

<style>
  .sheet {
    max-height: 340px;
  }

  .sheet td {
    vertical-align: middle;
  }

  .sheet .actions {
    max-width: none;
  }
</style>
