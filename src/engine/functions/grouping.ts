import { define, family } from './define.ts';

export const grouping = define({
  name: 'grouping',
  doc: 'In a rollup, a cube or grouping sets: 1 where the row sums up all values of this key, and else 0.',
  role: 'grouping',
  params: ['col any'],
  returns: 'byte',
  nullable: false,
});

export const grouping_id = define({
  name: 'grouping_id',
  doc: 'The `grouping` of each key, as the bits of one number. The first key is the highest bit.',
  role: 'grouping',
  params: ['...cols? any'],
  returns: 'long',
  nullable: false,
});

export const GROUPING_FUNCTIONS = family(grouping, grouping_id);
