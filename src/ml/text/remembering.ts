// Partitions share most of their words, so a thread keeps what it has made of each.

const MOST_WORDS = 200_000;
const LONGEST_WORD = 40;
const MOST_RECIPES = 16;

const answers = new Map<string, Map<string, string>>();
let count = 0;

/** `recipe` must say all that `change` depends on, besides the word. */
export function remembering(
  recipe: string,
  change: (word: string) => string,
): (word: string) => string {
  if (count >= MOST_WORDS || answers.size >= MOST_RECIPES) {
    answers.clear();
    count = 0;
  }
  const known = answers.get(recipe) ?? new Map<string, string>();
  answers.set(recipe, known);
  return (word) => {
    let answer = known.get(word);
    if (answer !== undefined) return answer;
    answer = change(word);
    if (word.length <= LONGEST_WORD && count++ < MOST_WORDS) known.set(word, answer);
    return answer;
  };
}
