// The WINDOW clause. It comes after the expressions that use its names.
import { PercikError } from '../../common/errors.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax, WindowSyntax } from '../expressions/syntax.ts';
import type { Body, Query } from './ast.ts';
import { NAMED_WINDOW, takeWindow } from './parse-call.ts';
import { takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

type Windows = ReadonlyMap<string, WindowSyntax>;

function windowNamed(name: string, windows: Windows): WindowSyntax {
  const window = windows.get(name.toLowerCase());
  if (window) return window;
  throw new PercikError(
    'INVALID_QUERY',
    `There is no window "${name}". Define it with WINDOW ${name} AS (…).`,
  );
}

export function acceptWindows(tokens: Tokens): Windows {
  const windows = new Map<string, WindowSyntax>();
  if (!tokens.accept('WINDOW')) return windows;
  const otherNames = new Map<string, string>();
  tokens.list(() => {
    const start = tokens.peek();
    const name = takeName(tokens).toLowerCase();
    if (windows.has(name) || otherNames.has(name))
      tokens.fail('this window is defined twice', start);
    tokens.expect('AS');
    if (tokens.sees('(')) windows.set(name, takeWindow(tokens));
    else otherNames.set(name, takeName(tokens));
  });
  for (const [name, other] of otherNames) windows.set(name, windowNamed(other, windows));
  return windows;
}

function inSyntax(syntax: Syntax, windows: Windows): Syntax {
  return replaceSyntax(syntax, (part) =>
    part.kind === 'call' && part.name === NAMED_WINDOW
      ? { kind: 'over', input: part.args[0], window: windowNamed(String(part.data), windows) }
      : undefined,
  );
}

function inBody(body: Body, shared: Windows): Body {
  if (body.kind !== 'select') return body;
  const windows = new Map([...shared, ...(body.windows ?? [])]);
  const items = body.items.map((item) => inSyntax(item, windows));
  return { ...body, windows, items, qualify: body.qualify && inSyntax(body.qualify, windows) };
}

function inSets(root: Body, shared: Windows): Body {
  const chain = [];
  let first = root;
  for (; 'left' in first; first = first.left) chain.push(first);
  return chain.reduceRight<Body>(
    (left, operation) => ({ ...operation, left, right: inSets(operation.right, shared) }),
    inBody(first, shared),
  );
}

/** Spells out each `OVER name`. The windows that are `shared` were defined after ORDER BY. */
export function withNamedWindows(query: Query, shared: Windows): Query {
  const body = inSets(query.body, shared);
  const { arrangement } = query;
  if (!arrangement) return { ...query, body };
  const windows = (body.kind === 'select' && body.windows) || shared;
  const orderBy = arrangement.orderBy.map((order) => inSyntax(order, windows));
  return { ...query, body, arrangement: { ...arrangement, orderBy } };
}
