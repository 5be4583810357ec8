import { definitionOf } from '../expressions/definitions.ts';
import { literal } from '../expressions/expr.ts';
import { sameName } from '../expressions/scope.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { takeExpression } from './parse-expression.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** Parameters in order, each with its default if it has one. */
type Signature = Readonly<Record<string, string | null | undefined>>;

/** Spark takes `name => value` for only a few functions. */
function signatureOf(called: string): Signature | undefined {
  if (/^(pos)?explode(_outer)?$/.test(called)) return { collection: undefined };
  if (/^inline(_outer)?$/.test(called)) return { input: undefined };
  if (called !== 'mask') return undefined;
  return { str: undefined, upperChar: 'X', lowerChar: 'x', digitChar: 'n', otherChar: null };
}

export function seesNamedArgument(tokens: Tokens): boolean {
  return tokens.peek(1).key === '=>';
}

/** Reads the arguments that come by name, and gives all of the call's in their order. */
export function takeNamedArguments(tokens: Tokens, called: string, before: Syntax[]): Syntax[] {
  const signature =
    signatureOf(called) ??
    tokens.fail(`${definitionOf(called).name} takes no arguments by name. Give them in order`);
  const names = Object.keys(signature);
  const args: (Syntax | undefined)[] = [...before];
  tokens.list(() => {
    if (!seesNamedArgument(tokens)) tokens.fail('arguments without a name must come first');
    const token = tokens.peek();
    const name = takeName(tokens);
    const place = names.findIndex((own) => sameName(own, name));
    if (place < 0) tokens.fail(`${called} takes only ${names.join(', ')}`, token);
    if (args[place]) tokens.fail('this argument is given twice', token);
    tokens.expect('=>');
    args[place] = takeExpression(tokens);
  });
  return Object.entries(signature).map(
    ([name, fallback], i) =>
      args[i] ??
      (fallback === undefined
        ? tokens.fail(`${called} needs its ${name}`)
        : literal(fallback, 'string')),
  );
}
