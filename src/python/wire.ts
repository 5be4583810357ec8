// The messages between the engine and Python. `python/percik/wire.py` is the other end, and gives the layout.
import { internalError } from '../common/errors.ts';

const HEADER_BYTES = 4;

const ARRAYS = { Uint8Array, Int32Array, Float32Array, Float64Array, BigInt64Array };
type ArrayName = keyof typeof ARRAYS;
const ARRAY_NAMES = Object.keys(ARRAYS) as ArrayName[];

/** Gives numbers to the objects that are not plain data, and so stay on this side. */
export interface Handles {
  idOf(value: object): number;
  objectOf(id: number): object;
}

interface Tagged {
  readonly $: string;
  readonly value: unknown;
}

function tag(kind: string, value: unknown): Tagged {
  return { $: kind, value };
}

function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function mapValues(record: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

export function encode(contents: unknown, handles: Handles): Uint8Array {
  const buffers: Uint8Array[] = [];
  let size = 0;

  function plainArray(view: ArrayBufferView): Tagged {
    const name = ARRAY_NAMES.find((each) => view instanceof ARRAYS[each]);
    if (!name) throw internalError(`A ${view.constructor.name} cannot be sent to Python`);
    buffers.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    return tag(name, [size, (size += view.byteLength)]);
  }

  function plain(value: unknown): unknown {
    if (value === undefined || value === null) return null;
    if (typeof value === 'bigint') return tag('bigint', String(value));
    if (Object.is(value, -0)) return tag('number', '-0');
    if (typeof value === 'number' && !Number.isFinite(value)) return tag('number', String(value));
    if (typeof value !== 'object' && typeof value !== 'function') return value;
    if (Array.isArray(value)) return value.map(plain);
    if (ArrayBuffer.isView(value)) return plainArray(value);
    if (value instanceof Map) return tag('map', plain([...value]));
    if (!isPlainObject(value)) return tag('handle', handles.idOf(value));
    return '$' in value ? tag('record', plain(Object.entries(value))) : mapValues(value, plain);
  }

  const text = new TextEncoder().encode(JSON.stringify(plain(contents)));
  const message = new Uint8Array(HEADER_BYTES + text.length + size);
  new DataView(message.buffer).setUint32(0, text.length, true);
  let at = HEADER_BYTES;
  for (const part of [text, ...buffers]) {
    message.set(part, at);
    at += part.length;
  }
  return message;
}

export function decode(message: Uint8Array, handles: Handles): unknown {
  const header = new DataView(message.buffer, message.byteOffset);
  const textEnd = HEADER_BYTES + header.getUint32(0, true);

  function untag({ $: kind, value }: Tagged): unknown {
    if (kind === 'handle') return handles.objectOf(value as number);
    if (kind === 'undefined') return undefined;
    if (kind === 'bigint') return BigInt(value as string);
    if (kind === 'number') return Number(value);
    if (kind === 'map') return new Map(revive(value) as [unknown, unknown][]);
    if (kind === 'record') return Object.fromEntries(revive(value) as [string, unknown][]);
    const [start, end] = value as [number, number];
    const copy = new Uint8Array(message.subarray(textEnd + start, textEnd + end));
    return new ARRAYS[kind as ArrayName](copy.buffer);
  }

  function revive(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    return '$' in value ? untag(value as Tagged) : mapValues(value, revive);
  }

  return revive(JSON.parse(new TextDecoder().decode(message.subarray(HEADER_BYTES, textEnd))));
}
