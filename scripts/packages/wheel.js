// What a wheel says about itself.
import { createHash } from 'node:crypto';
import { strFromU8, unzipSync } from 'fflate';

const METADATA = /^[^/]+\.dist-info\/METADATA$/;

/** The values that a requirement's marker sees in Pyodide. */
function environmentOf({ python }) {
  return {
    extra: '',
    implementation_name: 'cpython',
    os_name: 'posix',
    platform_machine: 'wasm32',
    platform_python_implementation: 'CPython',
    platform_system: 'Emscripten',
    python_full_version: python,
    python_version: python.split('.').slice(0, 2).join('.'),
    sys_platform: 'emscripten',
  };
}

export function sha256Of(content) {
  return createHash('sha256').update(content).digest('hex');
}

/** Whether the tags in a wheel's name allow it in Pyodide. `info` is that of the lock file. */
export function runsInPyodide(fileName, info) {
  const [python, abi, platform] = fileName
    .replace(/\.whl$/, '')
    .split('-')
    .slice(-3);
  if (platform === 'any') return python.includes('py3');
  const ownAbi = `cp${environmentOf(info).python_version.replace('.', '')}`;
  return (
    platform?.endsWith(`_${info.abi_version}_wasm32`) && [ownAbi, 'abi3', 'none'].includes(abi)
  );
}

function comparisonHolds(text, environment) {
  const [, variable, operator, wanted] =
    /^\s*(\w+)\s*(not in|in|[<>=!~]=?)\s*["'](.*)["']\s*$/.exec(text) ?? [];
  const value = environment[variable];
  if (value === undefined) return false;
  if (operator.endsWith('in')) return wanted.includes(value) === (operator === 'in');
  const order = value.localeCompare(wanted, 'en', { numeric: true });
  if (operator === '!=') return order !== 0;
  if (order === 0) return operator.endsWith('=');
  return order < 0 ? operator.startsWith('<') : /^[>~]/.test(operator);
}

/** Works out a marker such as `os_name == "nt" and (extra == "a" or extra == "b")`, inner brackets first. */
function markerHolds(marker, environment) {
  const inner = /\(([^()]*)\)/;
  if (inner.test(marker)) {
    const simpler = marker.replace(inner, (_, part) => markerHolds(part, environment));
    return markerHolds(simpler, environment);
  }
  const holds = (text) => text.trim() === 'true' || comparisonHolds(text, environment);
  return marker.split(/\sor\s/).some((choice) => choice.split(/\sand\s/).every(holds));
}

function moduleOf(path) {
  const installed = path.replace(/^[^/]+\.data\/(pure|plat)lib\//, '');
  return /^([A-Za-z_]\w*)(\/.*\.(py|so)|\.py|(\.[\w-]+)?\.so)$/.exec(installed)?.[1];
}

/** The wheel as an entry of the index. */
export function describeWheel(fileName, content, info) {
  const paths = [];
  const files = unzipSync(content, {
    filter({ name }) {
      paths.push(name);
      return METADATA.test(name);
    },
  });
  const [metadata] = Object.values(files);
  if (!metadata) throw new Error('it has no METADATA');
  const [headers] = strFromU8(metadata).split(/\r?\n\r?\n/);
  const valuesOf = (header) =>
    [...headers.matchAll(new RegExp(`^${header}: *(.*)$`, 'gim'))].map(([, value]) => value);
  const depends = valuesOf('Requires-Dist')
    .map((requirement) => requirement.split(';'))
    .filter(([, marker]) => !marker || markerHolds(marker, environmentOf(info)))
    .map(([requirement]) => /^[\w.-]+/.exec(requirement)[0]);
  return {
    name: valuesOf('Name')[0],
    version: valuesOf('Version')[0],
    file_name: fileName,
    sha256: sha256Of(content),
    imports: [...new Set(paths.map(moduleOf).filter(Boolean))],
    depends,
    install_dir: 'site',
  };
}
