// What `Column.withField` and `Column.dropFields` do.
import { suggest } from '../../../common/suggest.ts';
import type { ColumnData, StructColumn } from '../../columns/column.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byColumn } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { nullsOf, partOf } from '../../expressions/nulls.ts';
import type { Nulls } from '../../expressions/nulls.ts';
import { nameParts, sameName } from '../../expressions/scope.ts';
import { isStruct, structFields, structOf } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { family, withData } from '../define.ts';

/** A struct or one of its members. It has no column while the call is only being checked. */
interface Part extends Nulls {
  readonly type: DataType;
  readonly column?: ColumnData;
}

interface Member extends Part {
  readonly name: string;
}

function membersOf(struct: Part): Member[] {
  if (!isStruct(struct.type))
    throw new ArgumentError(`a ${struct.type} has no fields. Only a struct has.`);
  const children = (struct.column as StructColumn | undefined)?.children;
  return structFields(struct.type).map((field, i) => ({
    ...field,
    ...partOf(struct, i),
    column: children?.[i],
  }));
}

function withMembers({ nullable, column }: Part, members: readonly Member[]): Part {
  if (members.length === 0) throw new ArgumentError('it would drop every field. Keep one.');
  const type = structOf(members);
  const children = members.map((member) => member.column as ColumnData);
  return {
    type,
    nullable,
    parts: members.map(nullsOf),
    column: column && { ...(column as StructColumn), type, children },
  };
}

/** Sets the member at a path, or drops it if there is no value. */
function edited(struct: Part, [name, ...rest]: readonly string[], value?: Part): Part {
  const members = membersOf(struct);
  const isNamed = (member: Member): boolean => sameName(name, member.name);
  const replace = (change: (member: Member) => Part | undefined): Member[] =>
    members.flatMap((member) => {
      if (!isNamed(member)) return member;
      const changed = change(member);
      return changed ? { ...changed, name } : [];
    });
  if (members.some(isNamed)) {
    const change = (member: Member): Part | undefined =>
      rest.length > 0 ? edited(member, rest, value) : value;
    return withMembers(struct, replace(change));
  }
  if (rest.length === 0)
    return withMembers(struct, value ? [...members, { ...value, name }] : members);
  const names = members.map((member) => member.name);
  throw new ArgumentError(`there is no member "${name}". ${suggest(name, names)}`);
}

/** The arguments are a struct and perhaps a value, and `data` holds the paths. */
function editAll(args: readonly Expr[], paths: readonly string[], columns?: ColumnData[]): Part {
  const [struct, value] = args.map((arg, i): Part => ({
    ...nullsOf(arg),
    type: arg.type,
    column: columns?.[i],
  }));
  return paths.reduce((soFar, path) => edited(soFar, nameParts(path), value), struct);
}

const updateFields: Definition = withData<readonly string[]>({
  name: 'update fields',
  params: ['struct any', 'value? any'],
  returns: (args, paths) => editAll(args, paths).type,
  nullable: ([struct]) => struct.nullable,
  parts: (args, paths) => editAll(args, paths).parts,
  format([struct, value], paths) {
    const edits = paths.map(() => (value === undefined ? 'dropfield()' : `WithField(${value})`));
    return `update_fields(${struct}, ${edits.join(', ')})`;
  },
  evaluate: byColumn((inputs, { args, data }) => editAll(args, data, inputs).column as ColumnData),
});

export const STRUCT_FUNCTIONS = family(updateFields);
