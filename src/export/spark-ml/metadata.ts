import { isRecord } from '../../engine/types/values/from-js.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { CLASSES } from '../../ml/classes.ts';

/** The oldest Spark whose layout this is. */
const WRITTEN_AS = '3.5.0';
const NOT_FINITE = new Map<unknown, number>([
  ['NaN', NaN],
  ['Inf', Infinity],
  ['-Inf', -Infinity],
]);

export interface Metadata {
  readonly class: string;
  readonly sparkVersion: string;
  readonly uid: string;
  readonly paramMap: Readonly<Record<string, unknown>>;
  readonly defaultParamMap?: Readonly<Record<string, unknown>>;
}

/** Spark refuses `1` where it wants a double, and JSON.stringify writes no `1.0`. */
export function jsonOf(given: unknown, isDouble = false): string {
  if (Array.isArray(given)) return `[${given.map((item) => jsonOf(item, isDouble))}]`;
  if (typeof given === 'bigint') return String(given);
  if (typeof given !== 'number' || !isDouble) return JSON.stringify(given);
  if (!Number.isFinite(given)) return `"${String(given).replace('Infinity', 'Inf')}"`;
  return /[.e]/.test(String(given)) ? String(given) : `${given}.0`;
}

export function doublesIn(given: unknown): unknown {
  return Array.isArray(given) ? given.map(doublesIn) : (NOT_FINITE.get(given) ?? given);
}

/** A parameter that is a dense or a sparse vector. */
export function vectorIn(given: unknown): Vector {
  const { size, indices, values } = given as { size: number; indices?: number[]; values: number[] };
  return indices ? Vectors.sparse(size, indices, values) : Vectors.dense(values);
}

/** The values of `params` are JSON already. */
export function metadataText(
  kind: string,
  uid: string,
  params: readonly (readonly [string, string])[],
  facts = {},
): string {
  const known = {
    class: `org.apache.spark.${CLASSES.get(kind)?.declaration.sparkPackage}.${kind}`,
    timestamp: Date.now(),
    sparkVersion: WRITTEN_AS,
    uid,
    defaultParamMap: {},
    ...facts,
  };
  const paramMap = params.map(([name, json]) => `"${name}":${json}`);
  return `${JSON.stringify(known).slice(0, -1)},"paramMap":{${paramMap}}}`;
}

export function parseMetadata(text: string): Metadata | undefined {
  // A seed may have more digits than a double holds.
  const parsed: unknown = JSON.parse(
    text.replace(/("seed": ?)(-?\d{16,})/g, '$1"$2"'),
    (key, item: unknown) => (key === 'seed' && typeof item === 'string' ? BigInt(item) : item),
  );
  return isRecord(parsed) && isRecord(parsed.paramMap) && typeof parsed.class === 'string'
    ? (parsed as unknown as Metadata)
    : undefined;
}

export function stageFolder(uids: readonly string[], position: number): string {
  return `stages/${String(position).padStart(String(uids.length).length, '0')}_${uids[position]}/`;
}
