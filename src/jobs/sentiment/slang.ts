import { ml, PercikError } from '../../index.ts';
import type { Language } from './language.ts';

const INDONESIAN_SLANG = {
  ...Object.fromEntries(
    ['tdk', 'gak', 'ga', 'gk', 'nggak', 'ngga', 'enggak', 'ndak', 'kagak'].map((word) => [
      word,
      'tidak',
    ]),
  ),
  bkn: 'bukan',
  blm: 'belum',
  jgn: 'jangan',
  krg: 'kurang',
  bgs: 'bagus',
  bgt: 'banget',
  brg: 'barang',
  cepet: 'cepat',
  dgn: 'dengan',
  sdh: 'sudah',
  udah: 'sudah',
  tp: 'tapi',
  yg: 'yang',
};

export function builtInSlang(language: Language): Readonly<Record<string, string>> {
  return language === 'indonesian' ? INDONESIAN_SLANG : new ml.TextCleaner().getReplacements();
}

/** A line of `word = replacement` each. */
export function formatSlang(slang: Readonly<Record<string, string>>): string {
  return Object.entries(slang)
    .map(([word, text]) => `${word} = ${text}`)
    .join('\n');
}

export function parseSlang(text: string): Record<string, string> {
  const pairs = text.split('\n').flatMap((line, i) => {
    const match = /^\s*([\p{L}\d]+(?:['’]\p{L}+)*)\s*=(.*)$/u.exec(line.trim());
    if (match || !line.trim()) return match ? [[match[1], match[2].trim()] as const] : [];
    throw new PercikError(
      'INVALID_ARGUMENT',
      `Line ${i + 1} of the contractions and slang, "${line.trim()}", cannot be read. Write one word of plain letters, then =, then what replaces it.`,
    );
  });
  return Object.fromEntries(pairs);
}

/** Why a list cannot be read, if it cannot. */
export function slangProblem(text: string | null): string | undefined {
  try {
    parseSlang(text ?? '');
    return undefined;
  } catch (error) {
    return (error as PercikError).message;
  }
}
