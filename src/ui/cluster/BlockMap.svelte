<script lang="ts">
  import type { BlockInfo, FileBlocks, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { samplePath, storeIfSample } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { formatBytes } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { STATES } from '../parts/states.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { following } from './follow.ts';
  import { keepFocus } from './keep-focus.ts';
  import MissingFiles from './MissingFiles.svelte';

  /** A fault that the user has asked for: in one copy of a block, or in all that a node holds. */
  interface Fault {
    readonly node: string;
    readonly blockId?: string;
    readonly warning: string;
    readonly insistence: string;
    cause(): Promise<string | void>;
  }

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
  let picked = $state.raw<{ id: string; node: string; name: string }>();
  let grave = $state.raw<{ fault: Fault; lost: readonly string[] }>();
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
    picked = undefined;
    grave = undefined;
    report = '';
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

  /** Causes a fault at once, unless it would take the last good copy of a block. */
  const attempt = (fault: Fault): Promise<void> =>
    act('Checking the other copies', async (options) => {
      const lost = await fs.lostWith(fault.node, fault.blockId, options);
      if (options.signal.aborted) return undefined;
      if (lost.length === 0) return fault.cause();
      grave = { fault, lost };
      return undefined;
    });

  const corrupt = ({ id, node, name }: NonNullable<typeof picked>): Promise<void> =>
    attempt({
      node,
      blockId: id,
      warning: `The copy on ${node} is the last good one of its block. If you corrupt it, this file is lost for good:`,
      insistence: 'Corrupt it anyway',
      async cause() {
        await fs.corruptReplica(id, node);
        return `You changed one byte of ${name}. The cluster does not know yet: read the file, or click "Check every replica".`;
      },
    });

  const wipe = (node: string): Promise<void> =>
    attempt({
      node,
      warning: `${node} holds the last good copy of some blocks. If you wipe it, these files are lost for good:`,
      insistence: 'Wipe it anyway',
      cause: () => fs.wipeDataNode(node),
    });

  function pick(copy: typeof picked): void {
    grave = undefined;
    picked = copy;
  }

  const focus = (button: HTMLElement): void => button.focus();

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
</script>

<section class="card stack" {@attach keepFocus}>
  <div class="spread">
    <h2>Blocks on the data nodes</h2>
    <div class="row">
      <ConfirmButton
        label="Wipe the name node"
        question="Restore it from a checkpoint?"
        onconfirm={wipeNames}
      />
      <button onclick={check}>Check every replica</button>
      <button data-once onclick={() => act('Adding', async () => void (await fs.addDataNode()))}>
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
                  data-once
                  onclick={() => act('', () => (live ? fs.stopDataNode(id) : fs.startDataNode(id)))}
                >
                  {live ? 'Stop' : 'Start'}
                </button>
                <ConfirmButton
                  label="Wipe"
                  name="Wipe {id}"
                  question="Erase it?"
                  onconfirm={() => wipe(id)}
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
                        onclick={() => pick({ id: block.id, node, name })}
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
  {#if grave}
    {@const { fault, lost } = grave}
    <Notice kind="error">
      <MissingFiles lead={fault.warning} paths={lost} />
      <div class="row">
        <button onclick={() => (grave = undefined)} {@attach focus}>Keep it</button>
        <button onclick={() => act('', fault.cause)}>{fault.insistence}</button>
      </div>
    </Notice>
  {/if}
  <div class="row foot">
    {#if picked}
      {@const target = picked}
      <button onclick={() => corrupt(target)}>Corrupt this copy</button>
      <span>That is {target.name}.</span>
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
