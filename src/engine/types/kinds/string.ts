import { simpleKind } from '../definition.ts';
import type { Kind } from '../definition.ts';
import { encodeText } from '../values/utf8.ts';

/** Java trims every character up to the space. */
function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] <= ' ') start++;
  while (start < end && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}

export const stringKind: Kind = {
  ...simpleKind({
    type: 'string',
    sqlName: 'string',
    family: 'bytes',
    storage: { layout: 'bytes' },
    fromJs: (value) => (typeof value === 'string' ? value : null),
    toJs: (text: string) => text,
    format: (text: string) => text,
    castTo(target, strict) {
      if (target.type === 'binary') return encodeText;
      const parse = target.parse?.(strict);
      return parse && ((text: string) => parse(trimmed(text)));
    },
  }),
  parseName: (text) =>
    /^(char|varchar|character)\s*\(\s*\d+\s*\)$/i.test(text) ? 'string' : undefined,
};
