import { simpleKind } from '../definition.ts';
import { narrowIntegral } from '../integral.ts';

export const integerKind = simpleKind({
  type: 'integer',
  sqlName: 'int',
  rank: 3,
  ...narrowIntegral({ bits: 32, digits: 10 }),
});
