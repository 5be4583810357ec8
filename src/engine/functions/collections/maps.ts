// Taking maps apart, and making them from other things.
import { invalidArgument } from '../../../common/arguments.ts';
import { numberColumn } from '../../columns/column.ts';
import type { ListColumn } from '../../columns/column.ts';
import { keysOf, mapValuesOf, withItems } from '../../columns/maps.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { JavaRegex } from '../../compute/java-regex/index.ts';
import { searchLists } from '../../compute/search-lists.ts';
import { ArgumentError, unify } from '../../expressions/coerce.ts';
import type { Definition, Evaluator } from '../../expressions/definitions.ts';
import { byColumn, byRow, byRowWith } from '../../expressions/evaluators.ts';
import {
  itemNulls,
  keyNulls,
  mapPartsOf,
  mergedParts,
  partOf,
  valueNulls,
} from '../../expressions/nulls.ts';
import {
  arrayOf,
  elementType,
  entryType,
  isArray,
  isMap,
  isStruct,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type { DataType, MapType } from '../../types/data-type.ts';
import type { MapEntry } from '../../types/kinds/map.ts';
import { compareValues } from '../../types/values/compare.ts';
import type { Value } from '../../types/values/value.ts';
import { itemType } from '../array-items.ts';
import { define, family, memoized } from '../define.ts';
import { checkedMaps, checkedMapType, keyTypeOf, valueTypeOf, withKey } from '../maps.ts';

function checkingKeys(evaluate: Evaluator): Evaluator {
  return (call, frame) => checkedMaps(evaluate(call, frame) as ListColumn);
}

export const map_keys = define({
  name: 'map_keys',
  doc: "The array of a map's keys.",
  params: ['col map'],
  returns: ([maps]) => arrayOf(keyTypeOf(maps)),
  parts: ([maps]) => [{ ...keyNulls(maps), nullable: true }],
  evaluate: byColumn<ListColumn>(([maps]) => withItems(maps, keysOf(maps))),
});

export const map_values = define({
  name: 'map_values',
  doc: "The array of a map's values.",
  params: ['col map'],
  returns: ([maps]) => arrayOf(valueTypeOf(maps)),
  parts: ([maps]) => [{ ...valueNulls(maps), nullable: true }],
  evaluate: byColumn<ListColumn>(([maps]) => withItems(maps, mapValuesOf(maps))),
});

export const map_entries = define({
  name: 'map_entries',
  doc: 'A map as an array of structs, each of a key and its value.',
  params: ['col map'],
  returns: ([maps]) => arrayOf(entryType(maps.type as MapType)),
  parts: ([maps]) => mapPartsOf(keyNulls(maps), valueNulls(maps)),
  evaluate: byColumn<ListColumn>(([maps]) => withItems(maps, maps.elements)),
});

export const map_contains_key = define({
  name: 'map_contains_key',
  doc: 'Whether the map has the key.',
  params: ['col map', 'value =any plain'],
  coerce: withKey,
  returns: 'boolean',
  nullable: true,
  evaluate: byColumn(([column, keys]) => {
    const maps = column as ListColumn;
    const { value } = searchLists(withItems(maps, keysOf(maps)), keys);
    const isThere = Uint8Array.from(value, (position) => Number(position >= 0));
    return numberColumn('boolean', isThere, intersectValidity([maps, keys]));
  }),
});

function paired(keys: Value[], values: Value[]): MapEntry[] {
  if (keys.length === values.length) return keys.map((key, i) => [key, values[i]]);
  throw invalidArgument(
    `map_from_arrays got ${keys.length} keys and ${values.length} values. Give as many of each.`,
  );
}

export const map_from_arrays = define({
  name: 'map_from_arrays',
  doc: 'A map from an array of keys and an array of values.',
  params: ['col1 array', 'col2 array'],
  returns: ([keys, values]) => checkedMapType(itemType([keys]), itemType([values])),
  parts: ([keys, values]) => mapPartsOf(itemNulls(keys), itemNulls(values)),
  evaluate: checkingKeys(byRow(paired)),
});

export const map_from_entries = define({
  name: 'map_from_entries',
  doc: 'A map from an array of structs, each of a key and its value; null if one of them is.',
  params: ['col array'],
  returns(args) {
    const entry = itemType(args);
    const members = isStruct(entry) ? structFields(entry) : [];
    if (members.length === 2) return checkedMapType(members[0].type, members[1].type);
    throw new ArgumentError(`its items are ${entry}. Give structs of a key and a value.`);
  },
  nullable: ([list]) => list.nullable || itemNulls(list).nullable,
  parts: ([list]) => mapPartsOf(partOf(itemNulls(list), 0), partOf(itemNulls(list), 1)),
  evaluate: checkingKeys(byRow((entries: Value[]) => (entries.includes(null) ? null : entries))),
});

export const map_concat = define({
  name: 'map_concat',
  doc: 'The entries of all the maps, which must not share a key.',
  params: ['...cols? map'],
  coerce: unify,
  returns: ([first]) => first?.type ?? 'map<string,string>',
  parts: mergedParts,
  evaluate: checkingKeys(byRow((...maps: Value[][]) => maps.flat())),
});

function splitIntoEntries(): (text: string, between?: string, within?: string) => MapEntry[] {
  const betweenPairs = memoized((pattern: string) => new JavaRegex(pattern));
  const withinPair = memoized((pattern: string) => new JavaRegex(pattern));
  return (text, between = ',', within = ':') =>
    betweenPairs(between)
      .split(text)
      .map((pair) => {
        const [key, value = null] = withinPair(within).split(pair, 2);
        return [key, value];
      });
}

export const str_to_map = define({
  name: 'str_to_map',
  doc: 'A map from text such as `a:1,b:2`. The delimiters are regular expressions.',
  params: ['text string', 'pairDelim? string', 'keyValueDelim? string'],
  returns: 'map<string,string>',
  format: ([text, between = ',', within = ':']) => `str_to_map(${text}, ${between}, ${within})`,
  evaluate: checkingKeys(byRowWith(splitIntoEntries)),
});

function withKeysInOrder(value: Value, type: DataType): Value {
  if (!Array.isArray(value)) return value;
  if (isArray(type)) return value.map((item) => withKeysInOrder(item, elementType(type)));
  if (isStruct(type))
    return structFields(type).map((field, i) => withKeysInOrder(value[i], field.type));
  if (!isMap(type)) return value;
  return (value as MapEntry[])
    .map(([key, item]): MapEntry => [key, withKeysInOrder(item, mapParts(type).value)])
    .sort((a, b) => compareValues(a[0], b[0]));
}

/** Maps with the same entries are then the same, and so fall in one group. */
const sortedMaps: Definition = {
  name: 'sorted maps',
  params: ['value any'],
  format: ([value]) => value,
  evaluate: byRowWith(
    ({ type }) =>
      (value: Value) =>
        withKeysInOrder(value, type),
  ),
};

export const MAP_PART_FUNCTIONS = family(
  map_keys,
  map_values,
  map_entries,
  map_contains_key,
  map_from_arrays,
  map_from_entries,
  map_concat,
  str_to_map,
  sortedMaps,
);
