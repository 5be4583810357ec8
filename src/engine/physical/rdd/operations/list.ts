import type { NamedOperation } from '../operation.ts';
import * as byKey from './by-key.ts';
import * as dealing from './dealing.ts';
import * as eachItem from './each-item.ts';
import * as ordering from './ordering.ts';
import * as sampling from './sampling.ts';
import * as summaries from './summaries.ts';

const BY_NAME = { ...byKey, ...dealing, ...eachItem, ...ordering, ...sampling, ...summaries };

export type Operations = typeof BY_NAME;

/** Every function that those files export. They load on first use. */
export const RDD_OPERATIONS: readonly NamedOperation[] = Object.entries(BY_NAME).map(
  ([name, run]) => ({ name, run }),
);
