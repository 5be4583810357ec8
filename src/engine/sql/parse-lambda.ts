import { literal } from '../expressions/expr.ts';
import { nameParts, sameName } from '../expressions/scope.ts';
import { callOf, replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { takeExpression } from './parse-expression.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

/** Whether `x ->` or `(x, i) ->` comes next. */
export function seesLambda(tokens: Tokens): boolean {
  if (!tokens.sees('(')) return tokens.peek(1).key === '->';
  let ahead = 2;
  while (tokens.peek(ahead).key === ',') ahead += 2;
  return tokens.peek(ahead).key === ')' && tokens.peek(ahead + 1).key === '->';
}

/** Whether the call that comes next is given a lambda. That tells the function `exists` from a subquery. */
export function seesCallWithLambda(tokens: Tokens): boolean {
  let depth = 1;
  for (let ahead = 2; depth > 0 && tokens.peek(ahead).kind !== 'end'; ahead++) {
    const { key } = tokens.peek(ahead);
    if (key === '->' && depth === 1) return true;
    depth += Number(key === '(') - Number(key === ')');
  }
  return false;
}

/** A variable hides any column of its name. The lambdas within have taken their own names already. */
export function takeLambda(tokens: Tokens): Syntax {
  const names = tokens.sees('(')
    ? tokens.bracketed(() => tokens.list(() => takeName(tokens)))
    : [takeName(tokens)];
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length)
    tokens.fail('two variables of this lambda have the same name. Rename one');
  tokens.expect('->');
  const input = replaceSyntax(takeExpression(tokens), (part) => {
    if (part.kind !== 'name') return undefined;
    const [first, ...members] = nameParts(part.name);
    const name = names.find((own) => sameName(own, first));
    if (name === undefined) return undefined;
    return members.reduce<Syntax>(
      (struct, member) => callOf('struct member', struct, literal(member, 'string')),
      { kind: 'variable', name },
    );
  });
  return { kind: 'lambda', names, input };
}
