import { rowsOf } from '../support/expect.ts';

/** The form that values.py gives to Spark's results. */
export async function plain(value) {
  if (value?.schema) {
    return {
      schema: value.schema.map(({ name, type }) => `${name}: ${type}`),
      rows: cell(await rowsOf(value)),
    };
  }
  if (Array.isArray(value)) return Promise.all(value.map(plain));
  if (value?.constructor !== Object) return cell(value);
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await plain(item)])),
  );
}

export function cell(value) {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
    return String(value);
  // Spark opens a tree's rules with a random id.
  if (typeof value === 'string') return value.replace(/(?<=Model: )uid=\w+, /, '');
  if (typeof value !== 'object' || value === null) return value;
  return (value.toArray?.() ?? Object.values(value)).map(cell);
}

export function comparable(result, isOrdered) {
  if (Array.isArray(result)) return result.map((item) => comparable(item, isOrdered));
  if (result?.constructor !== Object) return cell(result);
  if (!result.rows)
    return Object.fromEntries(
      Object.entries(result).map(([key, item]) => [key, comparable(item, isOrdered)]),
    );
  const key = (row) =>
    JSON.stringify(row, (_, item) => (typeof item === 'number' ? item.toPrecision(8) : item));
  return isOrdered
    ? result
    : { ...result, rows: result.rows.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)) };
}
