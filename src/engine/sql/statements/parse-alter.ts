import { unsupported } from '../../../common/errors.ts';
import { takeTableName } from '../parse-query.ts';
import { takeName } from '../tokens.ts';
import type { Tokens } from '../tokens.ts';
import type { Alteration, Statement } from './ast.ts';
import {
  acceptPartition,
  takeColumnDefinition,
  takeColumnDefinitions,
  takeKey,
  takeProperties,
  takeText,
  takeWrittenQuery,
} from './parse-parts.ts';

const REMAKE = 'Make a new table with CREATE TABLE … AS SELECT, and rename that.';

function takeColumnComment(tokens: Tokens): Alteration {
  tokens.accept('COLUMN');
  const column = takeName(tokens);
  if (tokens.accept('COMMENT')) return { kind: 'comment', column, comment: takeText(tokens) };
  throw unsupported("a way to change a column's name or type", REMAKE);
}

function takeAlteration(tokens: Tokens): Alteration {
  if (tokens.accept('RENAME', 'TO')) return { kind: 'rename', to: takeTableName(tokens) };
  if (tokens.accept('ADD', 'COLUMNS') || tokens.accept('ADD', 'COLUMN')) {
    const columns = tokens.sees('(')
      ? takeColumnDefinitions(tokens)
      : tokens.list(() => takeColumnDefinition(tokens));
    return { kind: 'add columns', columns };
  }
  if (tokens.acceptAny('ALTER', 'CHANGE')) return takeColumnComment(tokens);
  if (tokens.accept('SET', 'TBLPROPERTIES'))
    return { kind: 'set properties', properties: takeProperties(tokens) };
  if (tokens.accept('UNSET', 'TBLPROPERTIES')) {
    tokens.accept('IF', 'EXISTS');
    return {
      kind: 'unset properties',
      keys: tokens.bracketed(() => tokens.list(() => takeKey(tokens))),
    };
  }
  if (tokens.accept('AS')) return { kind: 'redefine', ...takeWrittenQuery(tokens) };
  const verb = tokens.acceptAny('ADD', 'DROP', 'RENAME', 'REPLACE', 'SET', 'CLUSTER', 'PARTITION');
  if (!verb) tokens.expected('RENAME TO, ADD COLUMNS, DROP PARTITION or SET TBLPROPERTIES');
  const mayBeAbsent = tokens.accept('IF', 'EXISTS');
  if (verb === 'DROP' && tokens.sees('PARTITION'))
    return { kind: 'drop partition', mayBeAbsent, partition: acceptPartition(tokens) };
  if (verb === 'ADD' && (tokens.sees('PARTITION') || tokens.sees('IF')))
    throw unsupported(
      'ALTER TABLE … ADD PARTITION',
      'A partition is there as soon as it has rows or files.',
    );
  throw unsupported(`ALTER TABLE … ${verb} ${tokens.peek().key}`.trim(), REMAKE);
}

export function takeAlter(tokens: Tokens): Statement {
  if (!tokens.acceptAny('TABLE', 'VIEW')) tokens.expected('TABLE or VIEW');
  const name = takeTableName(tokens);
  if (tokens.accept('RECOVER', 'PARTITIONS')) return { kind: 'refresh', name };
  return { kind: 'alter', name, change: takeAlteration(tokens) };
}
