import { suggest } from '../../common/suggest.ts';
import { numberColumn } from '../columns/column.ts';
import type { StructColumn, VectorColumn } from '../columns/column.ts';
import { allNull, intersectValidity } from '../columns/validity.ts';
import { vectorComponent } from '../columns/vector-rows.ts';
import { ArgumentError } from '../expressions/coerce.ts';
import { register } from '../expressions/definitions.ts';
import { byColumn, byRow } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { sameName } from '../expressions/scope.ts';
import { elementType, isArray, isStruct, structFields } from '../types.ts';
import type { ArrayType, StructType } from '../types.ts';
import type { Value } from '../values/value.ts';
import { constantOf } from './define.ts';

const subscript = ([value, key]: string[]): string => `${value}[${key}]`;

register({
  name: 'get item',
  params: ['value any', 'key any'],
  format: subscript,
  rewrite: (args) => {
    const { type } = args[0];
    if (isArray(type)) return makeCall('array item', args);
    if (isStruct(type)) return makeCall('struct member', args);
    if (type === 'vector') return makeCall('vector item', args);
    throw new ArgumentError(`a ${type} has no parts. Only an array, vector or struct has.`);
  },
});

register({
  name: 'array item',
  params: ['array array', 'index integer'],
  returns: ([array]) => elementType(array.type as ArrayType),
  nullable: true,
  format: subscript,
  evaluate: byRow((items: Value[], index: number) => items[index] ?? null),
});

function memberIndex([struct, key]: readonly Expr[]): number {
  if (!isStruct(struct.type))
    throw new ArgumentError(`a ${struct.type} has no members. Only a struct has.`);
  const names = structFields(struct.type).map(({ name }) => name);
  const wanted = String(constantOf(key, 'name'));
  const index = names.includes(wanted)
    ? names.indexOf(wanted)
    : names.findIndex((name) => sameName(name, wanted));
  if (index < 0)
    throw new ArgumentError(`there is no member "${wanted}". ${suggest(wanted, names)}`);
  return index;
}

register({
  name: 'struct member',
  params: ['struct any', 'name string'],
  returns: (args) => {
    const index = memberIndex(args);
    return structFields(args[0].type as StructType)[index].type;
  },
  nullable: true,
  format: (args) => args.join('.'),
  evaluate: ({ args }, frame) => {
    const struct = frame.evaluate(args[0]) as StructColumn;
    const member = struct.children[memberIndex(args)];
    return { ...member, validity: intersectValidity([struct, member]) };
  },
});

register({
  name: 'vector item',
  params: ['vector vector', 'index integer'],
  coerce: ([vector, index]) => [vector, literal(constantOf(index, 'index'), 'integer')],
  returns: 'double',
  nullable: true,
  format: subscript,
  evaluate: byColumn<VectorColumn>(([vectors], { args }) => {
    const index = constantOf<number>(args[1], 'index') ?? -1;
    const { length, size, validity } = vectors;
    if (index >= 0 && index < size) {
      return numberColumn('double', vectorComponent(vectors, index), validity);
    }
    return numberColumn('double', new Float64Array(length), allNull(length));
  }),
});
