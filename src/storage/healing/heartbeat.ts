import { signatureOf } from '../roster.ts';
import type { NodeRecord } from '../roster.ts';
import type { Workspace } from '../workspace.ts';
import { restoreLostNames, saveCheckpoint } from './checkpoints.ts';
import type { Healer } from './healer.ts';

const BEAT_MILLIS = 3000;
/** After a fault: soon, but late enough for the damage to be seen. */
const WAKE_MILLIS = 700;
/** Even when nothing seems to have changed, leases run out and failed copies are worth another try. */
const MOST_QUIET_BEATS = 20;
/** Checkpoints of a large workspace are spaced out, to take at most this share of the time. */
const CHECKPOINT_SHARE = 0.02;

/** Asks the data nodes how they are, heals if anything has changed, and keeps the checkpoint fresh. */
export class Heartbeat {
  /** When each node last answered. */
  readonly contacts = new Map<string, number>();
  readonly #workspace: Workspace;
  readonly #healer: Healer;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #state: 'off' | 'waiting' | 'beating' = 'off';
  #isWoken = false;
  #lastSeen = '';
  #quietBeats = 0;
  #savedEdits = -1;
  #nextCheckpoint = 0;

  constructor(workspace: Workspace, healer: Healer) {
    this.#workspace = workspace;
    this.#healer = healer;
    workspace.closed.addEventListener('abort', () => clearTimeout(this.#timer));
  }

  start(): void {
    this.#wait(WAKE_MILLIS);
  }

  wake(): void {
    if (this.#state === 'waiting' && !this.#isWoken) this.#wait(WAKE_MILLIS);
    this.#isWoken = true;
  }

  /** With `isForced`, heals whether or not anything seems to have changed. */
  async beat(isForced: boolean): Promise<void> {
    await restoreLostNames(this.#workspace);
    const nodes = await this.#workspace.roster.list();
    const seen = `${signatureOf(nodes)} ${(await Promise.all(nodes.map((node) => this.#listenTo(node)))).join()}`;
    if (!isForced && seen === this.#lastSeen && ++this.#quietBeats < MOST_QUIET_BEATS) return;
    [this.#lastSeen, this.#quietBeats] = [seen, 0];
    await this.#healer.heal();
  }

  get hasUnsavedEdits(): boolean {
    return this.#workspace.edits !== this.#savedEdits;
  }

  async checkpoint(): Promise<void> {
    const [{ edits }, start] = [this.#workspace, performance.now()];
    await saveCheckpoint(this.#workspace);
    this.#savedEdits = edits;
    this.#nextCheckpoint = start + (performance.now() - start) / CHECKPOINT_SHARE;
  }

  /** Gives the number of blocks on a node, if it is running and answers. */
  async #listenTo({ id, live, status }: NodeRecord): Promise<number | undefined> {
    if (!live && status !== 'unresponsive') return undefined;
    const { dataNodes, roster, tell, closed } = this.#workspace;
    const blocks = (await dataNodes.try(id, (node) => node.blockIds()))?.length;
    const answers = blocks !== undefined;
    if (answers) this.contacts.set(id, Date.now());
    if (answers === live || closed.aborted) return blocks;
    const hasChanged = await roster.change(id, (now) =>
      now.live === live && now.status === status
        ? { live: answers, status: answers ? undefined : 'unresponsive' }
        : undefined,
    );
    if (hasChanged)
      tell({
        kind: 'node',
        message: answers
          ? `${id} answers again.`
          : `${id} missed its heartbeat, and is taken for dead.`,
      });
    return blocks;
  }

  #wait(millis: number): void {
    if (this.#workspace.closed.aborted) return;
    this.#state = 'waiting';
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#tick(), millis);
  }

  async #tick(): Promise<void> {
    const isForced = this.#isWoken;
    [this.#state, this.#isWoken] = ['beating', false];
    try {
      await this.beat(isForced);
      if (this.hasUnsavedEdits && performance.now() >= this.#nextCheckpoint)
        await this.checkpoint();
    } catch {
      // Whoever uses the storage meets the same failure. The next beat tries again.
      this.#lastSeen = '';
    }
    this.#wait(this.#isWoken ? WAKE_MILLIS : BEAT_MILLIS);
  }
}
