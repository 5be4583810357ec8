import { PercikError, unsupported } from '../../common/errors.ts';
import { castTo } from '../expressions/coerce.ts';
import { literal, newField, refTo } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { fieldsNamed } from '../expressions/field-index.ts';
import { sameName, unknownColumn } from '../expressions/scope.ts';
import type { Plan } from '../logical/plan.ts';
import { project } from '../logical/verbs/project.ts';
import { assigner } from '../physical/write/assign.ts';
import { elementType, isArray, isStruct, structFields } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import type { DeclaredField } from '../types/parse-type.ts';

/** A cast matches the members of structs by position, and `to` matches them by name. */
function hasSameOrder(from: DataType, to: DataType): boolean {
  if (isArray(from) && isArray(to)) return hasSameOrder(elementType(from), elementType(to));
  if (!isStruct(from) || !isStruct(to)) return true;
  const [given, wanted] = [structFields(from), structFields(to)];
  return (
    given.length === wanted.length &&
    given.every(
      ({ name, type }, i) => sameName(name, wanted[i].name) && hasSameOrder(type, wanted[i].type),
    )
  );
}

function conformedColumn({ output }: Plan, { name, type, nullable = true }: DeclaredField): Expr {
  const [field, twin] = fieldsNamed(output, name);
  if (twin)
    throw new PercikError(
      'AMBIGUOUS_COLUMN',
      `More than one column is named "${name}". Rename or drop one first.`,
    );
  if (!field && !nullable) throw unknownColumn(name, output);
  if (!field) return literal(null, type);
  if (!hasSameOrder(field.type, type))
    throw unsupported(
      `a way for to() to add, drop or reorder the members of "${name}"`,
      'Build that column with F.struct first.',
    );
  if (!assigner(field.type, type, name))
    throw new PercikError(
      'TYPE_MISMATCH',
      `The column "${name}" is ${field.type}, which to() does not turn into ${type}. Cast it first.`,
    );
  if (field.nullable && !nullable)
    throw new PercikError(
      'TYPE_MISMATCH',
      `The column "${name}" may be null, but the schema forbids that. Fill it with F.coalesce first.`,
    );
  return castTo(refTo(field), type);
}

/** The columns of a schema, found by name and cast. One that the table lacks is null. */
export function conform(input: Plan, schema: readonly DeclaredField[]): Plan {
  const columns = schema.map((field) => {
    const expr = conformedColumn(input, field);
    const metadata = field.metadata ?? fieldsNamed(input.output, field.name)[0]?.metadata;
    return { expr, field: newField(field.name, expr, metadata) };
  });
  return project(input, columns);
}
