/** More would only freeze the page that shows it. */
const MOST_CHARACTERS = 16 * 2 ** 20;

export interface Pipe {
  readonly end: 'head' | 'tail';
  readonly lines: number;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function through(text: string, { end, lines }: Pipe): string {
  const all = linesOf(text);
  return (end === 'head' ? all.slice(0, lines) : all.slice(Math.max(0, all.length - lines))).join(
    '',
  );
}

/** What a command prints, through any `| head` and `| tail`. Errors pass those by, as in a terminal. */
export class Output {
  readonly #pipes: readonly Pipe[];
  #text = '';
  #errors = '';
  #state: 'open' | 'satisfied' | 'overflowed' = 'open';

  constructor(pipes: readonly Pipe[]) {
    this.#pipes = pipes;
  }

  /** Whether a long file is still worth reading. */
  get wantsMore(): boolean {
    return this.#state === 'open';
  }

  write(text: string): void {
    if (!this.wantsMore) return;
    const [pipe] = this.#pipes;
    const all = this.#text + text;
    this.#text = pipe ? through(all, pipe) : all;
    if (pipe?.end === 'head' && this.#text.length < all.length) this.#state = 'satisfied';
    if (this.#text.length > MOST_CHARACTERS) this.#state = 'overflowed';
  }

  warn(text: string): void {
    if (this.#pipes.length > 0) this.#errors += text;
    else this.#text += text;
  }

  toString(): string {
    const text = this.#pipes.slice(1).reduce(through, this.#text.slice(0, MOST_CHARACTERS));
    const notice =
      '\n[Cut short at 16 MiB. Add "| head" or "| tail", or download the file with -get.]\n';
    return this.#errors + text + (this.#state === 'overflowed' ? notice : '');
  }
}
