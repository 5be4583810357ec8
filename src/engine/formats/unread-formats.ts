// Sound files of formats that have no reader here are named, so that none is taken for damaged text.
import { PercikError } from '../../common/errors.ts';

const UNPACK = 'Unpack it first, or use gzip or zip';
const AS_WORKBOOK = 'Save it as .xlsx or CSV';
const AS_TABLE = 'Save its table as Parquet or CSV';

type Unread = readonly [mark: RegExp, what: string, instead: string];

/** By their first bytes. */
const SIGNATURES: readonly Unread[] = [
  [
    /^\xd0\xcf.\xe0\xa1\xb1/,
    'an old (.xls) or encrypted Excel workbook',
    'Save it as .xlsx without a password, or as CSV',
  ],
  [/^BZh\d(1AY|.rE8P)/s, 'a bzip2 (.bz2) archive', UNPACK],
  [/^\xfd7zXZ/, 'an xz archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^Rar!\cZ/, 'a RAR archive', UNPACK],
  [/^\cD"M\cX/, 'an LZ4 archive', UNPACK],
  [/^[^ -\xff]\x9d[\x89-\x90]/, 'a Unix compress (.Z) archive', UNPACK],
  [/^(\xff\cF\0\0sNaPpY|\x82SNAPPY)/, 'a Snappy archive', UNPACK],
  [/^PK\cG\cH/, 'one part of a split zip archive', UNPACK],
  [/^PARE[^ -~\t\r\n]|^PARE.{0,3}\0/s, 'an encrypted Parquet file', 'Save it without encryption'],
  [/^FEA1\0/, 'a Feather file of version 1', 'Save it as version 2, or as Parquet'],
  [/^ORC[^ -~\t\r\n]|^ORC.{0,16}\0/s, 'an ORC file', AS_TABLE],
  [/^Obj\cA/, 'an Avro file', AS_TABLE],
  [/^SQLite format 3\0/, 'an SQLite database', AS_TABLE],
  [/^.{8}DUCK.\0/s, 'a DuckDB database', AS_TABLE],
  [/^\x89HDF/, 'an HDF5 file', AS_TABLE],
  [/^\x93NUMPY/, 'a NumPy array', AS_TABLE],
  [/^\x80[\cB-\cE]/, 'a Python pickle', AS_TABLE],
  [/^(RD[XA]\d\n|X\n\0\0\0)/, 'an R data file', AS_TABLE],
  [/^\$FL[23]@/, 'an SPSS file', AS_TABLE],
  [/^<stata_dta>/, 'a Stata file', AS_TABLE],
  [/^\0{12}\xc2\xea\x81`/, 'a SAS file', AS_TABLE],
  [/^%PDF-/, 'a PDF document', 'Export the table as CSV from the program that made it'],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype html|html|\?xml)/i,
    'a web page or XML',
    'A failed download often is one: fetch the data file itself',
  ],
];

/** By the name of an entry, for the documents that are zip files. */
const DOCUMENTS: readonly Unread[] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', AS_WORKBOOK],
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument file, such as .ods', AS_WORKBOOK],
  [/^Index\/Document\.iwa$/, 'an Apple Numbers or Pages document', AS_WORKBOOK],
  [/^(mimetype|\[Content_Types\]\.xml)$/, 'a document', 'Save its table as .xlsx or CSV'],
];

function refuse(path: string, found: Unread | undefined): void {
  if (!found) return;
  const [, what, instead] = found;
  throw new PercikError(
    'BINARY_FILE',
    `${path} is ${what}, which Percik does not read. ${instead}.`,
  );
}

/** `head` has a character for each byte. */
export function checkSignature(path: string, head: string): void {
  refuse(
    path,
    SIGNATURES.find(([mark]) => mark.test(head)),
  );
}

/** Read as lines, a web page is text like any other. */
export const isMarkup = (head: string): boolean => /^(\xef\xbb\xbf)?\s*</.test(head);

export function checkZipIsArchive(path: string, names: readonly string[]): void {
  refuse(
    path,
    DOCUMENTS.find(([mark]) => names.some((name) => mark.test(name))),
  );
}
