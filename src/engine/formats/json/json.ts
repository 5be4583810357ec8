import { PercikError } from '../../../common/errors.ts';
import { columnOf } from '../../columns/build.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import type { StructField } from '../../types/data-type.ts';
import { entryOf, isRecord } from '../../types/values/from-js.ts';
import { checkCsvOptions } from '../csv/options.ts';
import { encodingAdvice, encodingWarnings } from '../encoding.ts';
import { allSplits, badLines, inUtf8, lineSource, readLines } from '../lines.ts';
import type { LineReport, LineSource } from '../lines.ts';
import type { Format } from '../source.ts';
import type { Split } from '../splits.ts';
import { wordingOf } from '../wording.ts';
import { jsonConverter, mergeShapes, parseJson, shapeOf, typeOfShape } from './shapes.ts';
import type { Shape } from './shapes.ts';
import { asLines } from './to-lines.ts';
import { checkUnwrapOptions, UNWRAP_OPTIONS, unwrapAll } from './unwrap.ts';
import { chooseDates, dateConverter, dateEvidence } from './written-dates.ts';
import type { DateReading } from './written-dates.ts';

const LISTED_LINES = 5;

interface JsonField extends StructField {
  readonly dates?: DateReading;
}

/** A value that is no object is a row with the one column `value`. */
async function readRecords(
  split: Split,
  task: TaskContext,
): Promise<LineReport & { records: object[]; invalid: number }> {
  const lines = await readLines(split, task);
  const [records, bad] = [[] as object[], [] as number[]];
  lines.forEach((line, index) => {
    if (line.trim() === '') return;
    try {
      const value = parseJson(line);
      records.push(isRecord(value) ? value : { value });
    } catch {
      bad.push(index);
    }
  });
  return {
    records,
    bad,
    lines: lines.length,
    invalid: lines.filter((line) => line.includes('\ufffd')).length,
  };
}

export const inferShape = defineStep('infer JSON types', async (split: Split, _: null, task) => {
  const { records, ...report } = await readRecords(split, task);
  const { path } = split.file;
  return {
    ...report,
    dates: dateEvidence(records),
    shape: records.reduce(
      (shape: Shape, record) => mergeShapes(shape, shapeOf(record, path), path),
      new Map(),
    ),
  };
});

export const readJson = defineStep(
  'parse JSON',
  async (split: Split, fields: readonly JsonField[], task): Promise<Batch> => {
    const { records } = await readRecords(split, task);
    const columns = fields.map(({ name, type, dates }) =>
      columnOf(
        type,
        records
          .map((record) => entryOf(record, name))
          .map(dates ? dateConverter(dates) : jsonConverter(type)),
      ),
    );
    return { length: records.length, columns };
  },
);

export const jsonFormat: Format = {
  name: 'json',
  options: ['schema', 'encoding', 'mode', 'multiLine', 'dayFirst', ...UNWRAP_OPTIONS],
  async open(job, given, options, label) {
    const { unwrap, recordPath, orient, ...shared } = options;
    const { schema: declared, mode, multiLine, dayFirst } = checkCsvOptions(shared);
    const words = wordingOf(job);
    const wrapping = checkUnwrapOptions({ unwrap, recordPath, orient }, words);
    const { files, warnings } = await inUtf8(job, given, options);
    const tables = await unwrapAll(job, files, {
      ...wrapping,
      // A schema describes the document as it stands.
      unwrap: wrapping.unwrap ?? (declared ? false : undefined),
    });
    warnings.push(...tables.warnings);
    const lined = await Promise.all(
      files.map(
        async (file, i) => tables.files[i] ?? (multiLine === false ? file : asLines(job, file)),
      ),
    );
    const splits = allSplits(job, lined);
    const reports = await job.collect(Dataset.of(splits).map(inferShape, null));
    const shape = reports.reduce(
      (all: Shape, report) => mergeShapes(all, report.shape, label),
      new Map<string, Shape>(tables.names.map((name) => [name, 'void'])),
    ) as Map<string, Shape>;
    const bad = badLines(splits, reports);
    if (bad.length > 0) {
      const unit = `${lined[0] === files[0] ? 'line' : 'item'}${bad.length > 1 ? 's' : ''}`;
      const places = bad
        .slice(0, LISTED_LINES)
        .map(({ line }) => line)
        .join(', ');
      const found = `${bad[0].path} has ${bad.length} ${unit} of broken JSON (${unit} ${places}${bad.length > LISTED_LINES ? ' and more' : ''}).`;
      if (mode === 'FAILFAST' || shape.size === 0)
        throw new PercikError(
          'MALFORMED_FILE',
          `${found} Correct the file, or if it is not UTF-8 ${encodingAdvice(words)}.`,
        );
      warnings.push(`${found} Such rows were dropped.`);
    }
    const invalid = reports.reduce((sum, report) => sum + report.invalid, 0);
    warnings.push(...encodingWarnings(label, 'utf-8', true, { valid: 0, invalid }, words));
    const infer = ([name, member]: [string, Shape]): JsonField => {
      const { reading, warning } =
        member === 'string'
          ? chooseDates(
              name,
              reports.map(({ dates }) => dates),
              dayFirst,
              words,
            )
          : {};
      if (warning) warnings.push(warning);
      return { name, type: reading?.type ?? typeOfShape(member), dates: reading };
    };
    const schema = declared ?? [...shape].map(infer);
    if (schema.length === 0)
      throw new PercikError(
        'EMPTY_FILE',
        `${label} holds no values. Check that it was saved in full, or choose another file.`,
      );
    return {
      source: { ...lineSource('json', label, splits, reports), schema },
      schema,
      warnings,
      options: { ...options, ...tables.inForce },
    };
  },
  scan: (_, { splits, schema }: LineSource & { schema: readonly JsonField[] }, columns) =>
    Dataset.of(splits).map(
      readJson,
      columns.map((column) => schema[column]),
    ),
};
