import type { DeclaredClass } from './declaration.ts';
import * as stages from './stages.ts';

const constructed: readonly DeclaredClass[] = Object.values(stages);
const fitted = constructed.flatMap(({ declaration }) => declaration.model?.() ?? []);

/** Every built-in stage and model, by its kind. */
export const CLASSES: ReadonlyMap<string, DeclaredClass> = new Map(
  [...constructed, ...fitted].map((Class) => [Class.declaration.kind, Class]),
);
