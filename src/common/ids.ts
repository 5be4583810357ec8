/** Random hex digits, eight to a word. Not `randomUUID`, which plain http lacks. */
export function randomId(words: number): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(words)), (word) =>
    word.toString(16).padStart(8, '0'),
  ).join('');
}
