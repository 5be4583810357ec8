// Results of SQL, in a form that different engines can be compared in.

/** Spark rounds the means and quotients of decimals to six places, where DuckDB gives a double. */
const ABSOLUTE_TOLERANCE = 1e-6;
const RELATIVE_TOLERANCE = 1e-9;

/** Texts and nulls stay, and all else becomes a number: a date, its milliseconds. */
const plain = (value) => (value === null || typeof value === 'string' ? value : Number(value));

/** Runs a query on Percik. Gives a function that reads its rows, so that reading is not timed. */
export async function askPercik(spark, text) {
  const rows = await (await spark.sql(text)).collect();
  return () => rows.map((row) => Object.values(row).map(plain));
}

/** The same for a connection to DuckDB. Like `collect`, it is timed until each row's values are made. */
export async function askDuck(connection, text) {
  const rows = (await connection.query(text)).toArray().map((row) => row.toArray());
  return () => rows.map((row) => row.map(plain));
}

function isSameValue(own, other) {
  if (own === null || other === null || typeof other === 'string') return own === other;
  return Math.abs(own - other) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.abs(other);
}

const isSameRow = (own, other) =>
  own.length === other.length && own.every((value, column) => isSameValue(value, other[column]));

/** Percik's rows come first, and every peer must have the same in the same order. */
export function checkSameRows(work, [own, ...peers]) {
  for (const other of peers) {
    if (own.length !== other.length)
      throw new Error(
        `The answers to "${work}" differ: ${own.length} rows against ${other.length}`,
      );
    const index = own.findIndex((row, at) => !isSameRow(row, other[at]));
    if (index >= 0)
      throw new Error(
        `The answers to "${work}" differ in row ${index + 1}: ${JSON.stringify(own[index])} against ${JSON.stringify(other[index])}`,
      );
  }
}
