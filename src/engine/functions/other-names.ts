// Further names that PySpark has for functions, which SQL reaches through aliases or not at all.
import { atMost } from '../../common/surplus-arguments.ts';
import type { Column, ColumnOrName } from '../expressions/column.ts';
import { col } from './basics.ts';
import { exposeAs } from './define.ts';

export const char_length = exposeAs('char_length', ['str any']);
export const character_length = exposeAs('character_length', ['str any']);
export const lcase = exposeAs('lcase', ['str string']);
export const ucase = exposeAs('ucase', ['str string']);
export const position = exposeAs('position', ['substr string', 'str string', 'start? integer']);
export const printf = exposeAs('printf', ['format string', '...cols? any']);
export const random = exposeAs('random', ['seed? long']);
export const toDegrees = exposeAs('degrees', ['col double']);
export const toRadians = exposeAs('radians', ['col double']);

export const array_agg = exposeAs('array_agg', ['col any']);
export const every = exposeAs('every', ['col boolean']);
export const some = exposeAs('some', ['col boolean']);
export const std = exposeAs('std', ['col double']);

const PICK = ['col any', 'ignoreNulls? boolean'] as const;

export const first_value = exposeAs('first_value', PICK);
export const last_value = exposeAs('last_value', PICK);

type Order = 'asc_nulls_first' | 'asc_nulls_last' | 'desc_nulls_first' | 'desc_nulls_last';

function ordering(order: Order): (col: ColumnOrName) => Column {
  return (...args) => col(atMost(1, order, args)[0])[order]();
}

export const asc_nulls_first = ordering('asc_nulls_first');
export const asc_nulls_last = ordering('asc_nulls_last');
export const desc_nulls_first = ordering('desc_nulls_first');
export const desc_nulls_last = ordering('desc_nulls_last');
