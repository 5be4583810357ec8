/** An AssemblyScript entry, compiled by `scripts/vite/assemblyscript.js`. */
declare module '*?wasm' {
  const base64: string;
  export default base64;
}

/** A module and its imports as one classic script, bundled by `scripts/vite/inline-script.js`. */
declare module '*?script' {
  const source: string;
  export default source;
}
