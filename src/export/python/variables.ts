/** Python's keywords, and the built-ins and names that a script and its helpers rely on. */
const RESERVED = `
  and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield
  abs all any bool bytes chr dict enumerate filter float format getattr hash id input int isinstance
  len list map max min next object open ord print range round set setattr sorted str sum super tuple
  type zip args argparse auto_partition help output parser spark`
  .trim()
  .split(/\s+/);

function snakeCase(words: string): string {
  const name = words
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3_$2$4')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .slice(0, 40)
    .replace(/^_|_$/g, '');
  return /^[a-z]/.test(name) ? name : `table${name && '_'}${name}`;
}

/** Gives out names that are valid and not yet taken. */
export class Variables {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.#taken = new Set([...RESERVED, ...reserved]);
  }

  take(hint: string): string {
    const stem = snakeCase(hint);
    let name = stem;
    for (let copy = 2; this.#taken.has(name); copy++) name = `${stem}_${copy}`;
    this.#taken.add(name);
    return name;
  }
}
