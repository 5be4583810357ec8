import { invalidArgument } from '../../common/arguments.ts';
import { atMost } from '../../common/surplus-arguments.ts';
import { Column, columnSyntax } from '../expressions/column.ts';
import type { ColumnOrName } from '../expressions/column.ts';
import { callNamed } from './parse-call.ts';
import { parseExpression } from './parse.ts';
import { SessionNames } from '../expressions/session-names.ts';

/** A column from the text of a SQL expression. */
export function expr(...args: [text: string]): Column {
  const [text] = atMost(1, 'expr', args);
  return new Column(parseExpression(text));
}

/** Calls a function by its name in SQL, with its arguments in the order that SQL has. */
export function call_function(funcName: string, ...cols: ColumnOrName[]): Column {
  if (typeof funcName !== 'string')
    throw invalidArgument('call_function takes the name of a function first, such as "upper".');
  const name = funcName.toLowerCase();
  const args = cols.map(columnSyntax);
  return new Column(SessionNames.latest.functions.get(name)?.call(args) ?? callNamed(name, args));
}
