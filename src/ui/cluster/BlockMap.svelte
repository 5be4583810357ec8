<script lang="ts">
  import type { BlockInfo, DataNodeInfo, FileBlocks, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { samplePath, storeIfSample } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { formatBytes } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import { STATES } from '../parts/states.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { following } from './follow.ts';

  const { spark }: { spark: Percik } = $props();

  const [MOST_FILES, MOST_BLOCKS] = [12, 48];
  const COPIES = {
    replicas: { words: '', color: STATES.running.color },
    damaged: { words: ', damaged', color: STATES.failed.color },
    offline: { words: ', out of reach', color: STATES.none.color },
  };

  const { fs } = $derived(spark);
  const acting = new Task();
  let changes = $state(0);
  let report = $state('');
  let picked = $state.raw<{ id: string; node: string; name: string; isLast: boolean }>();
  const map = new Live(
    async () => ({
      changes,
      nodes: await fs.dataNodes(),
      files: (await fs.blockMap('/')).filter(({ size }) => size > 0),
    }),
    (listener) => following(spark, ['storage', 'jobEnd'], 1500)(listener),
  );
  const { nodes, files } = $derived(map.value ?? { nodes: [], files: [] });
  const largest = $derived(files.toSorted((a, b) => b.size - a.size).slice(0, MOST_FILES));

  /** Work that gives a sentence has it shown. */
  async function act(message: string, work: Parameters<Task['run']>[1]): Promise<void> {
    [picked, report] = [undefined, ''];
    const outcome = await acting.run(message, work);
    if (typeof outcome === 'string') report = outcome;
    changes++;
  }

  const check = (): Promise<void> =>
    act('Checking every replica', async (options) => {
      const { healthy, underReplicated, corrupt, missing } = await fs.fsck('/', options);
      return healthy
        ? 'Every block is healthy.'
        : `Found ${counted(corrupt, 'block')} with a damaged copy, ${underReplicated} with too few copies, and ${missing} missing.`;
    });

  const corrupt = ({ id, node, name }: NonNullable<typeof picked>): Promise<void> =>
    act('Damaging', async () => {
      await fs.corruptReplica(id, node);
      return `You changed one byte of ${name}. The cluster does not know yet: read the file, or check every replica.`;
    });

  const wipeNames = (): Promise<void> =>
    act('Wiping', async () => {
      await fs.checkpoint();
      await fs.wipeNameNode();
    });

  const copyOn = (block: BlockInfo, node: string): keyof typeof COPIES | undefined =>
    (Object.keys(COPIES) as (keyof typeof COPIES)[]).find((kind) => block[kind].includes(node));

  function healthOf({ blocks, replication }: FileBlocks): string {
    const lost = blocks.filter(({ replicas }) => replicas.length === 0).length;
    const short = blocks.filter(({ replicas }) => replicas.length < replication).length;
    return lost
      ? `${counted(lost, 'block')} unreadable`
      : short
        ? `${counted(short, 'block')} short of copies`
        : '';
  }

  function wipeQuestion({ id }: DataNodeInfo): string {
    const holdsLast = files.some(({ blocks }) =>
      blocks.some(
        (block) =>
          copyOn(block, id) && [...block.replicas, ...block.offline].every((node) => node === id),
      ),
    );
    return holdsLast ? 'Lose data for good?' : 'Erase it?';
  }
</script>

<section class="card stack">
  <div class="spread">
    <h2>Blocks on the data nodes</h2>
    <div class="row">
      <ConfirmButton
        label="Wipe the name node"
        question="Restore it from a checkpoint?"
        onconfirm={wipeNames}
      />
      <button onclick={check}>Check every replica</button>
      <button onclick={() => act('Adding', async () => void (await fs.addDataNode()))}>
        Add a data node
      </button>
    </div>
  </div>
  <div class="sheet">
    <table aria-label="Blocks by file and data node">
      <thead>
        <tr>
          <th scope="col">File</th>
          {#each nodes as node (node.id)}
            {@const { id, live, state, blocks, bytes } = node}
            <th scope="col" class:down={!live}>
              <p>
                <b>{id}</b>
                {#if state !== 'live'}<span class="badge">{state}</span>{/if}
              </p>
              <p class="small">{counted(blocks, 'block')}, {formatBytes(bytes)}</p>
              <div class="controls">
                <button
                  class="quiet"
                  aria-label="{live ? 'Stop' : 'Start'} {id}"
                  onclick={() => act('', () => (live ? fs.stopDataNode(id) : fs.startDataNode(id)))}
                >
                  {live ? 'Stop' : 'Start'}
                </button>
                <ConfirmButton
                  label="Wipe"
                  name="Wipe {id}"
                  question={wipeQuestion(node)}
                  onconfirm={() => act('Wiping', () => fs.wipeDataNode(id))}
                />
                <button
                  class="quiet"
                  aria-label="Retire {id}"
                  data-once
                  onclick={() => act(`Moving the blocks off ${id}`, () => fs.retireDataNode(id))}
                >
                  Retire
                </button>
              </div>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each largest as file (file.path)}
          <tr>
            <td title={file.path}>
              {file.path}
              <p class="small muted">
                {formatBytes(file.size)} × {file.replication}{file.blocks.length > MOST_BLOCKS
                  ? `, first ${MOST_BLOCKS} blocks`
                  : ''}
                <b class="fault">{healthOf(file)}</b>
              </p>
            </td>
            {#each nodes as { id: node, live } (node)}
              <td class:down={!live}>
                <div class="copies">
                  {#each file.blocks.slice(0, MOST_BLOCKS) as block, i (block.id)}
                    {@const copy = copyOn(block, node)}
                    {#if copy}
                      {@const name = `block ${i} of ${file.path} on ${node}`}
                      <button
                        class="stated small {copy}"
                        style:--state={COPIES[copy].color}
                        aria-label={name + COPIES[copy].words}
                        aria-pressed={picked?.name === name}
                        onclick={() =>
                          (picked = {
                            id: block.id,
                            node,
                            name,
                            isLast: block.replicas.length < 2,
                          })}
                      >
                        {i}
                      </button>
                    {:else}
                      <span></span>
                    {/if}
                  {/each}
                </div>
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  <div class="row foot">
    {#if picked}
      {@const target = picked}
      <button onclick={() => corrupt(target)}>Corrupt this copy</button>
      <span>
        That is {target.name}. {target.isLast
          ? 'No other live node has it, so the file may be lost for good.'
          : ''}
      </span>
    {:else if report}
      <span role="status">{report}</span>
    {:else if map.value && files.length === 0}
      <button
        onclick={() =>
          act('Storing', () => storeIfSample(spark, samplePath('synthetic_invoices.csv')))}
      >
        Store a sample file
      </button>
      <span class="muted">No file is stored yet.</span>
    {:else}
      <span class="small muted">
        Each square is a copy of a block; click one to corrupt it.
        {files.length > MOST_FILES
          ? `These are the ${MOST_FILES} largest of ${files.length} files.`
          : ''}
      </span>
    {/if}
  </div>
  {#if acting.error || acting.progress?.message}<TaskStatus task={acting} />{/if}
</section>

<style>
  th b {
    color: var(--text);
  }

  .sheet :is(th, td) {
    min-width: 190px;
    max-width: 320px;
  }

  .down {
    background: var(--sunken);
  }

  .controls {
    margin-left: -6px;
  }

  .copies {
    display: grid;
    grid-template-columns: repeat(auto-fill, 26px);
    grid-auto-rows: 26px;
    gap: 3px;
    margin: 2px;
  }

  .copies button {
    min-height: 0;
    padding: 0;
    transition: scale 0.5s;

    @starting-style {
      scale: 0;
    }
  }

  .copies .damaged {
    text-decoration: line-through;
  }

  .copies .offline {
    border-style: dashed;
  }

  .fault {
    color: var(--danger);
  }

  .foot {
    min-height: 32px;
    overflow-wrap: anywhere;
  }

  @media (width < 600px) {
    .sheet :is(th, td) {
      min-width: 0;
    }
    .sheet td:first-child {
      min-width: 120px;
      overflow-wrap: anywhere;
      white-space: normal;
    }
  }
</style>
