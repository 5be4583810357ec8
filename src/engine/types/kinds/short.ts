import { simpleKind } from '../definition.ts';
import { narrowIntegral } from '../integral.ts';

export const shortKind = simpleKind({
  type: 'short',
  sqlName: 'smallint',
  suffix: 's',
  rank: 2,
  ...narrowIntegral({ bits: 16, digits: 5 }),
});
