import type { DeclaredClass } from './declaration.ts';
import * as lateStages from './late-stages.ts';
import * as stages from './stages.ts';

const constructed: readonly DeclaredClass[] = Object.values({ ...stages, ...lateStages }).filter(
  (member) => 'declaration' in member,
);
const fitted = constructed.flatMap(({ declaration }) => declaration.model?.() ?? []);

/** Every built-in stage and model, by its kind. */
export const CLASSES: ReadonlyMap<string, DeclaredClass> = new Map(
  [...constructed, ...fitted].map((Class) => [Class.declaration.kind, Class]),
);
