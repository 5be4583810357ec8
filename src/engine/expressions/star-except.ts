import { PercikError } from '../../common/errors.ts';
import { isStruct, structFields } from '../types/data-type.ts';
import { literal, newField } from './expr.ts';
import { makeCall } from './make-call.ts';
import type { Named } from './resolve.ts';
import { lookUp, unknownColumn } from './scope.ts';

function quoted(path: readonly string[]): string {
  return path.map((part) => `\`${part.replaceAll('`', '``')}\``).join('.');
}

function withoutMembers({ expr, field }: Named, paths: readonly (readonly string[])[]): Named {
  if (!isStruct(expr.type)) {
    throw new PercikError(
      'TYPE_MISMATCH',
      `EXCEPT can leave out members only of a struct, but "${field.name}" is ${expr.type}. Name the whole column.`,
    );
  }
  const members = structFields(expr.type).map(({ name }): Named => {
    const member = makeCall('struct member', [expr, literal(name, 'string')]);
    return { expr: member, field: newField(name, member) };
  });
  const kept = withoutNames(members, paths.map(quoted));
  const rest = makeCall(
    'struct',
    kept.map((member) => member.expr),
    kept.map((member) => member.field.name),
  );
  return { expr: rest, field: newField(field.name, rest) };
}

/** For `* EXCEPT (…)`. A struct that loses members is built anew from the others. */
export function withoutNames(columns: readonly Named[], names: readonly string[]): Named[] {
  const fields = columns.map(({ field }) => field);
  const unwanted = names.map((name) => {
    const found = lookUp(name, fields);
    if (!found) throw unknownColumn(name, fields);
    return found;
  });
  return columns.flatMap((column) => {
    const paths = unwanted.filter(({ field }) => field === column.field).map(({ path }) => path);
    if (paths.length === 0) return [column];
    if (paths.every(({ length }) => length > 0)) return [withoutMembers(column, paths)];
    if (paths.length === 1) return [];
    throw new PercikError(
      'INVALID_QUERY',
      `EXCEPT leaves out "${column.field.name}" more than once. Name it once.`,
    );
  });
}
