import { PercikError } from '../../common/errors.ts';
import { columnOf, constantColumn } from '../columns/build.ts';
import type { ColumnData } from '../columns/column.ts';
import { widerType } from '../expressions/coerce.ts';
import { castColumn } from '../functions/cast.ts';
import type { DataType, StructField } from '../types/data-type.ts';
import type { Value } from '../types/values/value.ts';
import { checkColumnCount } from './limits.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

/** The columns of files that have types of their own, matched by name. */
export function mergeSchemas(
  files: readonly FileHandle[],
  schemas: readonly (readonly StructField[])[],
): { schema: StructField[]; warnings: string[] } {
  const types = new Map<string, DataType>();
  schemas.forEach((schema, i) => {
    for (const { name, type } of schema) {
      const wider = widerType(types.get(name) ?? type, type);
      if (!wider) {
        throw new PercikError(
          'TYPE_MISMATCH',
          `The column "${name}" is ${type} in ${files[i].path}, but ${types.get(name)} in an earlier file. Read them apart.`,
        );
      }
      types.set(name, wider);
    }
  });
  checkColumnCount(files[0].path, types.size);
  const lacking = files.find((_, i) => schemas[i].length < types.size);
  return {
    schema: [...types].map(([name, type]) => ({ name, type })),
    warnings: lacking ? [differentColumns(lacking.path)] : [],
  };
}

/** Only the columns that the first file has, as Spark takes them. */
export function firstSchema(
  files: readonly FileHandle[],
  schemas: readonly (readonly StructField[])[],
): { schema: StructField[]; warnings: string[] } {
  const merged = mergeSchemas(files, schemas).schema;
  const schema = merged.slice(0, schemas[0].length);
  const extra = merged.at(schema.length);
  const warning = `Some files have columns that ${files[0].path} lacks, such as "${extra?.name}". To read those too, set mergeSchema to true.`;
  return { schema, warnings: extra ? [warning] : [] };
}

export function differentColumns(path: string): string {
  return `The files have different columns, which were matched by name. Those that ${path} lacks are null in its rows.`;
}

/** One file's values for a column of the merged table, or nulls if it has none. */
export function mergedColumn(
  own: { type: DataType; values: readonly Value[] } | undefined,
  type: DataType,
  length: number,
): ColumnData {
  return own
    ? castColumn(columnOf(own.type, own.values), type, false)
    : constantColumn(type, null, length);
}
