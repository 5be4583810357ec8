import { clamp, draws } from './random.js';

const words = (text) => text.split(', ');

const PRODUCTS = [
  {
    names: words('coffee, espresso, dark roast'),
    parts: words('beans, aroma, brew, cup'),
    uses: words(
      'I brew a cup every morning, We grind the beans at home, It goes in the café press',
    ),
  },
  {
    names: words('green tea, chai, herbal tea'),
    parts: words('leaves, scent, tea bags, tin'),
    uses: words(
      'I steep the tea for three minutes, We drink tea after dinner, It makes 2 pots of iced tea',
    ),
  },
  {
    names: words('dog food, dog treats, kibble'),
    parts: words('chicken, pellets, ingredients, bag'),
    uses: words(
      'Our dog eats it twice a day, The vet suggested it for my puppy, I have two older dogs',
    ),
  },
  {
    names: words('chocolate, cookies, chocolate bars'),
    parts: words('cocoa, filling, texture, wrapper'),
    uses: words(
      'The kids take cookies to school, I wanted a chocolate snack, We bought chocolate for a party',
    ),
  },
  {
    names: words('hot sauce, chili sauce, salsa'),
    parts: words('peppers, heat, garlic, bottle'),
    uses: words(
      'I put the sauce on eggs, We cook rice with this sauce, It went on tacos & noodles',
    ),
  },
];
const PRAISE = words(
  'great, delicious, fresh, excellent, wonderful, good, perfect, tasty, lovely, gr8',
);
const BLAME = words(
  'stale, awful, bland, bad, terrible, bitter, disappointing, weak, soggy, overpriced',
);
const VERDICTS = {
  good: words(
    "I love it, Would buy again, Highly recommended, No complaints at all, It didn't disappoint, Worth the money, My new fave",
  ),
  bad: words(
    "I returned it, Would not buy again, Not recommended, A waste of money, I don't love it, Not worth the money, We threw it away",
  ),
};
const ASIDES = words(
  'It came in 3 days, Found it at www.example.com/shop, Thanks @pantry for the tip, The box holds 12, I saw "best before" on the lid',
);
const SCORES = [1, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5];

function sentenceOf(random, product, isGood) {
  if (random.chance(0.3)) return random.pick(VERDICTS[isGood ? 'good' : 'bad']);
  // A negation says the same with a word of the other side, which single words cannot tell.
  const isNegated = random.chance(isGood ? 0.12 : 0.35);
  const quality = random.pick(isGood === isNegated ? BLAME : PRAISE);
  const subject = random.pick(random.chance(0.5) ? product.names : product.parts);
  return `${random.pick(['I found', 'We thought', 'My partner calls'])} the ${subject} ${isNegated ? 'not ' : random.pick(['', '', 'really '])}${quality}`;
}

/** Reviews with the columns of Amazon's Fine Food Reviews, put together from stock phrases. */
export function reviewRows(count, seed) {
  const random = draws(seed);
  return Array.from({ length: count }, (_, i) => {
    const [kind, score] = [random.whole(0, PRODUCTS.length - 1), random.pick(SCORES)];
    const product = PRODUCTS[kind];
    const goodwill = clamp((score - 1) / 4, 0.08, 0.95);
    const opinions = Array.from({ length: random.whole(2, 4) }, () =>
      sentenceOf(random, product, random.chance(goodwill)),
    );
    const sentences = [
      random.pick(product.uses),
      ...opinions,
      ...(random.chance(0.3) ? [random.pick(ASIDES)] : []),
    ];
    const text = sentences
      .map((sentence) => sentence + random.pick(['. ', '. ', '. ', '! ', '.<br />']))
      .join('');
    const votes = random.whole(0, 6);
    return {
      Id: i + 1,
      ProductId: `P${kind}${random.whole(100, 119)}`,
      HelpfulnessNumerator: random.whole(0, votes),
      HelpfulnessDenominator: votes,
      Score: score,
      Time: 1_300_000_000 + 86_400 * random.whole(0, 600),
      Summary: opinions[0],
      Text: random.chance(0.005) ? null : text.trim(),
    };
  });
}
