import { suggest } from '../../common/suggest.ts';
import { numberColumn } from '../columns/column.ts';
import type { ListColumn, StructColumn, VectorColumn } from '../columns/column.ts';
import { memberColumn } from '../columns/structs.ts';
import { allNull } from '../columns/validity.ts';
import { vectorComponent } from '../columns/vector-rows.ts';
import { ArgumentError } from '../expressions/coerce.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { itemNulls, memberNulls } from '../expressions/nulls.ts';
import type { Nulls } from '../expressions/nulls.ts';
import { sameName } from '../expressions/scope.ts';
import {
  arrayOf,
  elementType,
  isArray,
  isMap,
  isNumeric,
  isStruct,
  structFields,
} from '../types/data-type.ts';
import type { ArrayType, DataType, StructField } from '../types/data-type.ts';
import { noItemAt, pickItems } from './array-items.ts';
import { constantOf, family } from './define.ts';
import type { Definition } from '../expressions/definitions.ts';

const subscript = ([value, key]: string[]): string => `${value}[${key}]`;

/** Those of a struct, or of the structs in an array. */
function membersOf(type: DataType): readonly StructField[] | undefined {
  const struct = isArray(type) ? elementType(type) : type;
  return isStruct(struct) ? structFields(struct) : undefined;
}

const getItem: Definition = {
  name: 'get item',
  params: ['value any', 'key any'],
  format: subscript,
  rewrite: (args) => {
    const [{ type }, key] = args;
    if (isMap(type)) return makeCall('map item', args);
    if (isStruct(type) || (key.type === 'string' && membersOf(type)))
      return makeCall('struct member', args);
    // Spark takes only whole types, but a model's prediction is a double and makes a handy position.
    if ((isArray(type) || type === 'vector') && !isNumeric(key.type) && key.type !== 'void') {
      throw new ArgumentError(
        `the items of this ${type} have positions, but the key is a ${key.type}. Give a whole number, from 0.`,
      );
    }
    if (isArray(type)) return makeCall('array item', args);
    if (type === 'vector') return makeCall('vector item', args);
    throw new ArgumentError(`a ${type} has no parts. Only an array, map, vector or struct has.`);
  },
};

const arrayItem: Definition = {
  name: 'array item',
  params: ['array array', 'index integer'],
  returns: ([array]) => elementType(array.type as ArrayType),
  nullable: true,
  parts: ([array]) => itemNulls(array).parts,
  format: subscript,
  evaluate: byColumn((inputs, _, { ansi }) =>
    pickItems(inputs, (index, size) => {
      if (!ansi || (index >= 0 && index < size)) return index;
      throw noItemAt(index, size);
    }),
  ),
};

function findMember([value, key]: readonly Expr[]): { index: number; type: DataType } {
  const members = membersOf(value.type);
  if (!members) {
    throw new ArgumentError(
      `a ${value.type} has no members. Only a struct, a map or an array of structs has.`,
    );
  }
  const wanted = String(constantOf(key, 'name'));
  const alike = members.filter(({ name }) => sameName(name, wanted));
  const exact = alike.filter(({ name }) => name === wanted);
  const [member, other] = exact.length > 0 ? exact : alike;
  if (other) throw new ArgumentError(`more than one member is named "${wanted}". Rename one.`);
  if (member) return { index: members.indexOf(member), type: member.type };
  const names = members.map(({ name }) => name);
  throw new ArgumentError(`there is no member "${wanted}". ${suggest(wanted, names)}`);
}

function nullsOfMember(args: readonly Expr[]): Nulls {
  const [whole] = args;
  const { index } = findMember(args);
  if (!isArray(whole.type)) return memberNulls(whole, index);
  return { nullable: whole.nullable, parts: [memberNulls(itemNulls(whole), index)] };
}

/** What a dot stands for. */
const structMember: Definition = {
  name: 'struct member',
  params: ['struct any', 'name string'],
  format: (args) => args.join('.'),
  rewrite: (args) => makeCall(isMap(args[0].type) ? 'map item' : 'member of struct', args),
};

const memberOfStruct: Definition = {
  name: 'member of struct',
  params: ['struct any', 'name string'],
  returns: (args) => {
    const { type } = findMember(args);
    return isArray(args[0].type) ? arrayOf(type) : type;
  },
  nullable: (args) => nullsOfMember(args).nullable,
  parts: (args) => nullsOfMember(args).parts,
  format: (args) => args.join('.'),
  evaluate: ({ args, type }, frame) => {
    const column = frame.evaluate(args[0]) as StructColumn | ListColumn;
    const { index } = findMember(args);
    if (column.layout === 'struct') return memberColumn(column, index);
    const elements = memberColumn(column.elements as StructColumn, index);
    return { ...column, type: type as ArrayType, elements };
  },
};

const vectorItem: Definition = {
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
};

export const ITEM_FUNCTIONS = family(getItem, arrayItem, structMember, memberOfStruct, vectorItem);
