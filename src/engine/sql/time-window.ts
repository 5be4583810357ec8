// After GROUP BY window(…), the name `window` stands for that key.
import { unsupported } from '../../common/errors.ts';
import { literal } from '../expressions/expr.ts';
import { nameParts } from '../expressions/scope.ts';
import { callOf, replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Arrangement, Select } from './ast.ts';

interface Clauses {
  readonly select: Select;
  readonly arrangement: Arrangement | undefined;
}

function isCallOf(syntax: Syntax, name: string): boolean {
  return syntax.kind === 'call' && syntax.name === name;
}

function spelledOut(syntax: Syntax, window: Syntax): Syntax {
  return replaceSyntax(syntax, (part) => {
    if (isCallOf(part, 'window')) return part;
    const [first, ...members] = part.kind === 'name' ? nameParts(part.name) : [];
    if (first?.toLowerCase() !== 'window') return undefined;
    return members.reduce(
      (struct, name) => callOf('struct member', struct, literal(name, 'string')),
      window,
    );
  });
}

/** A selected `window.start` is still named `start`. */
function spelledOutItem(item: Syntax, window: Syntax): Syntax {
  const input = spelledOut(item, window);
  if (item.kind !== 'name' || input.kind === 'name') return input;
  return { kind: 'alias', input, name: nameParts(item.name).reverse()[0] };
}

export function withTimeWindow({ select, arrangement }: Clauses): Clauses {
  const keys = select.groupBy?.keys ?? [];
  if (keys.some((key) => isCallOf(key, 'session_window')))
    throw unsupported(
      'session_window',
      'Find the gaps with lag, and number the sessions with a running sum.',
    );
  const window = keys.find((key) => isCallOf(key, 'window'));
  if (!window) return { select, arrangement };
  return {
    select: {
      ...select,
      items: select.items.map((item) => spelledOutItem(item, window)),
      having: select.having && spelledOut(select.having, window),
      qualify: select.qualify && spelledOut(select.qualify, window),
    },
    arrangement: arrangement && {
      ...arrangement,
      orderBy: arrangement.orderBy.map((order) => spelledOut(order, window)),
    },
  };
}
