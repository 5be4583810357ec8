import type { Percik } from '../../index.ts';
import { runShell } from '../parts/disk.ts';
import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';

const MOST_KEPT = 200_000;

/** What has been typed in the shell, and printed by it. It outlives its page. */
export class Terminal {
  line = $state('');
  transcript = $state(
    'Try "hdfs dfs -ls -R /" or "hdfs fsck / -files -blocks -locations".\nType help for the other commands.\n',
  );
  readonly task = new Task();
  readonly #spark: Percik;
  readonly #earlier: string[] = [];
  #recalled = 0;
  /** The line that was being typed before an earlier one was recalled. */
  #draft = '';

  constructor(spark: Percik) {
    this.#spark = spark;
  }

  async enter(): Promise<void> {
    const typed = this.line.trim();
    if (!typed || this.task.isRunning) return;
    this.line = '';
    this.#recalled = this.#earlier.push(typed);
    if (typed === 'clear') {
      this.transcript = '';
      return;
    }
    this.#print(`$ ${typed}`);
    const printed = await this.task.run(typed, ({ signal }) =>
      askingBeforeUnload(() => runShell(this.#spark, typed, signal)),
    );
    if (printed) this.#print(printed);
  }

  recall(step: number): void {
    const earlier = this.#earlier;
    if (this.#recalled === earlier.length) this.#draft = this.line;
    this.#recalled = Math.max(0, Math.min(earlier.length, this.#recalled + step));
    this.line = earlier[this.#recalled] ?? this.#draft;
  }

  #print(text: string): void {
    const lines = text.endsWith('\n') ? text : `${text}\n`;
    this.transcript = (this.transcript + lines).slice(-MOST_KEPT);
  }
}
