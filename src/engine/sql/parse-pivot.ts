import type { Syntax } from '../expressions/syntax.ts';
import type { PivotedRelation, Relation, UnpivotedRelation } from './ast.ts';
import { acceptAlias, takeDottedName, takeExpression, takeItem } from './parse-expression.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** One, or several in brackets. */
function takeSome<T>(tokens: Tokens, take: () => T): T[] {
  return tokens.sees('(') ? tokens.bracketed(() => tokens.list(take)) : [take()];
}

function takeColumns(tokens: Tokens): Syntax[] {
  return takeSome(tokens, () => ({ kind: 'name', name: takeDottedName(tokens) }));
}

function takeAggregate(tokens: Tokens): Syntax {
  const input = takeExpression(tokens);
  const name = tokens.sees('FOR') ? undefined : acceptAlias(tokens);
  return name === undefined ? input : { kind: 'alias', input, name };
}

/** What follows the word PIVOT. */
export function takePivot(tokens: Tokens, input: Relation): PivotedRelation {
  return tokens.bracketed(() => {
    const aggregates = tokens.list(() => takeAggregate(tokens));
    tokens.expect('FOR');
    const columns = takeColumns(tokens);
    tokens.expect('IN');
    const values = tokens.bracketed(() => tokens.list(() => takeItem(tokens)));
    return { kind: 'pivot', input, aggregates, columns, values };
  });
}

/** What follows the word UNPIVOT. */
export function takeUnpivot(tokens: Tokens, input: Relation): UnpivotedRelation {
  const nulls = tokens.acceptAny('INCLUDE', 'EXCLUDE');
  if (nulls) tokens.expect('NULLS');
  return tokens.bracketed(() => {
    const valueNames = takeSome(tokens, () => takeName(tokens));
    tokens.expect('FOR');
    const labelName = takeName(tokens);
    tokens.expect('IN');
    const groups = tokens.bracketed(() =>
      tokens.list(() => ({ columns: takeColumns(tokens), label: acceptAlias(tokens) })),
    );
    const keepsNulls = nulls === 'INCLUDE';
    return { kind: 'unpivot', input, keepsNulls, labelName, valueNames, groups };
  });
}
