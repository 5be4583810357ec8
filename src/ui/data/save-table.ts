import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import { listed } from '../../jobs/words.ts';

const LONGEST_NAME = 128;

/** Why a table with these columns cannot be stored, if it cannot. */
export function columnsFault(columns: readonly string[]): string | undefined {
  const names = columns.map((name) => name.toLowerCase());
  const repeated = new Set(names.filter((name, i) => names.indexOf(name) < i));
  if (repeated.size === 0) return undefined;
  const quoted = listed([...repeated].map((name) => `"${columns[names.indexOf(name)]}"`));
  return (
    `The result has more than one column named ${quoted}, and each column of a table needs its own name. ` +
    'In SELECT, leave the extra ones out or rename them with AS, as in b.id AS other_id. Then run the query again.'
  );
}

/** Asks the parser, which knows the words that SQL keeps for itself. */
function readsAsName(spark: Percik, name: string): Promise<boolean> {
  return spark.sql(`WITH \`${name}\` AS (SELECT 1) SELECT * FROM ${name}`).then(
    () => true,
    () => false,
  );
}

async function nameFault(spark: Percik, name: string): Promise<string | undefined> {
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
    return 'A name starts with a letter, and has only letters, digits and _, as in sales_2024.';
  if (name.length > LONGEST_NAME) return `A name has at most ${LONGEST_NAME} characters.`;
  if (await spark.catalog.tableExists(name))
    return `There is already a table named ${name}, and it was left as it is. Choose another name.`;
  const file = (await spark.catalog.listFiles()).find((each) => each.name === name);
  if (file) return `The name ${name} means the file ${file.path}. Choose another name.`;
  if (!(await readsAsName(spark, name))) return `${name} is a word of SQL. Choose another name.`;
  return undefined;
}

/** Stores a result under a name that nothing else has, and that SQL takes without backticks. */
export async function saveTable(
  spark: Percik,
  table: DataFrame,
  name: string,
  options?: JobOptions,
): Promise<void> {
  const fault = await nameFault(spark, name);
  if (fault) throw new Error(fault);
  await table.write.saveAsTable(name, options);
}
