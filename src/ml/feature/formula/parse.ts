// R's model formulas, such as `price ~ size + city + size:city`.
import { invalidParameter } from '../../params.ts';

/** The names of the columns whose product it is. */
export type Term = readonly string[];

export interface Formula {
  /** Empty if there is none. */
  readonly label: string;
  readonly terms: readonly Term[];
  readonly hasIntercept: boolean;
}

/** What is written between two signs. A boolean asks for an intercept, or for none. */
interface Item {
  readonly term: Term | boolean;
  readonly isRemoved?: boolean;
}

const NAME = /(?:[a-z]|\.[a-z_])[\w.]*/gi;
const TOKEN = /(?:[a-z]|\.[a-z_])[\w.]*|\d+|\S/giu;

/** The order of its columns does not tell one product from another. */
function keyOf(term: Term): string {
  return JSON.stringify(term.toSorted());
}

/** Each term that is added and not later removed, once. */
function termsOf(items: readonly Item[]): Term[] {
  const terms = new Map<string, Term>();
  for (const { term, isRemoved } of items) {
    if (typeof term === 'boolean') continue;
    if (isRemoved) terms.delete(keyOf(term));
    else if (!terms.has(keyOf(term))) terms.set(keyOf(term), term);
  }
  return [...terms.values()];
}

function interacted(left: readonly Item[], right: readonly Item[]): Item[] {
  const others = termsOf(right);
  return termsOf(left).flatMap((term) =>
    others.map((other) => ({ term: [...new Set([...term, ...other])] })),
  );
}

function crossed(left: readonly Item[], right: readonly Item[]): Item[] {
  return [...left, ...right, ...interacted(left, right)];
}

class Parser {
  readonly #text: string;
  readonly #columns: readonly string[];
  readonly #tokens: string[];
  #label = '';

  constructor(text: string, columns: readonly string[]) {
    this.#text = text;
    this.#columns = columns;
    this.#tokens = text.match(TOKEN) ?? [];
  }

  formula(): Formula {
    if (this.#tokens[0] !== '~') this.#label = this.#name();
    this.#expect('~');
    const items = this.#sum();
    if (this.#tokens.length > 0) this.#fail('a sign');
    const intercept = items.findLast(({ term }) => typeof term === 'boolean');
    const hasIntercept = !intercept || intercept.term !== Boolean(intercept.isRemoved);
    return { label: this.#label, terms: termsOf(items), hasIntercept };
  }

  #sum(): Item[] {
    const items = this.#cross();
    for (;;) {
      const isRemoved = this.#take('-');
      if (!isRemoved && !this.#take('+')) return items;
      for (const item of this.#cross())
        items.push({ ...item, isRemoved: isRemoved !== Boolean(item.isRemoved) });
    }
  }

  #cross(): Item[] {
    let items = this.#interaction();
    while (this.#take('*')) items = crossed(items, this.#interaction());
    return items;
  }

  #interaction(): Item[] {
    let items = this.#power();
    while (this.#take(':')) items = interacted(items, this.#power());
    return items;
  }

  #power(): Item[] {
    const base = this.#primary();
    if (!this.#take('^')) return base;
    if (!/^[1-9]\d*$/.test(this.#tokens[0] ?? '')) this.#fail('a power of 1 or more');
    // No product has more factors than there are terms.
    const degree = Math.min(Number(this.#tokens.shift()), base.length);
    let items = base;
    for (let done = 1; done < degree; done++) items = crossed(items, base);
    return items;
  }

  #primary(): Item[] {
    if (this.#take('0')) return [{ term: false }];
    if (this.#take('1')) return [{ term: true }];
    if (this.#take('.'))
      return this.#columns.filter((name) => name !== this.#label).map((name) => ({ term: [name] }));
    if (!this.#take('(')) return [{ term: [this.#name()] }];
    const items = this.#sum();
    this.#expect(')');
    return items;
  }

  #name(): string {
    if (!this.#tokens[0]?.match(NAME)) this.#fail("a column's name");
    return this.#tokens.shift() as string;
  }

  #take(token: string): boolean {
    return this.#tokens[0] === token && this.#tokens.shift() !== undefined;
  }

  #expect(token: string): void {
    if (!this.#take(token)) this.#fail(`"${token}"`);
  }

  #fail(wanted: string): never {
    const found = this.#tokens.length > 0 ? `has "${this.#tokens[0]}"` : 'ends';
    throw invalidParameter(
      `The formula "${this.#text}" ${found} where it needs ${wanted}. Write it as "y ~ a + b + a:b".`,
    );
  }
}

/** The same formula, for columns that go by other names. */
export function renameInFormula(text: string, rename: (name: string) => string): string {
  return text.replace(NAME, (name) => rename(name));
}

/** `columns` are those that a dot stands for, but for the label. */
export function parseFormula(text: string, columns: readonly string[]): Formula {
  return new Parser(text, columns).formula();
}
