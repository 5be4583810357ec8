import { atMost } from '../../common/surplus-arguments.ts';
import { Column } from '../expressions/column.ts';
import { parseExpression } from './parse.ts';

/** A column from the text of a SQL expression. */
export function expr(...args: [text: string]): Column {
  const [text] = atMost(1, 'expr', args);
  return new Column(parseExpression(text));
}
