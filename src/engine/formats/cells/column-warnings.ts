import type { Wording } from '../wording.ts';
import { MARKER_NOTE, NA_KEPT_NOTE } from './convert.ts';
import type { Finding } from './infer.ts';
import { EXPONENT_NOTE, LETTERED_NOTE } from './look-alikes.ts';
import { SHORT_YEAR_NOTE, UNIT_NOTE } from './readings.ts';
import type { Reading } from './readings.ts';

export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function choiceMade(reading: Reading, example: string, words: Wording): string {
  if (reading.kind === 'date') {
    const other = reading.order === 'day first' ? 'month first' : 'day first';
    return (
      `could be dates with the day or the month first, such as ${quoted(example)}, and was read ${reading.order}. ` +
      `If it is ${other}, set ${words.setting('dayFirst', other === 'day first')}.`
    );
  }
  const [mark, other] = 'mark' in reading && reading.mark === ',' ? [',', '.'] : ['.', ','];
  return (
    `has numbers such as ${quoted(example)}, whose mark could part thousands or decimals. It was read with "${mark}" ` +
    `as the decimal mark. If that is wrong, set ${words.setting('decimal', other)}.`
  );
}

/** What users should know of how a column was read. An obstacle's `row` is here its line. */
export function columnWarnings(
  name: string,
  reading: Reading,
  findings: readonly Finding[],
  words: Wording,
): string[] {
  const notes = [...new Set(findings.flatMap((finding) => finding.notes))];
  const noted = (prefix: string): string[] =>
    notes.filter((note) => note.startsWith(prefix)).map((note) => note.slice(prefix.length));
  const [units, markers] = [noted(UNIT_NOTE), noted(MARKER_NOTE)];
  const doubtful =
    findings.every(({ rivalFits }) => rivalFits) &&
    findings.find((finding) => finding.doubtful)?.doubtful;
  const obstacle = findings.find((finding) => finding.obstacle)?.obstacle;
  const remarks = [
    doubtful && choiceMade(reading, doubtful, words),
    obstacle &&
      `is mostly ${obstacle.type}, but was read as text because line ${obstacle.row} holds ${quoted(obstacle.text)}. ` +
        `Correct that, name it in ${words.setting('nullValue')}, or cast the column.`,
    units.length > 1 &&
      `mixes the units ${units.join(' and ')}, which were dropped. Its numbers may not be comparable.`,
    notes.includes(EXPONENT_NOTE) &&
      'holds codes of the form 12E3, so it was read as text. If they are numbers, cast the column to double.',
    ...noted(LETTERED_NOTE).map(
      (unit) =>
        `has ${unit} before its digits, which was dropped as a currency. If these are codes, ${words.isForCode ? 'give a schema or ' : ''}set ${words.setting('inferSchema', false)}.`,
    ),
    units.includes('%') && 'holds percentages, which were read as fractions: 12% is 0.12.',
    notes.includes(SHORT_YEAR_NOTE) && 'has two-digit years, which were read as 1969 to 2068.',
    markers.length > 0 &&
      `holds ${markers.map(quoted).join(' and ')}, read as missing. Set ${words.setting('nullValue', '')} to keep such text.`,
    notes.includes(NA_KEPT_NOTE) &&
      `holds "NA" among other codes, so that was kept as text. Set ${words.setting('nullValue', 'NA')} if it means missing.`,
  ];
  return remarks.filter(Boolean).map((remark) => `The column ${quoted(name)} ${remark}`);
}
