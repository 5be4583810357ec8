import { DataType } from '../../engine/api/types.ts';
import type { TypeJson } from '../../engine/api/types.ts';

export const schemaServices = {
  /** A type, or a list of columns, in Spark's JSON form. */
  parse: (ddl: string): TypeJson => DataType.fromDDL(ddl).jsonValue(),
};
