import model from 'wink-eng-lite-web-model';
import winkNLP from 'wink-nlp';
import type { ItsFunction } from 'wink-nlp';
import { loadedExtras } from './extras.ts';

export interface Token {
  readonly text: string;
  readonly lemma: string;
  /** A Universal Dependencies tag, such as NOUN. */
  readonly partOfSpeech: string;
}

const MOST_REMEMBERED = 200_000;

let nlp: ReturnType<typeof winkNLP> | undefined;
const remembered = new Map<string, readonly Token[]>();

/** A word is read on its own, so the answer is the same in any sentence and can be remembered. */
function analyse(word: string): readonly Token[] {
  let tokens = remembered.get(word);
  if (tokens) return tokens;
  nlp ??= winkNLP(model, ['pos']);
  const found = nlp.readDoc(word).tokens();
  const { lemma, pos } = nlp.its;
  const [lemmas, tags] = [lemma, pos].map((property) => found.out(property as ItsFunction<string>));
  tokens = found.out().map((text, i) => ({ text, lemma: lemmas[i], partOfSpeech: tags[i] }));
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  remembered.set(word, tokens);
  return tokens;
}

export const library = { analyse };

loadedExtras().english = library;
