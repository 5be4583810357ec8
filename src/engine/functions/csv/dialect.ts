// One line of CSV, cut and quoted as Spark does. The reader of files repairs more than this.
import { invalidArgument } from '../../../common/arguments.ts';
import type { Options } from '../text-formats/options.ts';

export const DIALECT_OPTIONS = [
  'sep',
  'delimiter',
  'quote',
  'escape',
  'nullValue',
  'emptyValue',
  'ignoreLeadingWhiteSpace',
  'ignoreTrailingWhiteSpace',
] as const;

type DialectOptions = Pick<Options<(typeof DIALECT_OPTIONS)[number]>, 'text' | 'flag'>;

export interface Field {
  readonly text: string;
  readonly isQuoted: boolean;
}

function markOf(options: DialectOptions, name: 'quote' | 'escape', fallback: string): string {
  const mark = options.text(name) ?? fallback;
  if (mark.length <= 1) return mark || '\0';
  throw invalidArgument(`The option ${name} cannot be "${mark}". Give one character.`);
}

export class Dialect {
  readonly separator: string;
  readonly #quote: string;
  readonly #escape: string;
  readonly #trimsStart: boolean;
  readonly #trimsEnd: boolean;

  /** Spark trims by default when it writes, but not when it reads. */
  constructor(options: DialectOptions, trims: boolean) {
    this.separator = (options.text('sep') ?? options.text('delimiter') ?? ',').replaceAll(
      '\\t',
      '\t',
    );
    if (this.separator === '') throw invalidArgument('The separator is empty. Give a character.');
    this.#quote = markOf(options, 'quote', '"');
    this.#escape = markOf(options, 'escape', '\\');
    this.#trimsStart = options.flag('ignoreLeadingWhiteSpace', trims);
    this.#trimsEnd = options.flag('ignoreTrailingWhiteSpace', trims);
  }

  split(line: string): Field[] {
    const fields: Field[] = [];
    let at = 0;
    do {
      if (this.#trimsStart) at = this.#afterBlanks(line, at);
      const isQuoted = line[at] === this.#quote;
      const { text, end } = isQuoted ? this.#quotedAt(line, at) : this.#plainAt(line, at);
      fields.push({ text, isQuoted });
      at = end + this.separator.length;
    } while (at <= line.length);
    return fields;
  }

  trimmed(text: string): string {
    const started = this.#trimsStart ? text.trimStart() : text;
    return this.#trimsEnd ? started.trimEnd() : started;
  }

  needsQuotes(text: string): boolean {
    return [this.separator, this.#quote, '\n', '\r'].some((mark) => text.includes(mark));
  }

  quoted(text: string): string {
    const isMark = (char: string): boolean => char === this.#quote || char === this.#escape;
    const escaped = Array.from(text, (char) => (isMark(char) ? this.#escape + char : char));
    return this.#quote + escaped.join('') + this.#quote;
  }

  #endsField(line: string, at: number): boolean {
    return at >= line.length || line.startsWith(this.separator, at);
  }

  #afterBlanks(line: string, start: number): number {
    let at = start;
    while (line[at] <= ' ' && !this.#endsField(line, at)) at++;
    return at;
  }

  #plainAt(line: string, start: number): { text: string; end: number } {
    const next = line.indexOf(this.separator, start);
    const end = next < 0 ? line.length : next;
    const text = line.slice(start, end);
    return { text: this.#trimsEnd ? text.trimEnd() : text, end };
  }

  /** After a stray quote, the field runs to the next separator, and keeps its quotes. */
  #quotedAt(line: string, start: number): { text: string; end: number } {
    let text = '';
    for (let at = start + 1; at < line.length; at++) {
      const next = line[at + 1];
      if (line[at] === this.#escape && (next === this.#quote || next === this.#escape)) {
        text += line[++at];
      } else if (line[at] !== this.#quote) {
        text += line[at];
      } else {
        const end = this.#afterBlanks(line, at + 1);
        if (this.#endsField(line, end)) return { text, end };
        const rest = this.#plainAt(line, at);
        return { text: this.#quote + text + rest.text, end: rest.end };
      }
    }
    return { text, end: line.length };
  }
}
