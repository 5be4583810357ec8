type Range = readonly [first: number, last: number];

/** A set that fits between square brackets. */
export interface Listed {
  readonly ranges: readonly Range[];
  /** Each as JavaScript writes it, such as `\p{Lu}`. */
  readonly properties: readonly string[];
}

/** A set of code points: a list, or else the source of a RegExp that takes one of them. */
export type CharSet = Listed | string;

const LAST_CODE_POINT = 0x10ffff;

export function range(first: number, last = first): Listed {
  return { ranges: [[first, last]], properties: [] };
}

/** From characters and ranges, as in `a-z_`. */
export function chars(text: string): Listed {
  const ranges = Array.from(text.matchAll(/(.)(?:-(.))?/gs), ([, first, last = first]): Range => [
    first.charCodeAt(0),
    last.charCodeAt(0),
  ]);
  return { ranges, properties: [] };
}

export function properties(...names: string[]): Listed {
  return { ranges: [], properties: names.map((name) => `\\p{${name}}`) };
}

export const ANY = range(0, LAST_CODE_POINT);

function escaped(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

function members({ ranges, properties }: Listed): string {
  const spans = ranges.map(([first, last]) => `${escaped(first)}-${escaped(last)}`);
  return [...spans, ...properties].join('');
}

export function sourceOf(set: CharSet): string {
  if (typeof set === 'string') return set;
  const [only, ...others] = set.ranges;
  const isOneChar = only && only[0] === only[1] && others.length + set.properties.length === 0;
  return isOneChar ? escaped(only[0]) : `[${members(set)}]`;
}

export function union(...sets: CharSet[]): CharSet {
  // Plain alternatives could overlap, and a repeat would then try each of them for each character.
  if (!sets.every((set) => typeof set !== 'string'))
    return sets.length === 1 ? sets[0] : `(?:(?=${sets.map(sourceOf).join('|')})[^])`;
  return {
    ranges: sets.flatMap((set) => set.ranges),
    properties: sets.flatMap((set) => set.properties),
  };
}

export function intersection(left: CharSet, right: CharSet): CharSet {
  return `(?:(?=${sourceOf(left)})${sourceOf(right)})`;
}

export function complement(set: CharSet): CharSet {
  if (typeof set === 'string') return `(?:(?!${set})[^])`;
  if (set.properties.length > 0) return `[^${members(set)}]`;
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of [...set.ranges].sort((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  if (next <= LAST_CODE_POINT) gaps.push([next, LAST_CODE_POINT]);
  return { ranges: gaps, properties: [] };
}

/** Whether it may hold a character that takes two UTF-16 units. */
export function isWide(set: CharSet): boolean {
  if (typeof set === 'string') return true;
  return set.properties.length > 0 || set.ranges.some(([, last]) => last > 0xffff);
}

export function testerOf(set: CharSet): (code: number) => boolean {
  if (typeof set !== 'string' && set.properties.length === 0)
    return (code) => set.ranges.some(([first, last]) => code >= first && code <= last);
  const regex = new RegExp(sourceOf(set), 'u');
  return (code) => regex.test(String.fromCodePoint(code));
}
