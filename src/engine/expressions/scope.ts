import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import type { Field } from './expr.ts';
import { fieldsNamed } from './field-index.ts';

export function sameName(a: string, b: string | undefined): boolean {
  return a === b || a.toLowerCase() === b?.toLowerCase();
}

/** Cuts a name at its dots, except within backticks. */
export function nameParts(name: string): string[] {
  const parts = name.match(/`(?:[^`]|``)*`|[^.]+/g) ?? [name];
  return parts.map((part) =>
    /^`.*`$/s.test(part) ? part.slice(1, -1).replaceAll('``', '`') : part,
  );
}

/** Whether a column is of the table that is named so. `sales` names `shop.sales` too. */
export function isOfTable({ qualifier = '' }: Field, table: string): boolean {
  return qualifier !== '' && `.${qualifier}`.toLowerCase().endsWith(`.${table.toLowerCase()}`);
}

export interface Lookup {
  readonly field: Field;
  /** The field's name as it was typed. */
  readonly name: string;
  /** The struct members that follow it. */
  readonly path: readonly string[];
}

/** Finds `name`, `table.name` or `name.member`, in any case. A whole name with dots comes first. */
export function lookUp(name: string, fields: readonly Field[]): Lookup | undefined {
  const parts = nameParts(name);
  const find = (own: string, path: string[], qualifier?: string): Lookup | undefined => {
    const matches = fieldsNamed(fields, own).filter(
      (field) => qualifier === undefined || isOfTable(field, qualifier),
    );
    const shown = matches.filter((field) => !field.hidden);
    const exact = shown.filter((field) => field.name === own);
    // Case tells two columns apart only within one table.
    const isOneTable = shown.every((field) => field.qualifier === shown[0].qualifier);
    const [field = matches[0], ...others] = exact.length > 0 && isOneTable ? exact : shown;
    if (others.some(({ id }) => id !== field.id)) throw ambiguous(name);
    return field && { field, name: own, path };
  };
  return (
    find(name, []) ??
    (parts.length > 1 ? find(parts[1], parts.slice(2), parts[0]) : undefined) ??
    (parts.length > 2 ? find(parts[2], parts.slice(3), `${parts[0]}.${parts[1]}`) : undefined) ??
    find(parts[0], parts.slice(1)) ??
    // FROM may have left out a database that the column's name gives.
    (parts.length > 2
      ? lookUp(
          name.slice(name.indexOf('.') + 1),
          fields.filter((field) => sameName(parts[1], field.qualifier)),
        )
      : undefined)
  );
}

/** The top-level column of that name. */
export function fieldNamed(name: string, fields: readonly Field[]): Field {
  const found = typeof name === 'string' ? lookUp(name, fields) : undefined;
  if (found?.path.length === 0) return found.field;
  throw unknownColumn(String(name), fields);
}

/** It keeps the name, so that a caller can say which column was wanted. */
export class UnknownColumnError extends PercikError {
  constructor(
    readonly column: string,
    message: string,
  ) {
    super('UNKNOWN_COLUMN', message);
  }
}

export function unknownColumn(name: string, fields: readonly Field[]): PercikError {
  const parts = nameParts(name);
  const names = fields
    .filter(({ hidden }) => !hidden)
    .map((field) =>
      parts.length > 1 && field.qualifier ? `${field.qualifier}.${field.name}` : field.name,
    );
  const shown = parts.length === 1 ? parts[0] : name;
  return new UnknownColumnError(name, `There is no column "${shown}". ${suggest(shown, names)}`);
}

function ambiguous(name: string): PercikError {
  return new PercikError(
    'AMBIGUOUS_COLUMN',
    `More than one column is named "${name}". Rename one, or say which table you mean, ` +
      `as in df.col("${name}").`,
  );
}
