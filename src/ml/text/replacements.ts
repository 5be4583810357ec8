/** Each of these stems, with an ending and what that stands for. */
function contracted(stems: string, ending: string, meaning: string): [string, string][] {
  return stems.split(' ').map((stem) => [stem + ending, `${stem} ${meaning}`]);
}

const NEGATED = 'are could did do does had has have is must need should was were would';

/** What `TextCleaner` spells out, unless it is given a list of its own. */
export const REPLACEMENTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([
    ...contracted(NEGATED, "n't", 'not'),
    ...contracted(NEGATED, 'nt', 'not'),
    ...contracted('he here how it she that there what where who', "'s", 'is'),
    ...contracted('they we you', "'re", 'are'),
    ...contracted('could i should they we would you', "'ve", 'have'),
    ...contracted('he i it she that they we you', "'ll", 'will'),
    ...contracted('he i she they we you', "'d", 'would'),
  ]),
  "ain't": 'is not',
  "can't": 'can not',
  cannot: 'can not',
  cant: 'can not',
  "i'm": 'i am',
  "let's": 'let us',
  "won't": 'will not',
  wont: 'will not',
  btw: 'by the way',
  cuz: 'because',
  fav: 'favorite',
  fave: 'favorite',
  gonna: 'going to',
  gotta: 'got to',
  gr8: 'great',
  idk: 'i do not know',
  imo: 'in my opinion',
  kinda: 'kind of',
  luv: 'love',
  pls: 'please',
  tho: 'though',
  thru: 'through',
  thx: 'thanks',
  wanna: 'want to',
};
