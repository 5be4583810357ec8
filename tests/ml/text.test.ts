import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ml } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';

const spark = await useCluster();
const IN_OUT = { inputCol: 'text', outputCol: 'out' };
const textsOf = (texts) =>
  spark.createDataFrame(
    texts.map((text) => [text]),
    'text string',
  );
const outputs = async (stage, texts) =>
  (await stage.transform(textsOf(texts)).collect()).map(({ out }) => out);

const STEPS = {
  stripHtml: [
    'a<br />b <A href="x y">c</a> 1 < 2 > 0 <3 x&amp;y &#233;&#xe9; <!-- z -->',
    'a b c 1 < 2 > 0 <3 x&y éé',
  ],
  composeAccents: ['to\u0302\u0301t', 't\u1ed1t'],
  stripUrls: ['see https://a.b/c?d=1, (www.x.org) awww.', 'see ( awww.'],
  stripMentions: ['@ayu_1 wrote to me@x.org', 'wrote to me@x.org'],
  expand: ["I DON’T think it's gr8, constructor", 'I do not think it is great, constructor'],
  lowercase: ['ÉCOLE Big', 'école big'],
  stripNonAscii: ['café 北京 it’s😀ok', "cafe it's ok"],
  stripPunctuation: ["dog's well-made, $5!! 😀", 'dogs well made 5 😀'],
  stripDigits: ['12oz in 3 days', 'oz in days'],
  contentWordsOnly: ['the dog quickly ate a stale biscuit', 'dog ate stale biscuit'],
  lemmatize: ['the children bought better dogs', 'the child buy good dog'],
};
const NONE = Object.fromEntries(Object.keys(STEPS).map((step) => [step, false]));

test.each(Object.entries(STEPS))(
  'cleaning: %s does its work, and only when it is on',
  async (step, [text, cleaned]) => {
    expect(await outputs(new ml.TextCleaner({ ...IN_OUT, ...NONE, [step]: true }), [text])).toEqual(
      [cleaned],
    );
    expect(await outputs(new ml.TextCleaner({ ...IN_OUT, ...NONE }), [text])).toEqual([text]);
  },
);

test('the list of slang is editable, and checked', async () => {
  expect(
    await outputs(new ml.TextCleaner({ ...IN_OUT, replacements: { GAK: 'tidak $&' } }), [
      "Gak enak, don't",
    ]),
  ).toEqual(['tidak enak dont']);
  await expectError(
    () => new ml.TextCleaner({ replacements: { 'two words': 'x' } }),
    'INVALID_PARAMETER',
    /single words/,
  );
});

test('empty and null text become vectors of zeros', async () => {
  const stages = [
    new ml.TextCleaner({ inputCol: 'text', outputCol: 'clean' }),
    new ml.RegexTokenizer({ inputCol: 'clean', outputCol: 'words' }),
    new ml.StopWordsRemover({ inputCol: 'words', outputCol: 'kept' }),
    new ml.NGram({ inputCol: 'kept', outputCol: 'pairs', n: 1 }),
    new ml.HashingTF({ inputCol: 'pairs', outputCol: 'out' }),
  ];
  const vectors = await outputs(new ml.PipelineModel(stages), [null, '', ' <p>?! ', 'the', 'tea']);
  expect(vectors.map(({ values }) => values.length)).toEqual([0, 0, 0, 0, 1]);
  const counting = new ml.Pipeline({
    stages: [
      ...stages.slice(0, 2),
      new ml.CountVectorizer({ inputCol: 'words', outputCol: 'out' }),
    ],
  });
  await expectError(() => counting.fit(textsOf(['', null])), 'EMPTY_DATA', /minDF.*empty/);
});

test('cutting bytes at spaces agrees with cutting strings', async () => {
  const text = fc.string({ unit: fc.constantFrom(' ', '\t', '\n', '\x01', 'a', 'É', '<', '😀') });
  const property = fc.asyncProperty(fc.array(text, { minLength: 1 }), async (texts) => {
    const java = (each) =>
      each === '' ? [''] : each.trimEnd() === '' ? [] : each.trimEnd().split(/\s/);
    expect(await outputs(new ml.Tokenizer(IN_OUT), texts)).toEqual(
      texts.map((each) => java(each.toLowerCase())),
    );
    expect(await outputs(new ml.RegexTokenizer(IN_OUT), texts)).toEqual(
      texts.map((each) => each.toLowerCase().match(/\S+/g) ?? []),
    );
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 40 });
});

test('the Indonesian stop words leave the negations', async () => {
  const stopWords = ml.StopWordsRemover.loadDefaultStopWords('indonesian');
  const stages = [
    new ml.Tokenizer({ inputCol: 'text', outputCol: 'words' }),
    new ml.StopWordsRemover({ inputCol: 'words', outputCol: 'out', stopWords }),
  ];
  const negations = 'tidak tidaklah bukan bukannya belum kurang jangan tak tanpa enggak nggak gak';
  const texts = ['Kopi ini adalah kopi yang enak', negations];
  expect(await outputs(new ml.PipelineModel(stages), texts)).toEqual([
    ['kopi', 'kopi', 'enak'],
    negations.split(' '),
  ]);
  await expectError(
    () => ml.StopWordsRemover.loadDefaultStopWords('klingon'),
    'INVALID_ARGUMENT',
    /"indonesian"/,
  );
});

test('SublinearTF gives 1 + ln(count)', async () => {
  const counts = spark.createDataFrame([{ text: ml.Vectors.sparse(3, [0, 2], [1, 8]) }]);
  expectClose((await new ml.SublinearTF(IN_OUT).transform(counts).first()).out.toArray(), [
    1,
    0,
    1 + Math.log(8),
  ]);
});
