// What the SQL box keeps. It uses Web Storage, whose writes are done at once, so that a reload
// straight after a key loses nothing.

export interface KeptQuery {
  readonly text: string;
  readonly time: number;
  /** Names the stretch of typing that left this text, if it has not run. */
  readonly draft?: string;
}

const VERSION = 1;
const MOST_RUN = 50;
const MOST_DRAFTS = 10;

function isKeptQuery(value: Partial<KeptQuery> | null): value is KeptQuery {
  return typeof value?.text === 'string' && Number.isFinite(value.time);
}

function parsed(json: string | null): { version?: unknown; queries?: unknown } {
  try {
    return Object(JSON.parse(json ?? '{}')) as object;
  } catch {
    return {};
  }
}

/** A stored list, newest first. It lives in memory where storage is refused, full or a newer Percik's. */
class QueryList {
  queries = $state.raw<readonly KeptQuery[]>([]);
  isStored = $state(true);

  constructor(
    private readonly storage: 'localStorage' | 'sessionStorage',
    private readonly key: string,
  ) {
    this.read();
  }

  read(): void {
    try {
      const { version = VERSION, queries } = parsed(globalThis[this.storage].getItem(this.key));
      if (version !== VERSION) this.isStored = false;
      if (this.isStored) this.queries = Array.isArray(queries) ? queries.filter(isKeptQuery) : [];
    } catch {
      this.isStored = false;
    }
  }

  /** Starts from what is stored, since another tab may have changed it. */
  change(edit: (queries: readonly KeptQuery[]) => KeptQuery[]): void {
    this.read();
    this.queries = edit(this.queries);
    try {
      const storage = globalThis[this.storage];
      if ((parsed(storage.getItem(this.key)).version ?? VERSION) !== VERSION) return;
      storage.setItem(this.key, JSON.stringify({ version: VERSION, queries: this.queries }));
      this.isStored = true;
    } catch {
      this.isStored = false;
    }
  }
}

/** Each tab has a text of its own. All share the queries that ran, and the texts that never did. */
export class QueryMemory {
  readonly #own: QueryList;
  readonly #drafts: QueryList;
  readonly #run: QueryList;
  #draft = '';

  constructor(workspace: string) {
    this.#own = new QueryList('sessionStorage', `percik-sql-text ${workspace}`);
    this.#drafts = new QueryList('localStorage', `percik-sql-drafts ${workspace}`);
    this.#run = new QueryList('localStorage', `percik-sql-history ${workspace}`);
    this.startDraft();
    // A new tab starts from the latest text, and from then on does not follow the others.
    if (this.#own.queries.length === 0) this.#keepOwn(this.history[0]?.text ?? '');
  }

  get text(): string {
    return this.#own.queries[0]?.text ?? '';
  }

  get history(): KeptQuery[] {
    return [...this.#drafts.queries, ...this.#run.queries].sort((a, b) => b.time - a.time);
  }

  /** Whether all this outlives the tab. */
  get isStored(): boolean {
    return this.#own.isStored && this.#drafts.isStored && this.#run.isStored;
  }

  /** Picks up what other tabs have stored. */
  refresh(): void {
    this.#drafts.read();
    this.#run.read();
  }

  /** Leaves what has been typed in the history, as other text is about to take its place. */
  startDraft(): void {
    this.#draft = Math.random().toString(36).slice(2);
  }

  keepTyped(text: string): void {
    this.#keepOwn(text);
    const typed = { text: text.trim(), time: Date.now(), draft: this.#draft };
    const isNew = typed.text !== '' && !this.#run.queries.some((run) => run.text === typed.text);
    this.#drafts.change((drafts) => {
      const others = drafts.filter(
        (each) => each.draft !== typed.draft && each.text !== typed.text,
      );
      return (isNew ? [typed, ...others] : others).slice(0, MOST_DRAFTS);
    });
  }

  /** For text that the user did not write, and so is no loss. */
  forgetText(): void {
    this.#keepOwn('');
  }

  keepRun(query: string): void {
    const text = query.trim();
    const isOther = (each: KeptQuery): boolean => each.text !== text;
    this.#drafts.change((drafts) => drafts.filter(isOther));
    this.#run.change((run) =>
      [{ text, time: Date.now() }, ...run.filter(isOther)].slice(0, MOST_RUN),
    );
  }

  clearHistory(): void {
    this.#drafts.change(() => []);
    this.#run.change(() => []);
  }

  #keepOwn(text: string): void {
    this.#own.change(() => [{ text, time: Date.now() }]);
  }
}
