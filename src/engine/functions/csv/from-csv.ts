import { atMost } from '../../../common/surplus-arguments.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { Column, columnSyntax, valueSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { callOf } from '../../expressions/syntax.ts';
import {
  isDecimal,
  isFloating,
  isIntegral,
  isNested,
  isStruct,
  isTemporal,
  structFields,
  structOf,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { caster } from '../../types/values/cast.ts';
import type { Value } from '../../types/values/value.ts';
import { family } from '../define.ts';
import { DATE_OPTIONS, timeReader } from '../text-formats/values.ts';
import { MalformedRecords, MODE_OPTIONS } from '../text-formats/malformed.ts';
import { constantText, folded, Options, optionsSyntax } from '../text-formats/options.ts';
import type { FormatOptions } from '../text-formats/options.ts';
import { decimalTypeOf, schemaSyntax, schemaText, typeOfSchema } from '../text-formats/schemas.ts';
import type { SchemaArgument } from '../text-formats/schemas.ts';
import { Dialect, DIALECT_OPTIONS } from './dialect.ts';

const OPTIONS = [
  ...DIALECT_OPTIONS,
  ...DATE_OPTIONS,
  ...MODE_OPTIONS,
  'nanValue',
  'positiveInf',
  'negativeInf',
] as const;

type ReadOptions = Options<(typeof OPTIONS)[number]>;

/** Gives null for a text that does not fit. */
type Parse = (text: string) => Value;

const WHOLE_NUMBER = /^[+-]?\d+$/;

function floatingParser(cast: Parse, options: ReadOptions): Parse {
  const words = new Map([
    [options.text('nanValue') ?? 'NaN', NaN],
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
  ]);
  return (text) => words.get(text) ?? (/\d|NaN|Infinity/.test(text) ? cast(text) : null);
}

/** These are stricter than casts, as Java's parsers are. */
function fieldParser(type: DataType, options: ReadOptions): Parse {
  if (isNested(type))
    throw new ArgumentError(`CSV cannot hold a ${type}. Declare that column as string.`);
  if (isTemporal(type)) return timeReader(type, options);
  const cast = caster('string', type, true);
  if (isFloating(type)) return floatingParser(cast, options);
  if (isIntegral(type)) return (text) => (WHOLE_NUMBER.test(text) ? cast(text) : null);
  if (isDecimal(type)) return (text) => (/\s/.test(text) ? null : cast(text.replaceAll(',', '')));
  return type === 'boolean' ? (text) => (/^(true|false)$/i.test(text) ? cast(text) : null) : cast;
}

function splitterOf(options: ReadOptions): (line: string) => (string | null)[] {
  const dialect = new Dialect(options, false);
  const nullText = options.text('nullValue') ?? '';
  const emptyText = options.text('emptyValue') ?? '';
  return (line) =>
    dialect.split(line).map(({ text, isQuoted }) => {
      const meant = text || (isQuoted ? emptyText : nullText);
      return meant === nullText ? null : meant;
    });
}

function parserOf([, schema, given]: readonly Expr[]): Parse {
  const type = typeOfSchema(schema);
  if (!isStruct(type))
    throw new ArgumentError(`its schema is ${type}. Give columns, such as "id int".`);
  const options = new Options(given, OPTIONS);
  const malformed = new MalformedRecords(type, options);
  const split = splitterOf(options);
  const parsers = structFields(type)
    .filter((_, position) => position !== malformed.keptAt)
    .map((field) => fieldParser(field.type, options));
  return (line) => {
    const texts = split(line);
    const values = parsers.map((parse, i) => (texts[i] == null ? null : parse(texts[i])));
    const fits =
      texts.length === values.length &&
      texts.every((text, i) => text === null || values[i] !== null);
    if (malformed.keptAt >= 0) values.splice(malformed.keptAt, 0, null);
    return fits ? values : malformed.resultOf(line, values);
  };
}

const fromCsv: Definition = {
  name: 'from_csv',
  doc: 'A line of CSV as a struct of the schema. What does not fit is null.',
  params: ['col string', 'schema =any plain', 'options? any plain'],
  coerce([line, ...constants]) {
    const args = [line, ...constants.map((arg) => folded(arg, 'schema and options'))];
    parserOf(args);
    return args;
  },
  returns: ([, schema]) => typeOfSchema(schema),
  format: ([line]) => `from_csv(${line})`,
  evaluate: byRowWith(({ args }) => parserOf(args)),
};

export function from_csv(
  ...args: [col: ColumnOrName, schema: SchemaArgument, options?: FormatOptions]
): Column {
  const [col, schema, options] = atMost(3, 'from_csv', args);
  return new Column(
    callOf('from_csv', columnSyntax(col), schemaSyntax(schema), ...optionsSyntax(options)),
  );
}

/** The first type that takes the text, from the strictest. */
function inferType(text: string | null, options: ReadOptions): DataType {
  if (text === null) return 'string';
  const decimal = WHOLE_NUMBER.test(text) ? decimalTypeOf(text) : undefined;
  const mayBeDate = options.text('dateFormat') !== undefined || /^\d{4}-\d\d-\d\d$/.test(text);
  const types = [
    'integer',
    'long',
    decimal,
    'double',
    mayBeDate && 'date',
    'timestamp',
    'boolean',
  ] as const;
  return types.find((type) => type && fieldParser(type, options)(text) !== null) || 'string';
}

const schemaOfCsv: Definition = {
  name: 'schema_of_csv',
  doc: 'The schema of a constant line of CSV, in the form that `from_csv` takes.',
  params: ['csv =any', 'options? any'],
  format: ([line]) => `schema_of_csv(${line})`,
  rewrite([line, given]) {
    const options = new Options(given, OPTIONS);
    const texts = splitterOf(options)(constantText(line, 'line'));
    const fields = texts.map((text, i) => ({ name: `_c${i}`, type: inferType(text, options) }));
    return literal(schemaText(structOf(fields)), 'string');
  },
};

export function schema_of_csv(...args: [csv: string | Column, options?: FormatOptions]): Column {
  const [csv, options] = atMost(2, 'schema_of_csv', args);
  return new Column(callOf('schema_of_csv', valueSyntax(csv), ...optionsSyntax(options)));
}

export const FROM_CSV_FUNCTIONS = family(fromCsv, schemaOfCsv);
