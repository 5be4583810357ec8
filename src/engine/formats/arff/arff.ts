// Weka's format: a header that declares each column, and then a row a line, in full or sparse.
import { PercikError } from '../../../common/errors.ts';
import { columnOf } from '../../columns/build.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { dateParser } from '../../types/values/date-patterns.ts';
import { quoted } from '../cells/column-warnings.ts';
import { columnNames } from '../csv/detect-layout.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { allSplits, inUtf8, lineSource, readLines } from '../lines.ts';
import type { LineSource } from '../lines.ts';
import type { Format } from '../source.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { Split } from '../splits.ts';
import { readHeader } from './header.ts';
import type { Attribute, Header } from './header.ts';
import { itemsOf, textOf, tokensOf } from './values.ts';

type Cell = string | number | null;

interface Rows {
  readonly rows: Cell[][];
  readonly lines: number;
  readonly hasWeights: boolean;
  /** The first line that is no row, counted from 0, and what is wrong with it. */
  readonly fault?: { readonly line: number; readonly why: string };
}

/** Gives `undefined` for text that does not fit. */
function parserOf({ type, pattern }: Attribute): (text: string) => Cell | undefined {
  if (type === 'string') return (text) => text;
  if (!pattern)
    return (text) => (Number.isNaN(Number(text)) && text !== 'NaN' ? undefined : Number(text));
  const parse = dateParser(pattern);
  return (text) => {
    const micros = parse(text);
    if (micros === null) return undefined;
    return type === 'date' ? Math.floor(micros / MICROS_PER_DAY) : micros;
  };
}

/** The texts of a row, with `undefined` for those that a sparse one leaves out. */
function textsOf(
  tokens: readonly string[],
  width: number,
): (string | null | undefined)[] | undefined {
  if (tokens[0] !== '{') {
    const items =
      tokens.includes(',') || width === 1 ? itemsOf(tokens) : tokens.map((token) => [token]);
    if (items.length === width + 1 && items[width].length === 0) items.pop();
    return items.length === width ? items.map(textOf) : undefined;
  }
  if (tokens.at(-1) !== '}') return undefined;
  const texts = new Array<string | null | undefined>(width).fill(undefined);
  for (const [index, ...value] of tokens.length > 2 ? itemsOf(tokens.slice(1, -1)) : []) {
    if (!/^\d+$/.test(index) || Number(index) >= width) return undefined;
    texts[Number(index)] = textOf(value);
  }
  return texts;
}

async function readRows(
  split: Split,
  attributes: readonly Attribute[],
  task: TaskContext,
): Promise<Rows> {
  const lines = await readLines(split, task);
  const width = attributes.length;
  if (lines.length * width > LIMITS.cells)
    throw tooLarge(
      split.file.path,
      `${width} columns and a great many sparse rows`,
      'Lower spark.sql.files.maxPartitionBytes, or save it in the LIBSVM format.',
    );
  const parsers = attributes.map(parserOf);
  const zeros = attributes.map(
    ({ type, firstLabel }) => firstLabel ?? (type === 'string' ? null : 0),
  );
  const rows: Cell[][] = [];
  let hasWeights = false;
  const stop = (line: number, why: string): Rows => ({
    rows,
    lines: lines.length,
    hasWeights,
    fault: { line, why },
  });
  for (const [line, text] of lines.entries()) {
    const tokens = tokensOf(text);
    if (tokens.length === 0) continue;
    // A row may end in its weight, as ", {5}".
    const isWeighted = tokens.length > 3 && tokens.at(-3) === '{';
    hasWeights ||= isWeighted;
    const texts = textsOf(
      isWeighted ? tokens.slice(0, tokens.at(-4) === ',' ? -4 : -3) : tokens,
      width,
    );
    if (!texts) return stop(line, `does not fit the ${width} attributes`);
    const row = texts.map((cell, i) =>
      cell === undefined ? zeros[i] : cell === null ? null : parsers[i](cell),
    );
    const unfit = row.indexOf(undefined);
    if (unfit >= 0)
      return stop(
        line,
        `has ${quoted(texts[unfit] ?? '')}, which does not fit the attribute ${quoted(attributes[unfit].name)}`,
      );
    rows.push(row as Cell[]);
  }
  return { rows, lines: lines.length, hasWeights };
}

export const survey = defineStep(
  'survey ARFF',
  async (split: Split, attributes: readonly Attribute[], task) => {
    const { rows, ...report } = await readRows(split, attributes, task);
    const fitsInteger = (cell: Cell): boolean => cell === null || cell === (Number(cell) | 0);
    // To Weka, "integer" is only another word for a number.
    const needsDouble = attributes.map(
      ({ type }, i) => type === 'integer' && !rows.every((row) => fitsInteger(row[i])),
    );
    return { ...report, needsDouble };
  },
);

interface Reading {
  readonly attributes: readonly Attribute[];
  readonly columns: readonly number[];
}

export const readArff = defineStep(
  'read ARFF',
  async (split: Split, { attributes, columns }: Reading, task): Promise<Batch> => {
    const { rows } = await readRows(split, attributes, task);
    return {
      length: rows.length,
      columns: columns.map((i) =>
        columnOf(
          attributes[i].type,
          rows.map((row) => row[i]),
        ),
      ),
    };
  },
);

/** A split has the lines that start after its beginning, so the first begins at "@data". */
function dataSplits(job: Job, file: FileHandle, { dataAt }: Header): Split[] {
  return allSplits(job, [file])
    .filter(({ end }) => end > dataAt)
    .map((split) => ({ ...split, begin: Math.max(split.begin, dataAt) }));
}

export const arffFormat: Format = {
  name: 'arff',
  options: ['encoding'],
  async open(job, given, options, label) {
    const { files, warnings } = await inUtf8(job, given, options);
    const headers = await Promise.all(files.map((file) => readHeader(job, file)));
    const declared = headers[0].attributes;
    const unlike = headers.findIndex(
      ({ attributes }) => JSON.stringify(attributes) !== JSON.stringify(declared),
    );
    if (unlike >= 0)
      throw new PercikError(
        'MALFORMED_FILE',
        `${files[unlike].path} has other attributes than ${files[0].path}. Read them one at a time.`,
      );
    const splits = files.flatMap((file, i) => dataSplits(job, file, headers[i]));
    const reports = await job.collect(Dataset.of(splits).map(survey, declared));
    let linesAbove = 0;
    for (const [i, { lines, fault }] of reports.entries()) {
      const { file } = splits[i];
      if (file !== splits[i - 1]?.file) linesAbove = headers[files.indexOf(file)].dataLine;
      if (fault)
        throw new PercikError(
          'MALFORMED_FILE',
          `Line ${linesAbove + fault.line + 1} of ${file.path} ${fault.why}. Correct it, and write ? for a missing value.`,
        );
      linesAbove += lines;
    }
    if (reports.some(({ hasWeights }) => hasWeights))
      warnings.push(`${label} gives some rows a weight in braces, which was left out.`);
    const attributes = declared.map((attribute, i): Attribute =>
      reports.some(({ needsDouble }) => needsDouble[i])
        ? { ...attribute, type: 'double' }
        : attribute,
    );
    const names = columnNames(attributes.map(({ name }) => name));
    return {
      source: { ...lineSource('arff', label, splits, reports), attributes },
      schema: attributes.map(({ type }, i) => ({ name: names[i], type })),
      warnings,
      options,
    };
  },
  scan: (_, { splits, attributes }: LineSource & Pick<Reading, 'attributes'>, columns) =>
    Dataset.of(splits).map(readArff, { attributes, columns }),
};
