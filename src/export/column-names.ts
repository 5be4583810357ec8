import type { Field } from '../engine/expressions/expr.ts';

/** Spark's methods and stages disagree on whether a dot in a name means a member, so none is given one. */
export function plainName(name: string): string {
  return name.replace(/[.`]/g, '_');
}

/** A name that is not among `taken`, which are in lower case as Spark compares them, and is added. */
export function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
  taken.add(name.toLowerCase());
  return name;
}

/** A name of its own for each column. A hidden one gives way to those that are shown. */
export function distinctNames(
  fields: readonly Field[],
  spell: (name: string) => string = String,
): string[] {
  const [taken, names] = [new Set<string>(), new Array<string>(fields.length)];
  const order = [...fields.keys()].sort(
    (a, b) => Number(!!fields[a].hidden) - Number(!!fields[b].hidden),
  );
  for (const i of order) names[i] = freeName(spell(fields[i].name), taken);
  return names;
}

/** What a script calls each of these columns. */
export function spellingOf(known: readonly string[]): (name: string) => string {
  const taken = new Set(known.map((name) => name.toLowerCase()));
  const spellings = new Map<string, string>();
  const spell = (name: string): string => {
    if (!spellings.has(name))
      spellings.set(name, plainName(name) === name ? name : freeName(plainName(name), taken));
    return spellings.get(name) as string;
  };
  // A stage's parameter finds its column in any case here, but not always there.
  return (name) =>
    spell(
      known.includes(name)
        ? name
        : (known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name),
    );
}
