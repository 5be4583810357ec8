// JSON.parse would lose the order of keys and the digits of numbers, and takes none of the
// liberties that Spark allows. This reader also builds nothing for what is skipped.
import { formatDouble } from '../../types/values/doubles.ts';

/** What is taken beyond the standard, under the names of Spark's options. */
export interface Liberties {
  readonly allowBackslashEscapingAnyCharacter?: boolean;
  readonly allowComments?: boolean;
  readonly allowNonNumericNumbers?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowSingleQuotes?: boolean;
  readonly allowUnquotedControlChars?: boolean;
  readonly allowUnquotedFieldNames?: boolean;
}

export type JsonKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

class MalformedJson extends Error {}

const DEEPEST = 1000;
const SPACE = 32;
const BACKSLASH = 92;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\d.eE])/y;
const PADDED_NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\d.eE])/y;
const NON_NUMERIC = /NaN|[+-]INF|[+-]?Infinity/y;
const WORD = /(?:true|false|null)(?!\w)/y;
const BARE_NAME = /[\p{L}\d_$@#*+-]+/uy;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const FOUR_HEX_DIGITS = /[\da-f]{4}/iy;

const ESCAPED: Readonly<Record<string, string | undefined>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

export function isWholeNumber(written: string): boolean {
  return /^-?\d+$/.test(written);
}

export function doubleOf(written: string): number {
  return Number(written.replace('INF', 'Infinity'));
}

/** JSON has no number for NaN or an infinity, so they are written as text. */
export function doubleAsJson(value: number, text = formatDouble(value)): string {
  return Number.isFinite(value) ? text : `"${text}"`;
}

export function textAsJson(text: string): string {
  const upper = (escape: string, digits?: string): string =>
    digits ? `\\u${digits.toUpperCase()}` : escape;
  const json = JSON.stringify(text);
  return json.includes('\\u') ? json.replace(/\\(?:u(.{4})|\\)/g, upper) : json;
}

/** Takes one value after another from a text. Whatever follows the outermost value is not looked at. */
export class JsonReader {
  readonly #text: string;
  readonly #liberties: Liberties;
  #at = 0;
  #depth = 0;

  constructor(text: string, liberties: Liberties) {
    this.#text = text;
    this.#liberties = liberties;
  }

  /** What `read` makes of a text, or nothing if it is not JSON. */
  static attempt<T>(
    text: string,
    liberties: Liberties,
    read: (reader: JsonReader) => T,
  ): T | undefined {
    try {
      return read(new JsonReader(text, liberties));
    } catch (error) {
      if (error instanceof MalformedJson) return undefined;
      throw error;
    }
  }

  isAtEnd(): boolean {
    return this.#peek() === undefined;
  }

  /** The kind of the value that comes next. */
  kind(): JsonKind {
    switch (this.#peek()) {
      case '{':
        return 'object';
      case '[':
        return 'array';
      case '"':
      case "'":
        return 'string';
      case 't':
      case 'f':
        return 'boolean';
      case 'n':
        return 'null';
      default:
        return 'number';
    }
  }

  /** `visit` must take the value of each member. */
  eachMember(visit: (name: string) => void): void {
    for (let more = this.#open('}'); more; more = this.#goOn('}')) visit(this.#name());
  }

  /** `visit` must take each item. */
  eachItem(visit: (position: number) => void): void {
    let position = 0;
    for (let more = this.#open(']'); more; more = this.#goOn(']')) visit(position++);
  }

  string(): string {
    const text = this.#text;
    const quote = text.charCodeAt(this.#at);
    if (text[this.#at] === "'" && !this.#liberties.allowSingleQuotes) this.#fail();
    let start = ++this.#at;
    let before = '';
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.#at = at + 1;
        return before + text.slice(start, at);
      }
      if (code === BACKSLASH) {
        before += text.slice(start, at) + this.#escapeAt(at + 1);
        start = this.#at;
        at = start - 1;
      } else if (code < SPACE && !this.#liberties.allowUnquotedControlChars) break;
    }
    return this.#fail();
  }

  /** A number as it is written. */
  number(): string {
    const { allowNumericLeadingZeros, allowNonNumericNumbers } = this.#liberties;
    const written = this.#match(allowNumericLeadingZeros ? PADDED_NUMBER : NUMBER);
    return (
      written ?? (allowNonNumericNumbers ? this.#match(NON_NUMERIC) : undefined) ?? this.#fail()
    );
  }

  /** `true`, `false` or `null`. */
  word(): string {
    return this.#match(WORD) ?? this.#fail();
  }

  skip(): void {
    const kind = this.kind();
    if (kind === 'string') this.string();
    else if (kind === 'number') this.number();
    else if (kind === 'object') this.eachMember(() => this.skip());
    else if (kind === 'array') this.eachItem(() => this.skip());
    else this.word();
  }

  /** The next value written anew, without blanks, and with numbers as Java prints them. */
  copy(): string {
    const kind = this.kind();
    if (kind === 'string') return textAsJson(this.string());
    if (kind === 'boolean' || kind === 'null') return this.word();
    if (kind === 'number') {
      const written = this.number();
      return isWholeNumber(written) ? String(BigInt(written)) : doubleAsJson(doubleOf(written));
    }
    const parts: string[] = [];
    if (kind === 'array') this.eachItem(() => parts.push(this.copy()));
    else this.eachMember((name) => parts.push(`${textAsJson(name)}:${this.copy()}`));
    return kind === 'array' ? `[${parts.join(',')}]` : `{${parts.join(',')}}`;
  }

  /** A string without its quotes, or else a copy. */
  asText(): string {
    return this.kind() === 'string' ? this.string() : this.copy();
  }

  /** Passes over blanks and comments. */
  #peek(): string | undefined {
    for (;;) {
      const next = this.#text[this.#at];
      if (next === ' ' || next === '\n' || next === '\r' || next === '\t') this.#at++;
      else if (next !== '/' || !this.#liberties.allowComments || !this.#match(COMMENT)) return next;
    }
  }

  #open(closing: string): boolean {
    if (++this.#depth > DEEPEST) this.#fail();
    this.#at++;
    return !this.#closes(closing);
  }

  #closes(closing: string): boolean {
    if (this.#peek() !== closing) return false;
    this.#at++;
    this.#depth--;
    return true;
  }

  #goOn(closing: string): boolean {
    if (this.#closes(closing)) return false;
    this.#expect(',');
    return true;
  }

  #expect(mark: string): void {
    if (this.#peek() !== mark) this.#fail();
    this.#at++;
  }

  #name(): string {
    const isQuoted = this.kind() === 'string';
    if (!isQuoted && !this.#liberties.allowUnquotedFieldNames) this.#fail();
    const name = isQuoted ? this.string() : (this.#match(BARE_NAME) ?? this.#fail());
    this.#expect(':');
    return name;
  }

  #escapeAt(at: number): string {
    const letter = this.#text[at];
    this.#at = at + 1;
    if (letter === 'u')
      return String.fromCharCode(parseInt(this.#match(FOUR_HEX_DIGITS) ?? this.#fail(), 16));
    const { allowBackslashEscapingAnyCharacter, allowSingleQuotes } = this.#liberties;
    const standsForItself =
      allowBackslashEscapingAnyCharacter || (letter === "'" && allowSingleQuotes);
    return ESCAPED[letter] ?? (standsForItself ? letter : this.#fail());
  }

  #match(pattern: RegExp): string | undefined {
    const start = this.#at;
    pattern.lastIndex = start;
    if (!pattern.test(this.#text)) return undefined;
    this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  #fail(): never {
    throw new MalformedJson();
  }
}
