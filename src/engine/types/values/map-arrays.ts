/** Stands where a typed array was. */
export class ArrayStub {}

function isPlain(value: object): boolean {
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** Plain data with each typed array, or stub, replaced. Only what leads to a change is copied, and what is met twice changes once. */
export function mapArrays<Found = ArrayBufferView>(
  top: unknown,
  replace: (array: Found) => unknown,
): unknown {
  const done = new Map<unknown, unknown>();
  function visit(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (done.has(value)) return done.get(value);
    let result: unknown = value;
    done.set(value, value);
    if (ArrayBuffer.isView(value) || value instanceof ArrayStub) result = replace(value as Found);
    else if (value instanceof Map)
      result = new Map([...value].map(([key, part]) => [key, visit(part)]));
    else if (isPlain(value)) {
      const parts = value as Record<string | number, unknown>;
      for (const name of Array.isArray(value) ? value.keys() : Object.keys(value)) {
        const part = visit(parts[name]);
        if (Object.is(part, parts[name])) continue;
        if (result === value) result = Array.isArray(value) ? [...value] : { ...value };
        (result as typeof parts)[name] = part;
      }
    }
    done.set(value, result);
    return result;
  }
  return visit(top);
}
