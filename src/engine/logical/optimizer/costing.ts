import type { Plan } from '../plan.ts';
import type { Estimates } from '../statistics/estimates.ts';

/** What the rules that go by cost know of the plan that they were given. */
export interface Costing {
  readonly estimates: Estimates;
  /** Their rows must stay in the partitions, and the order, that the query as written gives. */
  readonly placed: ReadonlySet<Plan>;
  readonly shared: ReadonlySet<Plan>;
  /** Work on fewer rows is quick in any order, so it keeps the one that its author expects. */
  readonly smallRows: number;
}
