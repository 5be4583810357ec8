import type { Language } from '../../notebook/language.ts';
import { canRunPython, pythonUnsupported } from '../../python/environment.ts';
import { hasPython } from '../python/files.ts';

/** Why Python cells cannot run, if that is so. */
export function whyNoPython(): string | undefined {
  if (!canRunPython()) return pythonUnsupported().message;
  if (hasPython) return undefined;
  return 'This copy of Percik is the small one, without Python. To run Python cells, open percik-python.html or the site itself. SQL cells, shell cells and TypeScript notebooks work here.';
}

/** That of new notebooks, and of the lessons that are offered first. */
export function usualLanguage(): Language {
  return whyNoPython() ? 'TypeScript' : 'Python';
}
