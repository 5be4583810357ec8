<script lang="ts">
  import { ml, toSparkML } from '../../index.ts';
  import type { ops, Percik } from '../../index.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { download, downloadZip } from '../parts/download.ts';
  import { formatCell, formatTime } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { titleOf, uriOf } from './scoring.ts';

  const { spark, model }: { spark: Percik; model: ops.RegisteredModel } = $props();

  const { route } = useHost();
  const { registry, tracking } = $derived(spark);
  const { name, versions, aliases, earlierAliases } = $derived(model);
  const acting = new Task();
  let typedAlias = $state('champion');
  const alias = $derived(typedAlias.trim().replace(/^@/, ''));
  /** What the last export to Spark had to say. */
  let notes = $state.raw<readonly string[]>([]);

  const runs = new Live(
    () => tracking.searchRuns(),
    (listener) => tracking.onChange(listener),
  );

  function act(work: () => Promise<unknown>): Promise<unknown> {
    notes = [];
    return acting.run('Working', work);
  }

  async function deleteModel(): Promise<void> {
    await registry.deleteRegisteredModel(name);
    if (route.topic === 'registry') route.remember('/models/registry', {});
  }

  async function saveFile(version: ops.ModelVersion): Promise<void> {
    const file = await registry.downloadModel(uriOf(version));
    download(file, `${version.name}-${version.version}.percik`);
  }

  async function saveForSpark(version: ops.ModelVersion): Promise<void> {
    const exported = await toSparkML(await ml.load(spark, uriOf(version)));
    notes = exported.notes.map((note) => `${titleOf(version)}: ${note}`);
    await downloadZip(exported, `${version.name} ${version.version} for Spark`);
  }

  function summaryOf({ metrics, runName }: ops.Run): string {
    const scores = Object.entries(metrics)
      .slice(0, 2)
      .map(([metric, value]) => `${metric} ${formatCell(value)}`);
    return scores.join(', ') || runName;
  }
</script>

<section class="card stack">
  <div class="spread">
    <h2>{name}</h2>
    <div class="row">
      <label class="row small">Alias to give <input size="10" bind:value={typedAlias} /></label>
      <ConfirmButton
        label="Delete the model"
        question="Delete every version for good?"
        onconfirm={() => act(deleteModel)}
      />
    </div>
  </div>
  <div class="sheet">
    <table aria-label="Versions">
      <thead>
        <tr>
          {#each ['Version', 'Registered', 'Description', 'Its run', 'Actions'] as title (title)}
            <th scope="col">{title}</th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each versions.toReversed() as each (each.path)}
          {@const { version, creationTime, description, runId } = each}
          {@const own = Object.keys(aliases).filter((other) => aliases[other] === version)}
          {@const run = runs.value?.find((other) => other.runId === runId)}
          <tr>
            <td>
              {version}
              {#each own as badge (badge)}<span class="badge">@{badge}</span>{/each}
            </td>
            <td>{formatTime(creationTime)}</td>
            <td>{description}</td>
            <td>
              {#if run}<a href={hrefOf('/models', { run: run.runId })}>{summaryOf(run)}</a>{/if}
            </td>
            <td class="actions">
              <button
                class="quiet"
                aria-label="Make {alias}: version {version}"
                disabled={alias === '' || own.includes(alias)}
                onclick={() => act(() => registry.setAlias(name, alias, version))}
              >
                Make {alias || '…'}
              </button>
              <button
                class="quiet"
                aria-label="Download the file of version {version}"
                data-once
                onclick={() => act(() => saveFile(each))}
              >
                ↓ File
              </button>
              <button
                class="quiet"
                aria-label="Download version {version} in Spark ML's format"
                data-once
                onclick={() => act(() => saveForSpark(each))}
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
  {#each Object.entries(aliases) as [each, version] (each)}
    {@const earlier = Object.hasOwn(earlierAliases, each) ? earlierAliases[each].at(-1) : undefined}
    <div class="row">
      <p><span class="badge">@{each}</span> is version {version}.</p>
      <ConfirmButton
        label="Remove the alias"
        name="Remove the alias {each}"
        question="Remove @{each}? What uses it will find no model."
        onconfirm={() => act(() => registry.deleteAlias(name, each))}
      />
      {#if earlier !== undefined}
        <button class="quiet" data-once onclick={() => act(() => registry.rollback(name, each))}>
          Roll {each} back to version {earlier}
        </button>
      {/if}
    </div>
  {/each}
  {#if acting.error}<TaskStatus task={acting} />{/if}
  <Warnings warnings={notes} />
</section>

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
