// Finds fields in a list. A wide table's list is searched once for each of its columns, which would
// take quadratic time, so a list that is searched often gets an index.
import type { Field } from './expr.ts';

const SEARCHES_BEFORE_INDEX = 8;
const FEW_FIELDS = 32;

type Search<Key> = (fields: readonly Field[], key: Key) => readonly number[];

/** A search for the positions of the fields with a key. A list must not change once it has been searched. */
function searchBy<Key>(keyOf: (field: Field) => Key | undefined): Search<Key> {
  const searches = new WeakMap<readonly Field[], number>();
  const indexes = new WeakMap<readonly Field[], Map<Key | undefined, number[]>>();
  return (fields, key) => {
    if (fields.length > FEW_FIELDS && !indexes.has(fields)) {
      const count = (searches.get(fields) ?? 0) + 1;
      searches.set(fields, count);
      if (count > SEARCHES_BEFORE_INDEX) indexes.set(fields, indexBy(fields, keyOf));
    }
    const index = indexes.get(fields);
    if (index) return index.get(key) ?? [];
    const positions: number[] = [];
    for (let i = 0; i < fields.length; i++) if (keyOf(fields[i]) === key) positions.push(i);
    return positions;
  };
}

function indexBy<Key>(fields: readonly Field[], keyOf: (field: Field) => Key): Map<Key, number[]> {
  const index = new Map<Key, number[]>();
  for (const [position, field] of fields.entries()) {
    const key = keyOf(field);
    if (!index.has(key)) index.set(key, []);
    index.get(key)?.push(position);
  }
  return index;
}

const byId = searchBy(({ id }) => id);
const byName = searchBy(({ name }) => name.toLowerCase());
const byOriginal = searchBy(({ original }) => original?.id);

/** Where the first field with this id is, or -1. */
export function positionOfId(fields: readonly Field[], id: number): number {
  return byId(fields, id)[0] ?? -1;
}

export function fieldWithId(fields: readonly Field[], id: number): Field | undefined {
  return fields[positionOfId(fields, id)];
}

/** The fields with this name, in any case. */
export function fieldsNamed(fields: readonly Field[], name: string): Field[] {
  return byName(fields, name.toLowerCase()).map((position) => fields[position]);
}

/** The copies that an alias or a self-join made of the field with this id. */
export function copiesOfId(fields: readonly Field[], id: number): Field[] {
  return byOriginal(fields, id).map((position) => fields[position]);
}
