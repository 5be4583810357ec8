import type { Definition } from '../expressions/definitions.ts';
import type { Lambda } from '../expressions/expr.ts';
import { IN_TURN } from '../expressions/shallow.ts';

/** What a deep expression becomes. */
export const inTurn: Definition = {
  name: IN_TURN,
  params: ['first any', '...steps any'],
  format: (steps) => `(${steps.join(', then ')})`,
  evaluate: ({ args: [first, ...steps] }, frame) =>
    (steps as Lambda[]).reduce((column, { variables: [{ id }], body }) => {
      return frame.with([id], () => ({ column, rows: null })).evaluate(body);
    }, frame.evaluate(first)),
};
