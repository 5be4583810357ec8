import { columnOf } from '../../columns/build.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import type { StructField } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import { lineSource, readPieces } from '../lines.ts';
import type { LineSource } from '../lines.ts';
import type { Format, Opened } from '../source.ts';
import type { Split } from '../splits.ts';
import {
  corruptColumnIn,
  corruptColumnName,
  malformedRow,
  sparkSplits,
  textFiles,
} from './files.ts';
import { encodingHints, malformedHints } from './hints.ts';
import { parseFirstJson } from './json-text.ts';
import type { Json } from './json-text.ts';
import { jsonFields, jsonInference, mergeJsonShapes } from './json-types.ts';
import type { JsonShape } from './json-types.ts';
import { recordConverter } from './json-values.ts';
import { SPARK_OPTIONS } from './options.ts';
import type { SparkOptions, SparkSource } from './options.ts';

interface SparkJsonSource extends LineSource, SparkSource {
  readonly schema: readonly StructField[];
}

function readTexts(split: Split, options: SparkOptions, task: TaskContext): Promise<string[]> {
  return readPieces(split, { isWhole: options.multiLine, lineSep: options.lineSep }, task);
}

function isObject(value: Json): boolean {
  return typeof value === 'object' && value?.kind === 'object';
}

/** The objects of one line or document: itself, or an array's items. Nothing if it is anything else. */
function objectsIn(text: string, options: SparkOptions): readonly Json[] | undefined {
  const values = parseFirstJson(text, options);
  const root = values?.[0];
  const items = typeof root === 'object' && root?.kind === 'array' ? root.items : values;
  return items?.every(isObject) ? items : undefined;
}

export const inferSparkJson = defineStep(
  'infer JSON types as Spark',
  async (split: Split, options: SparkOptions, task) => {
    const widen = jsonInference(options, split.file.path);
    const members = new Map<string, JsonShape>();
    let lines = 0;
    let malformed = 0;
    for (const text of await readTexts(split, options, task)) {
      const objects = objectsIn(text, options);
      if (!objects && options.mode === 'FAILFAST') throw malformedRow(split, text);
      if (!objects) malformed++;
      for (const object of objects ?? []) widen(members, object);
      lines += objects?.length ?? 1;
    }
    return { members, lines, malformed };
  },
);

interface JsonRules extends Pick<SparkJsonSource, 'schema' | 'options'> {
  readonly columns: readonly number[];
}

export const parseSparkJson = defineStep(
  'parse JSON as Spark',
  async (split: Split, { schema, options, columns }: JsonRules, task): Promise<Batch> => {
    const { mode = 'PERMISSIVE' } = options;
    const corrupt = schema[corruptColumnIn(schema, options)];
    const wanted = columns.map((column) => schema[column]);
    // Which rows are malformed must not depend on which columns are asked for.
    const needsAll = mode !== 'PERMISSIVE' || wanted.includes(corrupt);
    const fields = needsAll ? schema : wanted;
    const corruptAt = fields.indexOf(corrupt);
    let misfits = 0;
    const convert = recordConverter(fields, options, () => misfits++);
    const rows: Value[][] = [];
    for (const text of await readTexts(split, options, task)) {
      misfits = 0;
      const own = objectsIn(text, options)?.map((object) => convert(object) as Value[]);
      const isMalformed = !own || misfits > 0;
      if (isMalformed && mode === 'FAILFAST') throw malformedRow(split, text);
      if (isMalformed && mode === 'DROPMALFORMED') continue;
      for (const row of own ?? [fields.map((): Value => null)]) {
        if (corruptAt >= 0) row[corruptAt] = isMalformed ? text : null;
        rows.push(row);
      }
    }
    const data = wanted.map((field) => {
      const position = fields.indexOf(field);
      return columnOf(
        field.type,
        rows.map((row) => row[position]),
      );
    });
    return { length: rows.length, columns: data };
  },
);

async function open(
  job: Job,
  files: readonly FileHandle[],
  options: SparkOptions,
  label: string,
): Promise<Opened> {
  const texts = await textFiles(job, files, options);
  const isWhole = options.multiLine || options.lineSep !== undefined;
  const splits = sparkSplits(
    job,
    texts.map(({ file }) => file),
    isWhole,
  );
  const warnings = encodingHints(texts[0], options);
  const opened = (schema: readonly StructField[], reports?: { lines: number }[]): Opened => {
    corruptColumnIn(schema, options);
    const lines = lineSource(sparkJsonFormat.name, label, splits, reports);
    const source: SparkJsonSource = { ...lines, schema, options };
    return { source, schema, warnings, options: { ...options } };
  };
  if (options.schema) return opened(options.schema);

  const reports = await job.collect(Dataset.of(splits).map(inferSparkJson, options));
  const members = new Map<string, JsonShape>();
  for (const report of reports) mergeJsonShapes(members, report.members);
  const malformed = reports.reduce((sum, report) => sum + report.malformed, 0);
  warnings.push(...malformedHints(label, malformed, options));
  if (malformed > 0 && !options.multiLine)
    warnings.push('If a record runs over several lines, set multiLine to true.');
  if (malformed > 0 && options.mode !== 'DROPMALFORMED')
    members.set(corruptColumnName(options), 'string');
  return opened(jsonFields(members, options), reports);
}

export const sparkJsonFormat: Format = {
  name: 'spark json',
  options: SPARK_OPTIONS.json,
  open,
  scan: (_, { splits, schema, options }: SparkJsonSource, columns) =>
    Dataset.of(splits).map(parseSparkJson, { schema, options, columns }),
};
