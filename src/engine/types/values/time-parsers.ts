import { PercikError } from '../../../common/errors.ts';
import { dateParser, legacyDateParser } from './date-patterns.ts';

export const TIME_PARSER_POLICIES = ['CORRECTED', 'LEGACY', 'EXCEPTION'] as const;

/** Whose date patterns hold: today's, those of Spark 2, or today's with an error where the two differ. */
export type TimeParserPolicy = (typeof TIME_PARSER_POLICIES)[number];

type TimeParser = (text: string) => number | null;

/** Reads text in a pattern as microseconds, or null where it does not match. */
export function timeParser(pattern: string, policy: TimeParserPolicy = 'CORRECTED'): TimeParser {
  if (policy === 'LEGACY') return legacyDateParser(pattern);
  const parse = dateParser(pattern);
  if (policy === 'CORRECTED' || !isLegacyPattern(pattern)) return parse;
  const parseLegacy = legacyDateParser(pattern);
  return (text) => {
    const micros = parse(text);
    if (micros !== null || parseLegacy(text) === null) return micros;
    throw new PercikError(
      'INVALID_CAST',
      `"${text}" fits the pattern "${pattern}" only as Spark 2 read it. Set ` +
        `spark.sql.legacy.timeParserPolicy to LEGACY to read it so, or to CORRECTED to get null.`,
    );
  };
}

/** Whether SimpleDateFormat knows all its letters. */
export function isLegacyPattern(pattern: string): boolean {
  return !/[^GyYMLwWDdFEuaHkKhmsSzZX]|XXXX/.test(pattern.replace(/'[^']*'|[^A-Za-z']/g, 'y'));
}
