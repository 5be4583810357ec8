// Spark counts characters, where JavaScript counts UTF-16 units.

export function characters(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? [...text] : text;
}

export function cut(text: string, start: number, end?: number): string {
  const piece = characters(text).slice(start, end);
  return typeof piece === 'string' ? piece : piece.join('');
}

/** `count` characters from a position, which counts from 1, or from the end if negative. */
export function substringOf(text: string, position: number, count: number): string {
  const start = position < 0 ? characters(text).length + position : Math.max(position - 1, 0);
  return cut(text, Math.max(start, 0), Math.max(start + count, 0));
}

/** The position, counted in characters from 1, of an index that JavaScript found; 0 for -1. */
export function positionAt(text: string, index: number): number {
  return index < 0 ? 0 : characters(text.slice(0, index)).length + 1;
}

/** Where a part starts. Parts may overlap, so "aaa" holds "aa" twice. The part must not be empty. */
export function indicesOf(text: string, part: string): number[] {
  const indices: number[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) indices.push(at);
  return indices;
}
