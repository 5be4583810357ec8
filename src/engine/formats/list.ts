import type { Format } from './source.ts';
import type { Encoder } from './encoder.ts';
import type { AnyStep } from '../runtime/step.ts';
import type { AnyProgram } from '../runtime/program.ts';
import { arffFormat, readArff, survey as surveyArff } from './arff/arff.ts';
import { arrowFormat, readArrow, readSchema } from './arrow/arrow.ts';
import { checkpointFormat, readCheckpoint } from './checkpoint.ts';
import { csvFormat } from './csv/csv.ts';
import { batchOf, parseCsv, reportOf } from './csv/parse-split.ts';
import { excelFormat } from './excel/excel.ts';
import { sheetAsCsv } from './excel/sheet-as-csv.ts';
import { inferShape, jsonFormat, readJson } from './json/json.ts';
import { unwrapFile } from './json/unwrap.ts';
import { libsvmFormat, readLibsvm, survey as surveyLibsvm } from './libsvm.ts';
import { openFiles } from './open.ts';
import { parquetEncoder } from './parquet/encoder.ts';
import { parquetFormat, readGroup } from './parquet/parquet.ts';
import { addFolderColumns, fillFromFolders, noRows } from './partitioned.ts';
import { findingsOf, parseSparkCsv } from './spark/csv-split.ts';
import { sparkCsvFormat } from './spark/csv.ts';
import { inferSparkJson, parseSparkJson, sparkJsonFormat } from './spark/json.ts';
import { openAsSpark } from './spark/open.ts';
import { csvEncoder, jsonEncoder, textEncoder } from './text-encoders.ts';
import { readText, textFormat } from './text.ts';
import { noFiles, openSources } from './written.ts';

export const FORMATS: readonly Format[] = [
  arffFormat,
  arrowFormat,
  csvFormat,
  excelFormat,
  jsonFormat,
  libsvmFormat,
  parquetFormat,
  textFormat,
  sparkCsvFormat,
  sparkJsonFormat,
  noFiles,
  checkpointFormat,
];

export const ENCODERS: readonly Encoder[] = [parquetEncoder, csvEncoder, jsonEncoder, textEncoder];

export const FORMAT_STEPS: readonly AnyStep[] = [
  surveyArff,
  readArff,
  readSchema,
  readArrow,
  parseCsv,
  reportOf,
  batchOf,
  sheetAsCsv,
  inferShape,
  readJson,
  unwrapFile,
  surveyLibsvm,
  readLibsvm,
  readGroup,
  fillFromFolders,
  addFolderColumns,
  noRows,
  readText,
  parseSparkCsv,
  findingsOf,
  inferSparkJson,
  parseSparkJson,
  readCheckpoint,
];

export const FORMAT_PROGRAMS: readonly AnyProgram[] = [openFiles, openSources, openAsSpark];
