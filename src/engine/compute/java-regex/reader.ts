import { invalidArgument } from '../../../common/arguments.ts';
import { unsupported } from '../../../common/errors.ts';
import type { Folding } from './letter-case.ts';

/** Deeper than this, parsing could overflow the stack. */
const MOST_NESTING = 200;

/** Turns `\Q…\E` into an escape for each character. */
function unquoted(pattern: string): string {
  const escape = (char: string): string => `\\x{${char.charCodeAt(0).toString(16)}}`;
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (found, quoted?: string) =>
    quoted === undefined ? found : quoted.replace(/[^a-zA-Z\x80-\uffff]/g, escape),
  );
}

/** A cursor over a pattern, with the flags that are in force there. */
export class Reader {
  flags: ReadonlySet<string> = new Set();
  readonly #text: string;
  #at = 0;
  #depth = 0;

  constructor(readonly pattern: string) {
    this.#text = unquoted(pattern);
  }

  get folding(): Folding {
    if (!this.flags.has('i')) return 'none';
    return this.flags.has('u') ? 'unicode' : 'ascii';
  }

  /** Takes what a sticky RegExp matches right here. */
  match(regex: RegExp): RegExpExecArray | null {
    regex.lastIndex = this.#at;
    const found = regex.exec(this.#text);
    if (found) this.#at = regex.lastIndex;
    return found;
  }

  /** The next character, even a blank. It is empty at the end. */
  takeExact(): string {
    return this.match(/./suy)?.[0] ?? '';
  }

  /** Under `(?x)`, this and the next two pass over blanks and comments. */
  sees(text: string): boolean {
    if (this.flags.has('x'))
      this.match(this.flags.has('d') ? /([ \t-\r]|#[^\n]*)*/y : /([ \t-\r]|#.*)*/y);
    return text === '' ? this.#at === this.#text.length : this.#text.startsWith(text, this.#at);
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.#at += text.length;
    return true;
  }

  take(): string {
    return this.sees('') ? '' : this.takeExact();
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > MOST_NESTING) this.lacks(`brackets nested over ${MOST_NESTING} deep`);
    const result = parse();
    this.#depth--;
    return result;
  }

  fail(why: string): never {
    throw invalidArgument(
      `The regular expression "${this.pattern}" cannot be used (${why}). Put \\ before a character that is meant as itself.`,
    );
  }

  lacks(what: string): never {
    throw unsupported(`${what} in regular expressions`, `Write "${this.pattern}" another way.`);
  }
}
