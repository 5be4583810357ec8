// The parts of an .xlsx file that all its sheets share.
import type { TaskContext } from '../../runtime/step.ts';
import type { XmlVisitor } from '../../runtime/extras/excel.ts';
import type { Extras } from '../../runtime/extras/extras.ts';
import { checkWholeFile } from '../limits.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { unpackEntry, zipEntries } from '../zip.ts';
import { builtInPattern, numberFormatOf } from './number-formats.ts';
import type { NumberFormat } from './number-formats.ts';

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  xml(): Promise<string>;
}

export interface Workbook {
  /** Those that have cells, and so no chart sheets. */
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly formats: readonly (NumberFormat | undefined)[];
  /** Whether its writer left the formulas for Excel to compute. */
  readonly awaitsCalculation: boolean;
  readonly walkXml: Extras['excel']['walkXml'];
}

export const WORKBOOK_PART = /^\/?xl\/workbook\d*\.xml$/i;

export const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

/** A character that XML cannot hold is written as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** Joins the runs of a rich text, and leaves out its guide to pronunciation. */
export class TextRuns implements XmlVisitor {
  #text = '';
  #isInRun = false;
  #isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true;
    this.#isInRun = name === 't' && !this.#isInGuide;
  }

  text(text: string): void {
    if (this.#isInRun) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInGuide = false;
    this.#isInRun = false;
  }

  take(): string {
    const text = unescaped(this.#text);
    this.#text = '';
    return text;
  }
}

function sharedStrings(xml: string, { walkXml }: Extras['excel']): string[] {
  const strings: string[] = [];
  const runs = new TextRuns();
  walkXml(xml, {
    open: (name) => runs.open(name),
    text: (text) => runs.text(text),
    close: (name) => (name === 'si' ? strings.push(runs.take()) : runs.close(name)),
  });
  return strings;
}

/** The number format of each style. */
function stylePatterns(xml: string, { walkXml }: Extras['excel']): string[] {
  const custom = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = '';
  walkXml(xml, {
    open(name, attribute) {
      const id = Number(attribute('numFmtId') ?? 0);
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (section === 'numFmts') custom.set(id, attribute('formatCode'));
      else if (section === 'cellXfs' && name === 'xf') ids.push(id);
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return ids.map((id) => custom.get(id) || builtInPattern(id));
}

interface Relationship {
  readonly id?: string;
  /** Such as `worksheet` or `styles`. */
  readonly kind?: string;
  readonly part: string;
}

function relationships(xml: string, { walkXml }: Extras['excel']): Relationship[] {
  const found: Relationship[] = [];
  walkXml(xml, {
    open(name, attribute) {
      if (name !== 'Relationship') return;
      found.push({
        id: attribute('Id'),
        kind: attribute('Type')?.split('/').at(-1),
        part: decodeURI(new URL(attribute('Target') ?? '', 'file:///xl/').pathname),
      });
    },
  });
  return found;
}

function decodeXml(bytes: Uint8Array): string {
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

export async function openWorkbook(task: TaskContext, file: FileHandle): Promise<Workbook> {
  const entries = await zipEntries(task, file);
  const parts = entries.filter(({ name }) => /\.(xml|rels)$/i.test(name));
  checkWholeFile({ path: file.path, size: 4 * parts.reduce((sum, { size }) => sum + size, 0) });
  const library = await task.extra('excel');
  const keyOf = (name: string): string => name.replace(/^\//, '').toLowerCase();
  async function read(part: string): Promise<string> {
    const entry = parts.find(({ name }) => keyOf(name) === keyOf(part));
    if (!entry) throw new Error(`it lacks its part ${part}`);
    const unpacked = await unpackEntry(task, file, entry);
    return decodeXml(await task.read(unpacked, 0, unpacked.size));
  }

  const main = parts.find(({ name }) => WORKBOOK_PART.test(name))?.name ?? 'xl/workbook.xml';
  const related = relationships(await read(main.replace(/[^/]+$/, '_rels/$&.rels')), library);
  /** Some writers name a part that they had no need to write. */
  async function readOptional(wanted: string): Promise<string> {
    const part = related.find(({ kind }) => kind === wanted)?.part ?? '';
    return parts.some(({ name }) => keyOf(name) === keyOf(part)) ? read(part) : '<none/>';
  }

  const sheets: SheetEntry[] = [];
  let is1904 = false;
  let awaitsCalculation = false;
  library.walkXml(await read(main), {
    open(name, attribute) {
      if (name === 'workbookPr') is1904 ||= isTrue(attribute('date1904'));
      if (name === 'calcPr') awaitsCalculation = isTrue(attribute('fullCalcOnLoad'));
      const target = name === 'sheet' && related.find(({ id }) => id === attribute('id'));
      if (!target || target.kind !== 'worksheet') return;
      sheets.push({
        name: unescaped(attribute('name') ?? ''),
        isHidden: /hidden/i.test(attribute('state') ?? ''),
        xml: () => read(target.part),
      });
    },
  });
  return {
    sheets,
    strings: sharedStrings(await readOptional('sharedStrings'), library),
    formats: stylePatterns(await readOptional('styles'), library).map((pattern) =>
      numberFormatOf(pattern, is1904, library),
    ),
    awaitsCalculation,
    walkXml: library.walkXml,
  };
}
