/** Keys may come from users' rows, so what is remembered has a limit. */
const MOST_REMEMBERED = 50_000;

/** Makes each key's value once. It forgets them all when it holds too many. */
export function remembering<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const known = new Map<Key, Made>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined) return found;
    if (known.size >= MOST_REMEMBERED) known.clear();
    const made = make(key);
    known.set(key, made);
    return made;
  };
}
