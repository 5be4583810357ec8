import { PercikError } from '../../../common/errors.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { pickColumns } from '../../runtime/batch-steps.ts';
import { isNested } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { columnWarnings } from '../cells/column-warnings.ts';
import { declaredLadder, inferringLadder } from '../cells/readings.ts';
import { encodingWarnings, sumEvidence } from '../encoding.ts';
import type { Format, Opened, ReadOptions } from '../source.ts';
import type { Source } from '../../logical/source.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { partitionOrder } from '../splits.ts';
import { wordingOf } from '../wording.ts';
import { asideRules } from './asides.ts';
import { NONE } from './dialect.ts';
import { checkCsvOptions, CSV_OPTIONS, guessesRows } from './options.ts';
import type { CheckedCsvOptions } from './options.ts';
import { batchOf, parseCsv } from './parse-split.ts';
import type { CsvSplit, ParseRules } from './parse-split.ts';
import { inspect, revised, tableOf, totalWarnings } from './csv-files.ts';
import type { CsvFile } from './csv-files.ts';
import { forPartFiles } from './part-files.ts';
import { asideWarnings, rowWarnings, tallyOf } from './row-warnings.ts';
import type { PlacedReport } from './row-warnings.ts';
import { settle } from './settle.ts';
import type { Settled } from './settle.ts';
import type { TimeParserPolicy } from '../../types/values/time-parsers.ts';

export interface CsvSource extends Source {
  /** The name under which the rows parsed at opening are kept, while there is room. */
  readonly cache: string;
  /** In partition order. */
  readonly splits: readonly CsvSplit[];
  readonly rules: ParseRules;
  readonly types: readonly DataType[];
  readonly hasHeader: boolean;
}

let lastSource = 0;

function rulesFor(
  { layout, writer }: CsvFile,
  columns: number,
  options: CheckedCsvOptions,
  policy: TimeParserPolicy,
): ParseRules {
  const spelling = { ...layout.spelling, policy };
  const { schema, inferSchema = true, mode = 'PERMISSIVE', nullValue } = options;
  const nested = schema?.find(({ type }) => isNested(type) || type === 'void');
  if (nested) {
    throw new PercikError(
      'TYPE_MISMATCH',
      `CSV cannot hold the column "${nested.name}", which is ${nested.type}. Declare it as string.`,
    );
  }
  const ladders = schema
    ? schema.map(({ type }) => declaredLadder(type, spelling))
    : [inferSchema ? inferringLadder(spelling) : declaredLadder('string', spelling)];
  return {
    ladders,
    columns: Array.from({ length: columns }, (_, i) => ({ ladder: schema ? i : 0, floor: 0 })),
    mode,
    nullValue,
    dropsEmptyRows: !writer && guessesRows(options),
  };
}

function reportsByFile(files: readonly CsvFile[], { splits, reports }: Settled): PlacedReport[][] {
  return files.map(({ file, layout }) => {
    let firstLine = layout.line + 1;
    return reports
      .filter((_, i) => splits[i].file === file)
      .map((report) => ({ report, firstLine: (firstLine += report.lines) - report.lines }));
  });
}

async function withAsides(
  job: Job,
  files: readonly CsvFile[],
  splits: readonly CsvSplit[],
  options: CheckedCsvOptions,
): Promise<CsvSplit[]> {
  const rules = await Promise.all(
    files.map(({ file, layout, writer }) =>
      asideRules(job, file, layout, writer ? forPartFiles(options) : options),
    ),
  );
  const byFile = new Map(files.map(({ file }, i) => [file, rules[i]]));
  return splits.map((split) => ({ ...split, asides: byFile.get(split.file) }));
}

function optionsInForce({ layout, encoding }: CsvFile): ReadOptions {
  const { dialect, spelling } = layout;
  const mark = (byte: number): string => (byte === NONE ? '' : String.fromCharCode(byte));
  return {
    sep: decodeText(dialect.separator),
    header: layout.hasHeader,
    skipRows: layout.skippedLines,
    ...(layout.headerRows > 1 && { headerRows: layout.headerRows }),
    encoding,
    quote: mark(dialect.quote),
    escape: mark(dialect.escape === NONE ? dialect.quote : dialect.escape),
    decimal: spelling.marks[0],
    dayFirst: spelling.orders[0] === 'day first',
  };
}

async function open(
  job: Job,
  handles: readonly FileHandle[],
  given: ReadOptions,
  label: string,
): Promise<Opened> {
  const options = checkCsvOptions(given);
  const bytes = handles.reduce((sum, { size }) => sum + size, 0);
  // Files that were opened lately stay parsed, in up to half of the budget.
  const room = job.settings.memoryBytes / 2;
  const keeps = bytes <= room;
  let files = await inspect(job, handles, options);
  for (;;) {
    const table = tableOf(files, options, job.settings.splitBytes);
    const settled = await settle(
      job,
      await withAsides(job, files, table.splits, options),
      rulesFor(files[0], table.names.length, options, job.settings.timeParserPolicy),
      keeps,
    );
    const placed = reportsByFile(files, settled);
    const better = await revised(job, files, placed, options);
    if (better) {
      files = better;
      continue;
    }

    const findings = table.names.map((_, column) =>
      placed.flat().flatMap(({ report, firstLine }) => {
        const finding = report.findings[column];
        if (!finding?.obstacle) return finding ?? [];
        return {
          ...finding,
          obstacle: { ...finding.obstacle, row: firstLine + finding.obstacle.row },
        };
      }),
    );
    const readings = settled.rules.columns.map(
      ({ ladder, floor }) => settled.rules.ladders[ladder][floor],
    );
    const isEmpty = (column: number): boolean =>
      !options.schema && !findings[column].some(({ hasValues }) => hasValues);
    // A separator at the end of each line leaves a column with neither name nor values.
    const width =
      1 +
      table.isNamed.findLastIndex((isNamed, column) => isNamed || !isEmpty(column) || column === 0);
    const schema = table.names
      .slice(0, width)
      .map((name, i) => ({ name, type: isEmpty(i) ? 'string' : readings[i].type }) as const);
    const types = schema.map(({ type }) => type);
    const order = partitionOrder(settled.splits);
    const cache = `csv ${++lastSource}`;
    const closingLines = tallyOf(placed[0], 'closing').count;
    const words = wordingOf(job);
    const warnings = [
      ...table.warnings,
      ...(closingLines > 0 ? [] : await totalWarnings(job, files[0])),
      ...files.flatMap(({ file, encoding, layout }, i) => [
        ...encodingWarnings(
          file.path,
          encoding,
          'encoding' in options,
          sumEvidence(placed[i].map(({ report }) => report.utf8)),
          words,
        ),
        ...(i === 0 ? layout.warnings : []),
        ...layout.skipWarnings,
        ...asideWarnings(file.path, placed[i], options, words),
        ...rowWarnings(file.path, placed[i], settled.rules.mode, words),
      ]),
      ...schema.flatMap(({ name }, i) => columnWarnings(name, readings[i], findings[i], words)),
    ];
    if (keeps)
      job.caches.offer(
        cache,
        Dataset.pick(order.map((i) => settled.parts[i])).map(batchOf, types),
        label,
        bytes,
        room,
      );
    const source: CsvSource = {
      format: 'csv',
      label,
      cache,
      paths: order.map((i) => settled.splits[i].file.path),
      splits: order.map((i) => settled.splits[i]),
      rules: settled.rules,
      types,
      hasHeader: files[0].layout.hasHeader,
      statistics: { rows: settled.reports.reduce((sum, { lines }) => sum + lines, 0), columns: [] },
    };
    // Several files may end differently, and skipFooter would count named comments too.
    const isCounted = closingLines > 0 && files.length === 1 && !options.comment;
    const footer = isCounted && { skipFooter: closingLines };
    const inForce = { ...footer, ...given, ...optionsInForce(files[0]) };
    return { source, schema, warnings, options: inForce };
  }
}

function scan(
  job: Job,
  { cache, splits, rules, types }: CsvSource,
  columns: readonly number[],
): Dataset<Batch> {
  const parsed = job.caches.get<Batch>(cache);
  if (parsed) return parsed.map(pickColumns, columns);
  // Which rows are dropped must not depend on which columns are asked for.
  const wanted = rules.mode === 'DROPMALFORMED' ? [...types.keys()] : columns;
  return Dataset.of(splits)
    .map(parseCsv, { ...rules, wanted })
    .map(
      batchOf,
      wanted.map((column) => types[column]),
    )
    .map(
      pickColumns,
      columns.map((column) => wanted.indexOf(column)),
    );
}

export const csvFormat: Format = { name: 'csv', options: CSV_OPTIONS, open, scan };
