// Python as a tree. Users' text enters it only through `text` and `value`, which escape it.
import { isRecord } from '../../engine/types/values/from-js.ts';

/** A value that the script may give a name to. One that is used once, to call a method on, needs none. */
export interface Step {
  readonly kind: 'step';
  readonly code: Code;
  /** What to call it, if it needs a name. */
  hint: string;
  isNamed?: boolean;
  /** For a table: whether it is cached always, or only if it is read more than once. */
  caching?: 'always' | 'shared';
  /** For a list that is unpacked into several names, whose own code is then this step. */
  parts?: readonly Step[];
}

/** A string is a name, a number or a quoted text. */
export type Code =
  | string
  | Step
  | { readonly kind: 'call'; readonly of: Code; readonly args: readonly Code[] }
  | { readonly kind: 'member'; readonly of: Code; readonly name: string }
  | { readonly kind: 'index'; readonly of: Code; readonly key: Code }
  | { readonly kind: 'apply'; readonly of: Code; readonly action: Code }
  | { readonly kind: 'list' | 'dict' | 'pieces'; readonly items: readonly Code[] }
  | { readonly kind: 'pair'; readonly left: Code; readonly glue: string; readonly right: Code }
  | { readonly kind: 'binary'; readonly left: Code; readonly sign: string; readonly right: Code }
  | { readonly kind: 'unary'; readonly sign: string; readonly of: Code };

export const step = (hint: string, code: Code, rest: Partial<Step> = {}): Step => ({
  kind: 'step',
  hint,
  code,
  ...rest,
});

export const call = (of: Code, ...args: readonly Code[]): Code => ({ kind: 'call', of, args });
export const member = (of: Code, name: string): Code => ({ kind: 'member', of, name });
export const index = (of: Code, key: Code): Code => ({ kind: 'index', of, key });
export const list = (items: readonly Code[]): Code => ({ kind: 'list', items });
export const unary = (sign: string, of: Code): Code => ({ kind: 'unary', sign, of });

export const method = (of: Code, name: string, ...args: readonly Code[]): Code =>
  call(member(of, name), ...args);

/** A function of `pyspark.sql.functions`. */
export const F = (name: string, ...args: readonly Code[]): Code => method('F', name, ...args);

/** `action(table)`, which may be written as a link of the table's chain. */
export const apply = (action: Code, of: Code): Code => ({ kind: 'apply', of, action });

export function binary(left: Code, sign: string, right: Code): Code {
  return { kind: 'binary', left, sign, right };
}

export function dict(entries: readonly (readonly [Code, Code])[]): Code {
  const items = entries.map(([left, right]): Code => ({ kind: 'pair', left, glue: ': ', right }));
  return { kind: 'dict', items };
}

export function lambda(names: readonly string[], body: Code): Code {
  return { kind: 'pair', left: `lambda ${names.join(', ')}`, glue: ': ', right: body };
}

/** Keyword arguments, of those that are given. */
export function keywords(given: Readonly<Record<string, Code | undefined>>): Code[] {
  return Object.entries(given).flatMap(([left, right]) =>
    right === undefined ? [] : { kind: 'pair', left, glue: '=', right },
  );
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escaped(character: string): string {
  if (character === '"' || character === '\\') return `\\${character}`;
  const point = character.codePointAt(0) as number;
  const [mark, digits] = point > 0xffff ? ['U', 8] : ['u', 4];
  return SHORT_ESCAPES[character] ?? `\\${mark}${point.toString(16).padStart(digits, '0')}`;
}

/** On one line, with nothing in it that cannot be seen. */
export function text(content: string): string {
  if (/^[ !#-~]*$/.test(content) && content.includes('\\') && !content.endsWith('\\'))
    return `r"${content}"`;
  if (/^[ -&(-[\]-~]*$/.test(content) && content.includes('"')) return `'${content}'`;
  return `"${content.replace(/["\\\p{C}\p{Zl}\p{Zp}]/gu, escaped)}"`;
}

/** One text, written as several that may go on lines of their own. */
export function longText(pieces: readonly string[]): Code {
  const lines: string[] = [];
  for (const piece of pieces) {
    if (lines.length > 0 && lines[lines.length - 1].length + piece.length <= 80)
      lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return { kind: 'pieces', items: lines.map(text) };
}

export function float(number: number): Code {
  if (!Number.isFinite(number))
    return call('float', text(String(number).replace('Infinity', 'inf').toLowerCase()));
  const digits = Object.is(number, -0) ? '-0' : String(number);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

/** Plain data. A whole number is an int. */
export function value(given: unknown): Code {
  if (given == null) return 'None';
  if (typeof given === 'boolean') return given ? 'True' : 'False';
  if (typeof given === 'bigint' || Number.isSafeInteger(given)) return String(given);
  if (typeof given === 'number') return float(given);
  if (Array.isArray(given)) return list(given.map(value));
  if (!isRecord(given)) return text(String(given));
  return dict(Object.entries(given).map(([key, item]) => [text(key), value(item)]));
}

/** A path inside the folder that one of the script's arguments names. */
export function pathIn(folder: 'input' | 'output', name: string): string {
  const inner = name.replace(/["\\\p{C}]/gu, escaped).replace(/[{}]/g, '$&$&');
  return `f"{args.${folder}}/${inner}"`;
}

export function childrenOf(code: Exclude<Code, string>): readonly Code[] {
  if (code.kind === 'step') return [code.code];
  if ('items' in code) return code.items;
  if ('left' in code) return [code.left, code.right];
  if (code.kind === 'call') return [code.of, ...code.args];
  if (code.kind === 'apply') return [code.of, code.action];
  return code.kind === 'index' ? [code.of, code.key] : [code.of];
}
