import { unsupported } from '../../../common/errors.ts';

const REWRITE = 'Write the rows that you want with INSERT OVERWRITE t SELECT … FROM t.';
const IN_CODE = 'Run each statement with its own spark.sql, and keep the logic in your program.';
const AS_PARAMETERS = 'Pass values as parameters: spark.sql(text, { args }).';
const NO_RIGHTS = 'A workspace has one user, who may do everything.';
const NO_TRANSACTIONS = 'Each statement is stored whole or not at all.';
const NO_DELTA = 'Its tables are plain files, without versions.';

/** How the statements begin that Spark or its add-ons have and Percik lacks, and what to do instead. */
const MISSING: readonly (readonly [starts: string, instead: string])[] = [
  ['UPDATE|DELETE|MERGE', REWRITE],
  ['REPLACE TABLE', 'Write CREATE OR REPLACE TABLE.'],
  ['INSERT OVERWRITE (LOCAL )?DIRECTORY', 'Run the query, and store its result with df.write.'],
  ['DECLARE|SET VAR(IABLE)?|DROP TEMP(ORARY)? VAR(IABLE)?|EXECUTE IMMEDIATE', AS_PARAMETERS],
  ['BEGIN|CALL|(CREATE|DROP|SHOW|DESCRIBE) PROCEDURES?', IN_CODE],
  [
    '(ADD|LIST) (JAR|FILE|ARCHIVE)S?',
    'Store files with spark.fs.put, and name functions with spark.udf.register.',
  ],
  ['GRANT|REVOKE|(CREATE|DROP|SET) ROLE|SHOW (GRANT|ROLES)', NO_RIGHTS],
  ['START TRANSACTION|COMMIT|ROLLBACK|(UN)?LOCK', NO_TRANSACTIONS],
  ['OPTIMIZE|VACUUM|RESTORE|DESCRIBE (HISTORY|DETAIL)(?= \\w)', NO_DELTA],
  ['(CREATE|DROP|ALTER) INDEX', 'To read less of a table, make it PARTITIONED BY a column.'],
  ['CREATE (OR REPLACE )?(MATERIALIZED VIEW|STREAMING TABLE)', 'Use CREATE TABLE … AS SELECT.'],
  ['ALTER (DATABASE|SCHEMA|NAMESPACE)', 'Give its comment and properties in CREATE DATABASE.'],
  ['COMMENT ON', "Write ALTER TABLE t SET TBLPROPERTIES ('comment' = '…')."],
  ['SHOW TABLE EXTENDED', 'Use DESCRIBE EXTENDED.'],
  ['SHOW COLLATIONS', 'Text is compared by its bytes.'],
  [
    '(SET|USE|CREATE) CATALOG(?= \\S)',
    'There is one catalogue. Keep tables apart with CREATE DATABASE.',
  ],
  ['(EXPORT|IMPORT) TABLE', 'Use df.write and spark.read.'],
];

/** Names a real statement that Percik lacks, where the parser would call it a mistake. */
export function refuseMissingStatement(text: string): void {
  const start = text.slice(0, 200).replace(/\s+/g, ' ').toUpperCase();
  for (const [starts, instead] of MISSING) {
    const [found] = new RegExp(`^(?:${starts})(?![\\w.]| ?=)`).exec(start) ?? [];
    if (found) throw unsupported(found, instead);
  }
}
