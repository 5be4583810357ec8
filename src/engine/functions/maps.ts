// Making maps and reading them. The rarer functions of maps are in collections/maps.ts.
import { invalidArgument } from '../../common/arguments.ts';
import type { ColumnData, ListColumn } from '../columns/column.ts';
import { spansOf } from '../columns/lists.ts';
import { keysOf, mapValuesOf, withEntries, withItems } from '../columns/maps.ts';
import { readerOf } from '../columns/read.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { groupRows } from '../compute/group-rows.ts';
import { searchLists } from '../compute/search-lists.ts';
import { ArgumentError, castTo, unify } from '../expressions/coerce.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { mapPartsOf, mergedNulls, valueNulls } from '../expressions/nulls.ts';
import { containsMap, mapOf, mapParts } from '../types/data-type.ts';
import type { DataType, MapType } from '../types/data-type.ts';
import { formatValue } from '../types/values/format.ts';
import { listsOfColumns } from './array-items.ts';
import { define, exposeAs, family } from './define.ts';

export function keyTypeOf({ type }: Expr): DataType {
  return mapParts(type as MapType).key;
}

export function valueTypeOf({ type }: Expr): DataType {
  return mapParts(type as MapType).value;
}

/** The type of a map that a function makes. */
export function checkedMapType(key: DataType, value: DataType): MapType {
  if (!containsMap(key)) return mapOf(key, value);
  throw new ArgumentError(`a map's key cannot be ${key}. Use map_entries to make an array of it.`);
}

/** Refuses a key that is null, or that one map has twice. */
export function checkedMaps(maps: ListColumn): ListColumn {
  const keys = keysOf(maps);
  const { starts, ends } = spansOf(maps);
  const { ids, firstRows } = groupRows([keys], keys.length);
  const lastRowWith = new Int32Array(firstRows.length).fill(-1);
  for (let row = 0; row < maps.length; row++) {
    if (!isValid(maps.validity, row)) continue;
    for (let at = starts[row]; at < ends[row]; at++) {
      if (!isValid(keys.validity, at))
        throw invalidArgument('A map cannot have null as a key. Filter such rows out first.');
      if (lastRowWith[ids[at]] === row) {
        const key = formatValue(readerOf(keys)(at), keys.type, 'cast');
        throw invalidArgument(`A map would have the key ${key} twice. Give each key once.`);
      }
      lastRowWith[ids[at]] = row;
    }
  }
  return maps;
}

function keysAndValues<T>(args: readonly T[]): { keys: T[]; values: T[] } {
  return { keys: args.filter((_, i) => i % 2 === 0), values: args.filter((_, i) => i % 2 === 1) };
}

const MAP_PARAMS = ['...cols? any'] as const;

const map = define({
  name: 'map',
  aliases: ['create_map'],
  doc: 'A map of keys and values, given in turn. In the API it is `create_map`.',
  params: MAP_PARAMS,
  coerce(args) {
    if (args.length % 2 === 1)
      throw new ArgumentError('its last key has no value. Give keys and values in turn.');
    const { keys, values } = keysAndValues(args);
    const unified = unify(values);
    return unify(keys).flatMap((key, i) => [key, unified[i]]);
  },
  returns: (args) => checkedMapType(args[0]?.type ?? 'void', args[1]?.type ?? 'void'),
  nullable: false,
  parts(args) {
    const { keys, values } = keysAndValues(args);
    return mapPartsOf(mergedNulls(keys), mergedNulls(values));
  },
  evaluate: byColumn((inputs, _, { length }) => {
    const { keys, values } = keysAndValues(inputs);
    const lists = listsOfColumns(keys, length);
    return checkedMaps(withEntries(lists, lists.elements, listsOfColumns(values, length).elements));
  }),
});

export const create_map = exposeAs('map', MAP_PARAMS);

/** Casts a map and a key to be looked for in it to one type of key. */
export function withKey([maps, key]: Expr[]): Expr[] {
  const [, wider] = unify([literal(null, keyTypeOf(maps)), key]);
  return [castTo(maps, mapOf(wider.type, valueTypeOf(maps))), wider];
}

/** Each row's value for its key, or null. */
export function lookUpKeys([column, keys]: readonly ColumnData[]): ColumnData {
  const maps = column as ListColumn;
  const { starts } = spansOf(maps);
  const validity = intersectValidity([maps, keys]);
  const found = searchLists(withItems(maps, keysOf(maps)), keys).value;
  const positions = found.map((at, row) =>
    at >= 0 && isValid(validity, row) ? starts[row] + at : -1,
  );
  return takeOrNull(mapValuesOf(maps), positions);
}

const mapItem: Definition = {
  name: 'map item',
  params: ['map map', 'key any'],
  coerce: ([maps, key]) => [maps, castTo(key, keyTypeOf(maps))],
  returns: ([maps]) => valueTypeOf(maps),
  nullable: true,
  parts: ([maps]) => valueNulls(maps).parts,
  format: ([maps, key]) => `${maps}[${key}]`,
  evaluate: byColumn(lookUpKeys),
};

export const MAP_FUNCTIONS = family(map, mapItem);
