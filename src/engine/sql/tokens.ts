import { PercikError } from '../../common/errors.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { SessionNames } from '../expressions/session-names.ts';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'end';
  /** Without its quotes and escapes. */
  readonly text: string;
  /** For a word or symbol: its text in capitals. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
  /** For the `?` or `:` of a parameter: what it stands for. */
  readonly value?: Syntax;
}

/** What the text alone does not say. */
export interface Bindings {
  readonly names?: SessionNames;
  /** Gives the parameters their values. */
  prepare?(tokens: readonly Token[]): Token[];
}

/** Deeper than this, parsing or planning could overflow the stack. */
const MOST_NESTING = 100;

const TOKEN = new RegExp(
  [
    String.raw`(?<blank>\s+|--[^\n]*|/\*[^]*?\*/)`,
    String.raw`(?<raw>r'[^']*'|r"[^"]*")`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?![\p{L}\d_]))`,
    String.raw`(?<word>[\p{L}\d_]+)`,
    '(?<quoted>`[^`]*(?:``[^`]*)*`)',
    String.raw`(?<string>'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|"[^"\\]*(?:(?:\\[^]|"")[^"\\]*)*")`,
    String.raw`(?<symbol>\|>|<=>|->|=>|<>|<<|<=|>=|![=<>]|==|\|\||::|/(?!\*)|[-+*%=<>!&|^~?(),.;:\[\]])`,
  ].join('|'),
  'iuy',
);

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  0: '\0',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

const ESCAPE = /\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}|[^])|(['"])\2/g;

function unescaped(escape: string): string {
  if (escape.length === 1) return ESCAPES[escape] ?? escape;
  const isOctal = escape.length === 3;
  return String.fromCodePoint(isOctal ? parseInt(escape, 8) : parseInt(escape.slice(1), 16));
}

function unquote(source: string): string {
  const [quote] = source;
  return source.slice(1, -1).replace(ESCAPE, (found, escape, doubled) => {
    if (doubled) return doubled === quote ? quote : found;
    return unescaped(escape);
  });
}

/** A cursor over the tokens of some SQL. */
export class Tokens {
  readonly #tokens: Token[] = [];
  #next = 0;
  #depth = 0;

  constructor(
    readonly source: string,
    readonly bindings: Bindings = {},
  ) {
    for (let start = 0; start < source.length; start = TOKEN.lastIndex) {
      TOKEN.lastIndex = start;
      const { 0: found, groups = {} } =
        TOKEN.exec(source) ?? this.#failAt(start, start + 1, strayAt(source[start]));
      if (groups.blank) continue;
      const kind =
        (['number', 'word', 'quoted', 'symbol'] as const).find((name) => groups[name]) ?? 'string';
      const text =
        groups.raw?.slice(2, -1) ??
        (kind === 'string'
          ? unquote(found)
          : kind === 'quoted'
            ? found.slice(1, -1).replaceAll('``', '`')
            : found);
      this.#tokens.push({
        kind,
        text,
        key: kind === 'word' || kind === 'symbol' ? found.toUpperCase() : '',
        start,
        end: start + found.length,
      });
    }
    const end = source.trimEnd().length;
    this.#tokens.push({ kind: 'end', text: '', key: '', start: end, end });
    this.#tokens = bindings.prepare?.(this.#tokens) ?? this.#tokens;
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)];
  }

  take(): Token {
    const token = this.peek();
    this.#next++;
    return token;
  }

  /** Whether these words or symbols come next, in this order. */
  sees(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  accept(...keys: string[]): boolean {
    if (!this.sees(...keys)) return false;
    this.#next += keys.length;
    return true;
  }

  acceptAny<const Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  /** Like `accept`, for tokens with no space between them. `>>` is two, as it may also close two types. */
  acceptJoined(...keys: string[]): boolean {
    const isJoined = keys.every((_, i) => i === 0 || this.peek(i).start === this.peek(i - 1).end);
    return isJoined && this.accept(...keys);
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) this.expected(/\w/.test(key) ? key : `"${key}"`);
  }

  /** One or more, parted by commas. */
  list<T>(parse: () => T): T[] {
    const items = [parse()];
    while (this.accept(',')) items.push(parse());
    return items;
  }

  bracketed<T>(parse: () => T): T {
    this.expect('(');
    const result = parse();
    this.expect(')');
    return result;
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > MOST_NESTING)
      this.refuse(`is nested more than ${MOST_NESTING} deep`, 'Split it into views.');
    const result = parse();
    this.#depth--;
    return result;
  }

  /** For a statement that is well formed, but too large. */
  refuse(fault: string, cure: string): never {
    const line = this.source.slice(0, this.peek().start).split('\n').length;
    throw new PercikError('LIMIT_EXCEEDED', `At line ${line}, this SQL ${fault}. ${cure}`);
  }

  expected(what: string): never {
    const { kind, start, end } = this.peek();
    return this.fail(
      `expected ${what}, but ${kind === 'end' ? 'the text ends' : `found ${this.source.slice(start, Math.min(end, start + 30))}`}`,
    );
  }

  fail(problem: string, { start, end }: Token = this.peek()): never {
    return this.#failAt(start, end, problem);
  }

  #failAt(start: number, end: number, problem: string): never {
    const lines = this.source.slice(0, start).split('\n');
    const before = lines[lines.length - 1];
    const [lead, rest] = [
      before.slice(-60),
      this.source.slice(start, start + 40).split(/[\r\n]/)[0],
    ];
    const pointer =
      lead.replace(/[^\t]/g, ' ') + '^'.repeat(Math.max(1, Math.min(end - start, rest.length)));
    throw new PercikError(
      'SYNTAX_ERROR',
      `Syntax error at line ${lines.length}, column ${before.length + 1}: ${problem}.\n${lead}${rest}\n${pointer}`,
    );
  }
}

function strayAt(char: string): string {
  if (char === '/') return 'this comment is never closed';
  return `'"\``.includes(char)
    ? 'this quote is never closed'
    : 'this character means nothing here. Put text in quotes, and an odd name in backticks';
}

/** Words that open or part clauses, and so are names only in backticks. */
const RESERVED = new Set(
  `AND ANTI AS BETWEEN CASE CROSS DISTINCT ELSE EXCEPT FROM FULL GROUP HAVING ILIKE IN INNER INTERSECT IS JOIN LATERAL
   LEFT LIKE LIMIT MINUS NATURAL NOT OFFSET ON OR ORDER OUTER REGEXP RIGHT RLIKE SELECT SEMI THEN UNION USING WHEN WHERE WINDOW WITH`.split(
    /\s+/,
  ),
);

export function isReserved(word: string): boolean {
  return RESERVED.has(word.toUpperCase());
}

export function isName({ kind, key }: Token): boolean {
  return kind === 'quoted' || (kind === 'word' && !RESERVED.has(key));
}

/** Where only a name can come, any word is one. */
export function takeName(tokens: Tokens, what = 'a name'): string {
  const { kind } = tokens.peek();
  return kind === 'word' || kind === 'quoted' ? tokens.take().text : tokens.expected(what);
}
