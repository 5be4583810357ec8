// JSON as Spark's parser takes it. `JSON.parse` is stricter, and forgets how a number was written.
import { LIMITS } from '../limits.ts';
import type { SparkReadOptions } from './options.ts';

/** A number, an array or an object, with its text as written. */
export type JsonNode = { readonly text: string } & (
  | { readonly kind: 'whole' | 'fraction' }
  | { readonly kind: 'array'; readonly items: readonly Json[] }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly items: readonly Json[] }
);

export type Json = JsonNode | string | boolean | null;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\d.eE])/y;
const PADDED_NUMBER = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\d.eE])/y;
const NOT_FINITE = /NaN|[-+]?Infinity|[-+]INF/y;
const WORD = /[\p{L}\d_$@#*+-]+/uy;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '"': '"',
  '/': '/',
  '\\': '\\',
};
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const SPACE = 32;
const BACKSLASH = 92;

/** Made once, since a file may have a broken record on each line. */
const BROKEN = new SyntaxError('Broken JSON');

class JsonParser {
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly options: SparkReadOptions,
  ) {}

  value(depth: number): Json {
    const first = this.peek();
    if (this.#isQuote(first)) return this.#string();
    if (first === '{' || first === '[') return this.#container(first === '{', depth);
    const { allowNumericLeadingZeros, allowNonNumericNumbers = true } = this.options;
    const number = this.#match(allowNumericLeadingZeros ? PADDED_NUMBER : NUMBER);
    if (number) return { kind: /[.eE]/.test(number) ? 'fraction' : 'whole', text: number };
    const special = allowNonNumericNumbers && this.#match(NOT_FINITE);
    if (special) return { kind: 'fraction', text: special };
    const word = WORDS.get(this.#match(WORD));
    if (word === undefined) throw BROKEN;
    return word;
  }

  /** The next character that counts, or nothing at the end. */
  peek(): string | undefined {
    const { text } = this;
    do {
      while (text.charCodeAt(this.#at) <= SPACE) this.#at++;
    } while (this.options.allowComments && this.#match(COMMENT));
    return text[this.#at];
  }

  #isQuote(character: string | undefined): boolean {
    return character === '"' || (character === "'" && this.options.allowSingleQuotes !== false);
  }

  #match(pattern: RegExp): string {
    const start = this.#at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.#at = pattern.lastIndex;
    return this.text.slice(start, this.#at);
  }

  #expect(mark: string): void {
    if (this.peek() !== mark) throw BROKEN;
    this.#at++;
  }

  #container(isObject: boolean, depth: number): JsonNode {
    if (depth > LIMITS.jsonDepth) throw BROKEN;
    const start = this.#at++;
    const keys: string[] = [];
    const items: Json[] = [];
    while (this.peek() !== (isObject ? '}' : ']')) {
      if (items.length > 0) this.#expect(',');
      if (isObject) keys.push(this.#key());
      items.push(this.value(depth + 1));
    }
    const text = this.text.slice(start, ++this.#at);
    return isObject ? { kind: 'object', text, keys, items } : { kind: 'array', text, items };
  }

  #key(): string {
    const isQuoted = this.#isQuote(this.peek());
    const key = isQuoted ? this.#string() : this.#match(WORD);
    if (!isQuoted && !(key && this.options.allowUnquotedFieldNames)) throw BROKEN;
    this.#expect(':');
    return key;
  }

  #string(): string {
    const { text } = this;
    const quote = text.charCodeAt(this.#at);
    let result = '';
    let from = this.#at + 1;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.#at = at + 1;
        return result + text.slice(from, at);
      }
      if (code < SPACE && !this.options.allowUnquotedControlChars) break;
      if (code !== BACKSLASH) continue;
      const escape = text.slice(at + 1, at + (text[at + 1] === 'u' ? 6 : 2));
      result += text.slice(from, at) + this.#unescaped(escape);
      at += escape.length;
      from = at + 1;
    }
    throw BROKEN;
  }

  #unescaped(escape: string): string {
    if (/^u[\dA-Fa-f]{4}$/.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
    if (Object.hasOwn(ESCAPES, escape)) return ESCAPES[escape];
    const isAllowed = this.#isQuote(escape) || this.options.allowBackslashEscapingAnyCharacter;
    if (escape.length === 1 && isAllowed) return escape;
    throw BROKEN;
  }
}

/** The first value in a text: none if it is blank, and `undefined` if it is broken. As in Spark, what follows is passed over. */
export function parseFirstJson(text: string, options: SparkReadOptions): Json[] | undefined {
  const parser = new JsonParser(text.startsWith('\ufeff') ? text.slice(1) : text, options);
  try {
    return parser.peek() === undefined ? [] : [parser.value(0)];
  } catch (error) {
    if (error === BROKEN) return undefined;
    throw error;
  }
}
