import { unsupported } from '../../common/errors.ts';
import { PATH_PREFIXES } from '../formats/warehouse.ts';
import type { JoinKind } from '../logical/plan.ts';
import type { Relation, SampledRelation } from './ast.ts';
import { takeCall } from './parse-call.ts';
import { acceptAlias, takeExpression } from './parse-expression.ts';
import { takeWhole } from './parse-literals.ts';
import { takePivot, takeUnpivot } from './parse-pivot.ts';
import {
  queryOf,
  seesClause,
  seesQuery,
  takeNames,
  takeQuery,
  takeTableName,
  takeValues,
} from './parse-query.ts';
import { isName, takeName } from './tokens.ts';
import type { Tokens } from './tokens.ts';

const MOST_TABLES = 1000;

/** Spark's clauses that may follow a table, and what to do without them. */
const MISSING_CLAUSES = [
  { words: ['ASOF', 'JOIN'], instead: 'Use a LATERAL subquery with ORDER BY and LIMIT 1.' },
  { words: ['APPROX', 'NEAREST'], instead: 'Use a LATERAL subquery with ORDER BY and LIMIT.' },
  { words: ['EXACT', 'NEAREST'], instead: 'Use a LATERAL subquery with ORDER BY and LIMIT.' },
  { words: ['BIN', 'BY'], instead: 'Group by date_trunc or window.' },
  { words: ['VERSION', 'AS', 'OF'], instead: 'A table has only its present rows.' },
  { words: ['TIMESTAMP', 'AS', 'OF'], instead: 'A table has only its present rows.' },
  { words: ['FOR', 'VERSION'], instead: 'A table has only its present rows.' },
  { words: ['FOR', 'TIMESTAMP'], instead: 'A table has only its present rows.' },
  { words: ['TABLESAMPLE', 'SYSTEM'], instead: 'Leave out the word SYSTEM.' },
];

const MISSING_FUNCTIONS = /^(UNNEST|COLLATIONS|SQL_KEYWORDS|VARIANT_EXPLODE(_OUTER)?)$/;

function refuseMissingClauses(tokens: Tokens): void {
  const missing = MISSING_CLAUSES.find(({ words }) => tokens.sees(...words));
  if (missing) throw unsupported(missing.words.join(' '), missing.instead);
}

function acceptJoin(tokens: Tokens): JoinKind | undefined {
  const side = tokens.acceptAny('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL');
  const filter =
    side === undefined || side === 'LEFT' ? tokens.acceptAny('SEMI', 'ANTI') : undefined;
  if (!side && !filter && !tokens.sees('JOIN')) return undefined;
  if (!filter && side && side !== 'INNER' && side !== 'CROSS') tokens.accept('OUTER');
  refuseMissingClauses(tokens);
  tokens.expect('JOIN');
  return (filter ?? side ?? 'INNER').replace('CROSS', 'INNER').toLowerCase() as JoinKind;
}

function takeLateral(tokens: Tokens, input: Relation): Relation {
  const suffix = tokens.accept('OUTER') ? '_outer' : '';
  const call = takeExpression(tokens);
  const generator =
    call.kind === 'call' && /^(explode|posexplode|inline)$/.test(call.name)
      ? { ...call, name: call.name + suffix }
      : call;
  const alias = isName(tokens.peek()) && !seesClause(tokens) ? takeName(tokens) : undefined;
  return {
    kind: 'lateral',
    input,
    generator,
    alias,
    columns: tokens.accept('AS') ? tokens.list(() => takeName(tokens)) : [],
  };
}

function acceptJoined(tokens: Tokens, left: Relation): Relation | undefined {
  const isNatural = tokens.accept('NATURAL');
  const how = !isNatural && tokens.accept(',') ? 'inner' : acceptJoin(tokens);
  if (!how) return isNatural ? tokens.expected('JOIN') : undefined;
  const isLateral = tokens.accept('LATERAL');
  const right = takeRelation(tokens);
  const using = isNatural ? 'natural' : tokens.accept('USING') ? takeNames(tokens) : undefined;
  const on = !using && tokens.accept('ON') ? takeExpression(tokens) : undefined;
  return { kind: 'join', left, right, how, isLateral, using, on };
}

/** A clause that makes a new relation of all that comes before it. */
function acceptExtension(tokens: Tokens, input: Relation): Relation | undefined {
  refuseMissingClauses(tokens);
  if (tokens.accept('LATERAL', 'VIEW')) return takeLateral(tokens, input);
  if (tokens.accept('PIVOT')) return withAlias(tokens, takePivot(tokens, input));
  if (tokens.accept('UNPIVOT')) return withAlias(tokens, takeUnpivot(tokens, input));
  return acceptJoined(tokens, input);
}

export function takeFrom(tokens: Tokens): Relation {
  // The first table has none before it to read, so there the word changes nothing.
  tokens.accept('LATERAL');
  let relation = takeRelation(tokens);
  for (let parts = 1; parts <= MOST_TABLES; parts++) {
    const extended = acceptExtension(tokens, relation);
    if (!extended) return relation;
    relation = extended;
  }
  return tokens.refuse(`joins more than ${MOST_TABLES} tables`, 'Use views.');
}

function takeFunction(tokens: Tokens): Relation {
  const start = tokens.peek();
  if (MISSING_FUNCTIONS.test(start.key)) {
    throw unsupported(
      `the table function ${start.key.toLowerCase()}`,
      'For the items of an array, use explode or posexplode.',
    );
  }
  const call = takeCall(tokens);
  if (call.kind !== 'call') return tokens.fail('this function gives no table', start);
  return { kind: 'function', call };
}

function takeSource(tokens: Tokens): Relation {
  if (tokens.sees('VALUES')) return { kind: 'derived', query: queryOf(takeValues(tokens)) };
  if (tokens.sees('(')) {
    const isQuery = seesQuery(tokens, 1);
    return tokens.bracketed(() =>
      isQuery
        ? { kind: 'derived', query: takeQuery(tokens) }
        : tokens.nested(() => takeFrom(tokens)),
    );
  }
  if (isName(tokens.peek()) && tokens.peek(1).key === '(') return takeFunction(tokens);
  const format = tokens.peek().text.toLowerCase();
  const isPath = PATH_PREFIXES.includes(format) || tokens.peek(2).text.includes('/');
  if (!isPath || tokens.peek(1).key !== '.') return { kind: 'table', name: takeTableName(tokens) };
  tokens.take();
  tokens.expect('.');
  return { kind: 'file', format, path: takeName(tokens, 'a path in backticks') };
}

function takeSampleSize(tokens: Tokens): SampledRelation['size'] {
  const start = tokens.peek();
  const share = (fraction: number): SampledRelation['size'] =>
    fraction >= 0 && fraction <= 1
      ? { fraction }
      : tokens.fail('a sample must have from 0 to 100 percent of the rows', start);
  if (tokens.accept('BUCKET')) {
    const buckets = takeWhole(tokens);
    tokens.expect('OUT', 'OF');
    return share(buckets / takeWhole(tokens));
  }
  const size = takeExpression(tokens);
  if (tokens.accept('ROWS')) return { rows: size };
  if (!tokens.accept('PERCENT')) tokens.expected('PERCENT or ROWS');
  return share(start.kind === 'number' && size.kind === 'literal' ? Number(start.text) / 100 : NaN);
}

function withSample(tokens: Tokens, input: Relation): Relation {
  refuseMissingClauses(tokens);
  if (!seesClause(tokens) || !tokens.accept('TABLESAMPLE')) return input;
  tokens.accept('BERNOULLI');
  const size = tokens.bracketed(() => takeSampleSize(tokens));
  const isSeeded = tokens.accept('REPEATABLE');
  const seed = isSeeded ? tokens.bracketed(() => takeWhole(tokens)) : undefined;
  return { kind: 'sampled', input, size, seed };
}

/** A table is known by its own name, until it is given another. */
function ownAlias(source: Relation): string | undefined {
  return source.kind === 'table' ? source.name : undefined;
}

export function takeRelation(tokens: Tokens): Relation {
  const source = takeSource(tokens);
  if (tokens.sees('WITH', '('))
    throw unsupported(
      'options after a table',
      'Read the file with spark.read, and make it a view.',
    );
  return withAlias(tokens, withSample(tokens, source), ownAlias(source));
}

export function withAlias(tokens: Tokens, input: Relation, otherwise?: string): Relation {
  const given = acceptAlias(tokens);
  const alias = given ?? otherwise;
  if (alias === undefined) return input;
  const columns = given !== undefined && tokens.sees('(') ? takeNames(tokens) : undefined;
  return { kind: 'aliased', input, alias, columns };
}
