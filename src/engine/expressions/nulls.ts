// Which parts of a nested value may be null. A type does not say it, so it travels beside the type.

export interface Nulls {
  readonly nullable: boolean;
  /**
   * One for each member of a struct. An array has one, for its items, and a map has one for its
   * entries, which are structs of a key and a value. Left out, any part may be null.
   */
  readonly parts?: Parts;
}

export type Parts = readonly Nulls[] | undefined;

export const NULLABLE: Nulls = { nullable: true };
export const NEVER_NULL: Nulls = { nullable: false };

/** Only what an expression or a field says of nulls. */
export function nullsOf({ nullable, parts }: Nulls): Nulls {
  return parts ? { nullable, parts } : { nullable };
}

export function partOf({ parts }: Pick<Nulls, 'parts'>, index: number): Nulls {
  return parts?.[index] ?? NULLABLE;
}

export function itemNulls(list: Pick<Nulls, 'parts'>): Nulls {
  return partOf(list, 0);
}

/** A member of a struct, which is also null where the struct is. */
export function memberNulls(struct: Nulls, index: number): Nulls {
  const member = partOf(struct, index);
  return struct.nullable ? { ...member, nullable: true } : member;
}

export function keyNulls(map: Pick<Nulls, 'parts'>): Nulls {
  return { ...partOf(itemNulls(map), 0), nullable: false };
}

export function valueNulls(map: Pick<Nulls, 'parts'>): Nulls {
  return partOf(itemNulls(map), 1);
}

export function mapPartsOf(key: Nulls, value: Nulls): Parts {
  return [{ nullable: false, parts: [{ ...nullsOf(key), nullable: false }, nullsOf(value)] }];
}

/** For a result that is like the first argument. */
export function partsOfFirst([first]: readonly Nulls[]): Parts {
  return first.parts;
}

/** For a result that may come from any of these, which have one type. A constant null has no parts. */
export function mergedParts(given: readonly (Nulls & { readonly value?: unknown })[]): Parts {
  const sources = given.filter(({ value }) => value !== null);
  if (!sources.every(({ parts }) => parts)) return undefined;
  return sources[0]?.parts?.map((_, i) => mergedNulls(sources.map((source) => partOf(source, i))));
}

export function mergedNulls(sources: readonly Nulls[]): Nulls {
  const nullable = sources.some((source) => source.nullable);
  return nullsOf({ nullable, parts: mergedParts(sources) });
}
