import type { Definition } from '../../expressions/definitions.ts';
import * as names from './names.ts';

export const LACKING_FUNCTIONS: readonly Definition[] = Object.entries(names).map(
  ([name, refuse]) => ({ name, params: [], refuse }),
);
