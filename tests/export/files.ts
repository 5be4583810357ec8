import { gzipSync } from 'node:zlib';

const rows = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

/** Files, each with the name under which it should travel. */
export const FILES = {
  'plain.csv': [
    'plain.csv',
    `id,name,when,ok\n${rows(900, (i) => `${i},"n, ""${i % 7}""",2024-01-1${i % 9},${i % 2 === 0}`)}`,
  ],
  'german.csv': [
    'german.csv',
    `Preis;Tag;Ort\n${rows(60, (i) => `1.2${i % 10}4,5 €;2${i % 8}.03.2024;${i % 5 ? 'Köln' : 'N/A'}`)}`,
  ],
  'blanks.csv': [
    'blanks.csv',
    `\ufeffa.b,total,at\r\n${rows(60, (i) => `${i},${i % 9 ? i / 4 : ' '},12/${13 + (i % 9)}/2010 8:26\r`)}\n`,
  ],
  'packed.csv.gz': ['packed.csv', gzipSync(`x\ty\n${rows(40, (i) => `${i}\t5" disk`)}`)],
  'latin.csv': [
    'latin.csv',
    Buffer.from(`name,n\n${rows(30, (i) => `Zoë Müller,${i}`)}`, 'latin1'),
  ],
  'breaks.csv': ['breaks/', `id,note\n${rows(900, (i) => `${i},"one\ntwo ${i}"`)}`],
  'ragged.csv': ['ragged/', `a,b,c\n${rows(30, (i) => (i === 20 ? '1,2' : `${i},2,x`))}`],
  'titled.csv': ['titled/', `Sales report\n\nday,sum\n${rows(30, (i) => `${i},${i * 2}`)}`],
  'noted.csv': ['noted/', `day,sum\n${rows(30, (i) => (i === 9 ? '# a note' : `${i},${i}`))}`],
  'joined.csv': ['joined/', `day,sum\n${rows(30, (i) => (i === 9 ? 'day,sum' : `${i},${i}`))}`],
  'units.csv': ['units/', `day,sum\n,kg\n${rows(30, (i) => `${i},${i * 2}`)}`],
  'closed.csv': ['closed/', `day,sum\n${rows(30, (i) => `${i},1`)}\nTotal,30`],
  'codes.csv': ['codes.csv', `bin,n\n${rows(30, (i) => `${i + 10}E3,${i}`)}`],
  'wrapped.json': ['wrapped.json', `{"n":2,"data":[{"id":1,"x":2.0},{"id":2,"x":null}]}`],
  'frame.json': ['frame.json', '{"s":{"5":"a","2":"b"},"2020":{"5":1,"2":2}}'],
  'plants.arff': ['plants/', '@relation r\n@attribute a real\n@attribute b {x}\n@data\n1,x\n?,x'],
  'flat.jsonl': [
    'flat.json',
    rows(400, (i) => JSON.stringify({ id: i, x: i % 3 ? i / 2 : null, s: `"${i}\\` })),
  ],
  'nested.jsonl': [
    'nested/',
    rows(20, (i) => JSON.stringify({ id: i, tags: ['a'], at: '2024-01-02' })),
  ],
  'lines.txt': ['lines.txt', rows(700, (i) => (i % 50 ? `the line number ${i} says so` : ''))],
  'sparse.libsvm': ['sparse.libsvm', rows(40, (i) => `${i % 2} 1:0.5 ${2 + i}:-${i}e-1`)],
};

/** Small enough to cut the longer ones into several partitions. */
export const SMALL_SPLITS = { 'spark.sql.files.maxPartitionBytes': 8192 };

export const openFile = (spark, name) =>
  spark.read.load(
    new File([FILES[name][1]], name),
    name.endsWith('.txt') ? { format: 'text' } : {},
  );
