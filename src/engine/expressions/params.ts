import type { DataType } from '../types/data-type.ts';

export interface Param {
  readonly name: string;
  readonly type: DataType | 'numeric' | 'array' | 'map' | 'lambda' | 'any';
  readonly optional: boolean;
  readonly repeats: boolean;
  /** Whether the API takes a string as a value rather than as a column's name. */
  readonly takesValue: boolean;
  readonly fallback: number | undefined;
  /** Whether PySpark's function takes a plain value here, rather than a column. */
  readonly isPlain: boolean;
}

const parsed = new Map<string, Param>();

/** Reads one entry of `Definition.params`. */
export function parseParam(text: string): Param {
  let param = parsed.get(text);
  if (!param) {
    const declared = text.replace(/ plain$/, '');
    const [, dots, name, mark, sign, type, fallback] =
      /^(\.{3})?(\w+)(\?)? (=)?([^=]+)(?:=(.+))?$/.exec(declared) ?? [];
    param = {
      name,
      type: type as Param['type'],
      optional: Boolean(mark),
      repeats: Boolean(dots),
      takesValue: Boolean(sign),
      fallback: fallback === undefined ? undefined : Number(fallback),
      isPlain: declared !== text,
    };
    parsed.set(text, param);
  }
  return param;
}

/** The parameter that the argument at `index` fills. */
export function paramAt(params: readonly string[], index: number): Param | undefined {
  const last = params.length > 0 ? parseParam(params[params.length - 1]) : undefined;
  if (index < params.length) return parseParam(params[index]);
  return last?.repeats ? last : undefined;
}

export function signatureOf(name: string, params: readonly string[]): string {
  const shown = params
    .map(parseParam)
    .map((param) => `${param.repeats ? '...' : ''}${param.name}${param.optional ? '?' : ''}`);
  return `${name}(${shown.join(', ')})`;
}
