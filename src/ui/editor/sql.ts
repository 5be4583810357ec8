import { ifNotIn } from '@codemirror/autocomplete';
import type { Completion, CompletionSource } from '@codemirror/autocomplete';
import { keywordCompletionSource, schemaCompletionSource, SQLDialect } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import type { Percik } from '../../index.ts';
import { suggestions } from './suggestions.ts';

const DIALECT = SQLDialect.define({
  keywords:
    'all and anti as asc between by case cast create cross current desc describe distinct drop else end except exists explain false ' +
    'filter following from full group having if ilike in inner intersect interval is join lateral left like limit not null nulls ' +
    'offset on or order outer over partition preceding range replace right rlike row rows select semi show table tables temp then ' +
    'true unbounded union using values view when where window with',
  types: 'int bigint float double decimal string boolean date timestamp',
  identifierQuotes: '`',
  doubleQuotedStrings: true,
  backslashEscapes: true,
  caseInsensitiveIdentifiers: true,
});

/** The parts of a query where no name can be meant. */
const NAMELESS = ['String', 'Number', 'LineComment', 'BlockComment'];

/** `tables` gives the columns of each table that can be named now. */
export function sqlLanguage(
  spark: Percik,
  tables: () => Readonly<Record<string, readonly string[]>>,
): Extension {
  const functions = spark.catalog.listFunctions().map(({ name, signature, description }) => ({
    label: name,
    detail: signature.slice(name.length),
    info: description,
  }));
  const columns = (): Completion[] =>
    [...new Set(Object.values(tables()).flat())].map((label) => ({
      label,
      apply: /^[\p{L}_][\p{L}\d_]*$/u.test(label) ? label : `\`${label.replaceAll('`', '``')}\``,
      boost: 1,
    }));
  const names: CompletionSource = (context) => {
    const word = context.matchBefore(/[\p{L}\d_]*/u);
    const isMember = context.matchBefore(/[.'"][\p{L}\d_]*/u);
    return word && !isMember && (word.text || context.explicit)
      ? { from: word.from, options: [...columns(), ...functions] }
      : null;
  };
  const sources: CompletionSource[] = [
    (context) => schemaCompletionSource({ dialect: DIALECT, schema: tables() })(context),
    keywordCompletionSource(DIALECT, true),
    names,
  ];
  const completion = suggestions(sources.map((source) => ifNotIn(NAMELESS, source)));
  return [completion, DIALECT.extension];
}
