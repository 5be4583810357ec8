import { simpleKind } from '../definition.ts';
import { narrowIntegral } from '../integral.ts';

export const byteKind = simpleKind({
  type: 'byte',
  sqlName: 'tinyint',
  suffix: 'y',
  rank: 1,
  ...narrowIntegral({ bits: 8, digits: 3 }),
});
