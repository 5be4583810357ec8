// An RDD's items as bytes. They are users' own values, and must come back as they were, so what
// JSON would change is written as a tagged array, and what has no bytes at all stays in memory.

export interface ItemBytes {
  /** The contents of the typed arrays, and then the JSON. */
  readonly parts: readonly Uint8Array[];
  /** Functions, instances of classes and the like, which the bytes refer to by position. */
  readonly unwritten: readonly unknown[];
}

const TAG = {
  array: 0,
  undefined: 1,
  number: 2,
  bigint: 3,
  date: 4,
  map: 5,
  set: 6,
  typedArray: 7,
  repeat: 8,
  unwritten: 9,
} as const;

const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

/** What lies deeper is left unwritten, so that a long chain cannot overflow the stack. */
const DEEPEST = 100;

/** Whether its keys say all that there is to it: no getter, symbol or hidden member. */
function hasOnlyData(record: object): boolean {
  return Reflect.ownKeys(record).every((key) => {
    const member = Object.getOwnPropertyDescriptor(record, key);
    return typeof key === 'string' && member?.enumerable && 'value' in member;
  });
}

/** No holes, and no named members such as a match's `index`. */
function hasOnlyElements(array: readonly unknown[]): boolean {
  const keys = Object.keys(array);
  return keys.length === array.length && (keys.at(-1) ?? '-1') === String(array.length - 1);
}

class ItemWriter {
  readonly parts: Uint8Array[] = [];
  readonly unwritten: unknown[] = [];
  /** Objects in the order that they are met. One that is met again is written as its position. */
  readonly #met = new Map<object, number>();
  #position = 0;

  write(value: unknown, depth: number): unknown {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return [TAG.number, '-0'];
        return Number.isFinite(value) ? value : [TAG.number, String(value)];
      case 'bigint':
        return [TAG.bigint, String(value)];
      case 'undefined':
        return [TAG.undefined];
      case 'object':
        return value && this.#object(value, depth + 1);
      default:
        return this.#leave(value);
    }
  }

  #object(value: object, depth: number): unknown {
    if (this.#met.has(value)) return [TAG.repeat, this.#met.get(value)];
    if (depth > DEEPEST) return this.#leave(value);
    this.#met.set(value, this.#met.size);
    const written = this.#contents(value, (part) => this.write(part, depth));
    if (written) return written;
    this.#met.delete(value);
    return this.#leave(value);
  }

  /** Nothing, if it is of no kind that can be made again. */
  #contents(value: object, write: (part: unknown) => unknown): object | undefined {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype && Array.isArray(value))
      return hasOnlyElements(value) ? [TAG.array, value.map(write)] : undefined;
    if (prototype === Object.prototype && hasOnlyData(value))
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, write(part)]));
    if (prototype === Date.prototype) return [TAG.date, String(Number(value))];
    if (prototype === Set.prototype) return [TAG.set, Array.from(value as Set<unknown>, write)];
    if (prototype === Map.prototype)
      return [TAG.map, Array.from(value as Map<unknown, unknown>, (entry) => entry.map(write))];
    const kind = TYPED_ARRAYS.findIndex((Class) => Class.prototype === prototype);
    return kind < 0 ? undefined : this.#typedArray(kind, value as ArrayBufferView);
  }

  #typedArray(kind: number, { buffer, byteOffset, byteLength }: ArrayBufferView): object {
    const start = this.#position;
    this.#position += byteLength;
    this.parts.push(new Uint8Array(buffer, byteOffset, byteLength));
    return [TAG.typedArray, [kind, start, this.#position]];
  }

  #leave(value: unknown): unknown {
    return [TAG.unwritten, this.unwritten.push(value) - 1];
  }
}

export function itemsToBytes(items: readonly unknown[]): ItemBytes {
  const writer = new ItemWriter();
  const json = JSON.stringify(items.map((item) => writer.write(item, 0)));
  return { parts: [...writer.parts, new TextEncoder().encode(json)], unwritten: writer.unwritten };
}

/** `bytes` are the parts end to end, of which the JSON begins at `jsonStart`. */
export function itemsFromBytes(
  bytes: Uint8Array<ArrayBuffer>,
  jsonStart: number,
  unwritten: readonly unknown[],
): unknown[] {
  const met: object[] = [];

  /** An object is noted before its parts are read, since they may refer to it. */
  function meet<Made extends object>(made: Made): Made {
    met.push(made);
    return made;
  }

  function readTagged(tag: number, content: never): unknown {
    switch (tag) {
      case TAG.array:
        return readAll(meet(content));
      case TAG.number:
        return Number(content);
      case TAG.bigint:
        return BigInt(content);
      case TAG.date:
        return meet(new Date(Number(content)));
      case TAG.map: {
        const map = meet(new Map());
        for (const [key, part] of content as unknown[][]) map.set(read(key), read(part));
        return map;
      }
      case TAG.set: {
        const set = meet(new Set());
        for (const part of content as unknown[]) set.add(read(part));
        return set;
      }
      case TAG.typedArray: {
        const [kind, start, end] = content as number[];
        return meet(new TYPED_ARRAYS[kind](bytes.slice(start, end).buffer));
      }
      case TAG.repeat:
        return met[content];
      case TAG.unwritten:
        return unwritten[content];
      default:
        return undefined;
    }
  }

  function read(written: unknown): unknown {
    if (typeof written !== 'object' || written === null) return written;
    if (Array.isArray(written)) return readTagged(written[0], written[1] as never);
    const record = meet(written as Record<string, unknown>);
    for (const key of Object.keys(record)) record[key] = read(record[key]);
    return record;
  }

  function readAll(list: unknown[]): unknown[] {
    for (let i = 0; i < list.length; i++) list[i] = read(list[i]);
    return list;
  }

  return readAll(JSON.parse(new TextDecoder().decode(bytes.subarray(jsonStart))));
}
