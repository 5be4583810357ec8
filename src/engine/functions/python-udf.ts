import type { ColumnData } from '../columns/column.ts';
import { columnOf } from '../columns/build.ts';
import { exportRows, rowRange } from '../columns/take.ts';
import type { Definition } from '../expressions/definitions.ts';
import { callPython } from '../runtime/python.ts';
import type { DataType } from '../types/data-type.ts';
import { gathering, listsOf, structColumn } from './aggregates/grouped.ts';
import { family, withData } from './define.ts';

/** What a call of a Python function carries. Being an object, it keeps the optimiser from computing the call. */
export interface PythonUdf {
  readonly name: string;
  readonly type: DataType;
  /** The names of its last arguments, which were given by name. */
  readonly keywords: readonly string[];
  /** What `percik.shipping` made of the function. */
  readonly shipped: unknown;
}

type Carried = { readonly data: PythonUdf };

/** Python gets whole columns, and gives a column of the same length. */
function runOn(udf: PythonUdf, columns: readonly ColumnData[], length: number): ColumnData {
  if (length === 0) return columnOf(udf.type, []);
  const batch = exportRows({ length, columns }, rowRange(0, length));
  return callPython('percik.udfs.task:evaluate', udf.shipped, batch, udf.keywords) as ColumnData;
}

const COMMON: Omit<Definition<Carried>, 'name'> = {
  params: ['...cols? any'],
  returns: (_, udf) => udf.type,
  nullable: true,
  format(args, { name, keywords }) {
    const firstNamed = args.length - keywords.length;
    const written = args.map((arg, i) =>
      i < firstNamed ? arg : `${keywords[i - firstNamed]} => ${arg}`,
    );
    return `${name}(${written.join(', ')})`;
  },
};

const ofRows: Definition<Carried> = {
  ...COMMON,
  name: 'python udf',
  evaluate: ({ args, data }, frame) => runOn(data, frame.evaluateAll(args), frame.length),
};

/** It gets each partition in one piece, and is neither moved nor copied. */
const ofPartitions: Definition<Carried> = {
  ...ofRows,
  name: 'python partition udf',
  positional: true,
};

const gathered = gathering<Carried>(([rows], groups, { data }) =>
  runOn(data, [listsOf(rows, groups)], groups.count),
);

/** Python gets one column, which has an array of each group's rows. */
const ofGroups: Definition<Carried> = {
  ...COMMON,
  name: 'python aggregate',
  params: ['...cols any'],
  aggregate: {
    ...gathered,
    // A struct is never null, so the rows that have a null are kept.
    partial: (inputs, groups, call) => gathered.partial([structColumn(inputs)], groups, call),
  },
};

export const PYTHON_FUNCTIONS = family(
  ...[ofRows, ofPartitions, ofGroups].map(withData<PythonUdf>),
);
