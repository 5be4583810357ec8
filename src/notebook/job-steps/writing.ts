import { newCell } from '../cells.ts';
import type { Cell } from '../cells.ts';

const LINE_WIDTH = 80;

/** A value as code. Users' text reaches a notebook only through this, and so stays text. */
export function literal(value: unknown, indent = ''): string {
  if (Array.isArray(value)) {
    const items = value.map((item) => literal(item));
    const isShort = items.join(', ').length <= LINE_WIDTH;
    return isShort
      ? `[${items.join(', ')}]`
      : `[\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}]`;
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const key = (name: string): string =>
    /^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`;
  const inner = `${indent}  `;
  const members = entries.map(([name, item]) => `${key(name)}: ${literal(item, inner)}`);
  if (members.length === 0) return '{}';
  return members.join(', ').length <= LINE_WIDTH
    ? `{ ${members.join(', ')} }`
    : `{\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}}`;
}

/** A sentence, and the code that it is about. An empty line of `code` is left out. */
export function step(prose: string, ...code: readonly string[]): Cell[] {
  return [newCell('markdown', prose), newCell('code', code.filter(Boolean).join('\n'))];
}
