// A page may run a classic script from any origin, but may fetch a file or import a module only where
// the host sends a special header. So the widget's lazy parts are classic scripts, each of which
// leaves a text on its own element.
import { createHash } from 'node:crypto';

/** Goes at the top of the widget's script, since `currentScript` is known only while that runs. */
export const LOADER = `const percikHome = document.currentScript;
const percikLoad = (name) => new Promise((resolve, reject) => {
  const script = document.createElement('script');
  script.src = new URL(name, percikHome.src);
  script.nonce = percikHome.nonce;
  script.onload = () => (script.remove(), resolve(script.percikText));
  script.onerror = () => (script.remove(), reject(new Error(name + ' could not be fetched. Check the connection.')));
  document.head.append(script);
});`;

/** In ASCII, since a classic script is read in the encoding of the page. */
export function sideScript(text) {
  return inAscii(`document.currentScript.percikText=${JSON.stringify(text)}`);
}

/** Emits such a script, and gives the code of a function that fetches its text. */
export function lazyText(plugin, name, text) {
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 8);
  const fileName = `${name.replace(/\W+/g, '-')}-${hash}.js`;
  plugin.emitFile({ type: 'asset', fileName, source: sideScript(text) });
  return `() => percikLoad(${JSON.stringify(fileName)})`;
}

export function inAscii(code) {
  return code.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
