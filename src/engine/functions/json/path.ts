// The paths of get_json_object, such as `$.items[*].name`.
import type { JsonReader } from './reader.ts';

const EVERY_ITEM = -1;

/** The name of a member, or the position of an item. */
type Step = string | number;

const STEP = /\s*(?:\.(?!\*)\s*([^.[]+)|\['\s*([^'?]+)'\s*\]|\[\s*(\d+|\*)\s*\])/gy;

/** Nothing for a path that is malformed. */
export function parsePath(path: string): Step[] | undefined {
  const rest = /^\s*\$([^]*)/.exec(path)?.[1];
  const matches = [...(rest ?? '').matchAll(STEP)];
  if (matches.map(([written]) => written).join('') !== rest) return undefined;
  return matches.map(
    ([, bare, quoted, position]) =>
      bare ?? quoted ?? (position === '*' ? EVERY_ITEM : Number(position)),
  );
}

/**
 * How what is found is written. A `bare` text has no quotes, and a lone match of `[*]` has brackets
 * only if `bracketed`. Under `[*][*]`, arrays are `flattened`.
 */
type Style = 'bare' | 'bracketed' | 'flattened';

class Search {
  readonly #reader: JsonReader;
  readonly #steps: readonly Step[];

  constructor(reader: JsonReader, steps: readonly Step[]) {
    this.#reader = reader;
    this.#steps = steps;
  }

  /** Takes a value, and adds to `found` what the steps from `depth` on lead to. Says if they lead anywhere. */
  follow(depth: number, style: Style, found: string[]): boolean {
    const reader = this.#reader;
    const step = this.#steps.at(depth);
    const kind = reader.kind();
    if (step === undefined) {
      if (kind === 'array' && style === 'flattened')
        return this.#countItems(depth, style, found) > 0;
      found.push(style === 'bare' ? reader.asText() : reader.copy());
      return true;
    }
    if (kind === 'object' && typeof step === 'string') return this.#member(depth, style, found);
    if (kind === 'array' && step === EVERY_ITEM) return this.#everyItem(depth, style, found);
    if (kind === 'array' && typeof step === 'number') return this.#item(depth, style, found);
    reader.skip();
    return false;
  }

  #member(depth: number, style: Style, found: string[]): boolean {
    const reader = this.#reader;
    let isFound = false;
    reader.eachMember((name) => {
      if (isFound || name !== this.#steps[depth] || reader.kind() === 'null') reader.skip();
      else isFound = this.follow(depth + 1, style, found);
    });
    return isFound;
  }

  #item(depth: number, style: Style, found: string[]): boolean {
    const inner = this.#steps[depth + 1] === EVERY_ITEM ? 'bracketed' : style;
    let isFound = false;
    this.#reader.eachItem((position) => {
      if (position === this.#steps[depth]) isFound = this.follow(depth + 1, inner, found);
      else this.#reader.skip();
    });
    return isFound;
  }

  #everyItem(depth: number, style: Style, found: string[]): boolean {
    const items: string[] = [];
    const isDoubled = this.#steps[depth + 1] === EVERY_ITEM;
    const inner = isDoubled || style === 'flattened' ? 'flattened' : 'bracketed';
    const count = this.#countItems(depth + (isDoubled ? 2 : 1), inner, items);
    if (isDoubled || style === 'bracketed' || count > 1) found.push(`[${items.join(',')}]`);
    else if (count === 1) found.push(items.join(','));
    return count > 0;
  }

  #countItems(depth: number, style: Style, found: string[]): number {
    let count = 0;
    this.#reader.eachItem(() => (count += Number(this.follow(depth, style, found))));
    return count;
  }
}

export function textAtPath(reader: JsonReader, steps: readonly Step[]): string | null {
  const found: string[] = [];
  return new Search(reader, steps).follow(0, 'bare', found) ? found.join(' ') : null;
}
