// Which modules load with the engine, and which load late.
import { resolve } from 'node:path';
import { normalizePath } from 'vite';

export const ENGINE_CHUNK = 'engine';
export const LATE_CHUNK = 'late';

export const pathOf = (file) => normalizePath(resolve(file));

/** They name everything for the library's users, but whoever imports them gets only the names it uses. */
const NAMESPACES = ['src/engine/api/functions.ts', 'src/ml/late-stages.ts'].map(pathOf);

/** The engine's modules only define things. So one whose exports are not used need not be loaded. */
export const treeshake = {
  moduleSideEffects: (id) =>
    /\/src\/(engine|ml)\//.test(id) && !id.includes('/extras/') ? false : undefined,
};

/** The module and those that it imports, directly or not. Ask once the build has loaded them all. */
export function importedFrom(plugin, root, stops = NAMESPACES) {
  const modules = new Set([root]);
  for (const id of modules)
    if (!stops.includes(id))
      for (const other of plugin.getModuleInfo(id).importedIds) modules.add(other);
  return modules;
}
