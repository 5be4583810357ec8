/**
 * The programs of one file in programs/. Each export is a record of programs by name. Its own name
 * says how they are compared: `ordered` keeps the order of rows, and `failing` expects an error.
 * An entry is a function, or `{ run, settings, tolerance }`.
 */
export async function programsOf(file) {
  const groups = await import(`./programs/${file}.js`);
  return Object.entries(groups).flatMap(([group, programs]) =>
    Object.entries(programs).map(([name, program]) => ({
      name,
      settings: {},
      isOrdered: group === 'ordered',
      fails: group === 'failing',
      ...(typeof program === 'function' ? { run: program } : program),
    })),
  );
}
