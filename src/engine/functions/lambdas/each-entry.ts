// Functions that give each key and value of a map to a lambda.
import { atMost } from '../../../common/surplus-arguments.ts';
import type { ColumnData, CompactList, ListColumn, StructColumn } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { spansOf } from '../../columns/lists.ts';
import { keysOf, mapValuesOf, withEntries } from '../../columns/maps.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { take } from '../../columns/take.ts';
import { intersectValidity, isValid } from '../../columns/validity.ts';
import { groupRows } from '../../compute/group-rows.ts';
import { ArgumentError, castTo, widerType } from '../../expressions/coerce.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import type { Definition, LambdaInputs } from '../../expressions/definitions.ts';
import type { Expr } from '../../expressions/expr.ts';
import {
  keyNulls,
  mapPartsOf,
  NEVER_NULL,
  partsOfFirst,
  valueNulls,
} from '../../expressions/nulls.ts';
import { callOf } from '../../expressions/syntax.ts';
import { arrayOf, isMap, mapOf, structOf } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { family } from '../define.ts';
import { checkedMaps, checkedMapType, keyTypeOf, valueTypeOf } from '../maps.ts';
import { byItem, inRuns } from './apply.ts';
import type { Applied } from './apply.ts';
import { lambdaSyntax } from './declare.ts';
import { checkCondition, keptItems, listsOf } from './each-item.ts';

function entryOf(map: Expr): LambdaInputs['variables'] {
  if (!isMap(map.type))
    throw new ArgumentError(`it needs a map, but got ${map.type}. Use another column.`);
  return [
    { ...keyNulls(map), type: keyTypeOf(map) },
    { ...valueNulls(map), type: valueTypeOf(map) },
  ];
}

function entryColumns({ lists, itemsOf }: Applied): readonly ColumnData[] {
  return (itemsOf(lists[0]) as StructColumn).children;
}

function withNewValues(applied: Applied): ListColumn {
  return withEntries(listsOf(applied), entryColumns(applied)[0], applied.values);
}

const OVER_ENTRIES = {
  params: ['col map', 'f lambda'],
  lambdaInputs: ([map]: readonly Expr[]) => ({ variables: entryOf(map), required: 2 }),
  nullable: ([map]: Expr[]) => map.nullable,
};

const transformKeys: Definition = {
  ...OVER_ENTRIES,
  name: 'transform_keys',
  doc: 'The map with each key replaced by what the lambda gives for it and its value.',
  returns: ([map, lambda]) => checkedMapType(lambda.type, valueTypeOf(map)),
  parts: ([map, lambda]) => mapPartsOf(lambda, valueNulls(map)),
  evaluate: byItem((applied) =>
    checkedMaps(withEntries(listsOf(applied), applied.values, entryColumns(applied)[1])),
  ),
};

const transformValues: Definition = {
  ...OVER_ENTRIES,
  name: 'transform_values',
  doc: 'The map with each value replaced by what the lambda gives for its key and it.',
  returns: ([map, lambda]) => mapOf(keyTypeOf(map), lambda.type),
  parts: ([map, lambda]) => mapPartsOf(keyNulls(map), lambda),
  evaluate: byItem(withNewValues),
};

const mapFilter: Definition = {
  ...OVER_ENTRIES,
  name: 'map_filter',
  doc: 'The entries for whose key and value the lambda is true.',
  coerce: checkCondition,
  parts: partsOfFirst,
  evaluate: byItem((applied) => ({ ...keptItems(applied), type: applied.lists[0].type })),
};

/** For each row, a struct for each key of either map: the key, and the value in each. */
function alignedEntries(sides: readonly ListColumn[]): CompactList {
  const { length } = sides[0];
  const validity = intersectValidity(sides);
  const keys = concat(sides.map(keysOf));
  const { ids, count } = groupRows([keys], keys.length);
  const spans = sides.map(spansOf);
  const slotOfKey = new Int32Array(count).fill(-1);
  const offsets = new Int32Array(length + 1);
  const keyPlaces: number[] = [];
  const valuePlaces: number[][] = [[], []];
  for (let row = 0; row < length; row++) {
    for (let side = 0; side < sides.length && isValid(validity, row); side++) {
      const shift = side * sides[0].elements.length;
      for (let at = spans[side].starts[row]; at < spans[side].ends[row]; at++) {
        const id = ids[shift + at];
        if (slotOfKey[id] < offsets[row]) {
          slotOfKey[id] = keyPlaces.push(shift + at) - 1;
          for (const places of valuePlaces) places.push(-1);
        }
        valuePlaces[side][slotOfKey[id]] = at;
      }
    }
    offsets[row + 1] = keyPlaces.length;
  }
  const children = [
    take(keys, Int32Array.from(keyPlaces)),
    ...sides.map((maps, side) => takeOrNull(mapValuesOf(maps), Int32Array.from(valuePlaces[side]))),
  ];
  const type = structOf(children.map((child, i) => ({ name: `_${i}`, type: child.type })));
  const elements = {
    layout: 'struct',
    type,
    length: keyPlaces.length,
    validity: null,
    children,
  } as const;
  return { layout: 'list', type: arrayOf(type), length, validity, offsets, elements };
}

function sharedKeyType(maps: readonly Expr[]): DataType {
  const [left, right] = maps.map((map) => entryOf(map)[0].type);
  const shared = widerType(left, right);
  if (shared) return shared;
  throw new ArgumentError(`it mixes keys of ${left} with ${right}. Cast one of the maps.`);
}

const mapZipWith: Definition = {
  name: 'map_zip_with',
  doc: 'A map of the keys of both maps. Each value is what the lambda gives for the key and its two values, of which one may be null.',
  params: ['col1 map', 'col2 map', 'f lambda'],
  lambdaInputs: (maps) => ({
    variables: [
      { type: sharedKeyType(maps), nullable: false },
      ...maps.map((map) => ({ ...entryOf(map)[1], nullable: true })),
    ],
    required: 3,
  }),
  coerce([left, right, lambda]) {
    const key = sharedKeyType([left, right]);
    return [...[left, right].map((map) => castTo(map, mapOf(key, valueTypeOf(map)))), lambda];
  },
  returns: ([left, , lambda]) => mapOf(keyTypeOf(left), lambda.type),
  nullable: ([left, right]) => left.nullable || right.nullable,
  parts: ([, , lambda]) => mapPartsOf(NEVER_NULL, lambda),
  evaluate(call, frame) {
    const sides = frame.evaluateAll(call.args.slice(0, 2)) as ListColumn[];
    return inRuns(call, frame, [alignedEntries(sides)], withNewValues);
  },
};

type EntryArguments = [col: ColumnOrName, f: (key: Column, value: Column) => Column];

function callOverEntries(name: string, args: EntryArguments): Column {
  const [col, f] = atMost(2, name, args);
  return new Column(callOf(name, columnSyntax(col), lambdaSyntax(name, f, 2)));
}

export function transform_keys(...args: EntryArguments): Column {
  return callOverEntries('transform_keys', args);
}

export function transform_values(...args: EntryArguments): Column {
  return callOverEntries('transform_values', args);
}

export function map_filter(...args: EntryArguments): Column {
  return callOverEntries('map_filter', args);
}

export function map_zip_with(
  ...args: [
    col1: ColumnOrName,
    col2: ColumnOrName,
    f: (key: Column, left: Column, right: Column) => Column,
  ]
): Column {
  const [left, right, f] = atMost(3, 'map_zip_with', args);
  const lambda = lambdaSyntax('map_zip_with', f, 3);
  return new Column(callOf('map_zip_with', columnSyntax(left), columnSyntax(right), lambda));
}

export const EACH_ENTRY_FUNCTIONS = family(transformKeys, transformValues, mapFilter, mapZipWith);
