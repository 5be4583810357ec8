import type { Syntax } from '../../expressions/syntax.ts';
import type { Plan } from '../plan.ts';
import { repartition, repartitionByRange } from './rows.ts';

export function asksForBroadcast(hint: string): boolean {
  return ['broadcast', 'broadcastjoin', 'mapjoin'].includes(hint);
}

export function isObeyed(hint: string): boolean {
  return (
    asksForBroadcast(hint) || ['coalesce', 'repartition', 'repartition_by_range'].includes(hint)
  );
}

export function broadcast(input: Plan): Plan {
  return { kind: 'broadcast', input, output: input.output };
}

/** Like Spark, it passes over a hint that it does not know. The name is in lower case. */
export function hinted(
  input: Plan,
  hint: string,
  count: number | undefined,
  keys: readonly Syntax[],
): Plan {
  if (asksForBroadcast(hint)) return broadcast(input);
  if (hint === 'coalesce') return repartition(input, count, [], false);
  if (hint === 'repartition') return repartition(input, count, keys, true);
  return hint === 'repartition_by_range' ? repartitionByRange(input, count, keys) : input;
}
