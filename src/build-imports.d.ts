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

/** The same, fetched when it is first asked for. */
declare module '*?lazy-script' {
  export default function load(): Promise<string>;
}

/** A job's steps as the cells of a notebook. See `src/jobs/steps.ts`. */
declare module '*?cells' {
  const lifted: {
    /** The members of the `StepContext` that the steps use. */
    readonly inputs: readonly string[];
    readonly steps: readonly { prose: string; helpers: string; code: string }[];
  };
  export default lifted;
}

/** The sentence that opens each of those steps. */
declare module '*?sentences' {
  const sentences: readonly string[];
  export default sentences;
}

/** Our Python, and the standard modules that its start needs. See `scripts/vite/compiled-python.js`. */
declare module 'virtual:compiled-python' {
  /** The release that compiled them, and so the only one that can run them. */
  export const pyodideVersion: string;
  /** Of the release and the zips together. */
  export const sha256: string;
  /** Each zip in base64, by its path in Python's own file system. */
  export const zips: Readonly<Record<string, string>>;
}

/** The samples, and what a lecturer added, by file name. See `scripts/vite/bundled.js`. */
declare module 'virtual:bundled' {
  type Files = Readonly<Record<string, () => Promise<Blob>>>;
  export const samples: Files;
  export const courseData: Files;
  export const notebooks: Files;
}

/** Python's files on this site. See `scripts/vite/python-files.js`. */
declare module 'virtual:python-files' {
  /* eslint-disable @typescript-eslint/consistent-type-imports -- an ambient module has no other way */
  type PythonFile = import('./ui/python/files.ts').PythonFile;
  type Package = import('./python/packages/listing.ts').Package;
  /* eslint-enable @typescript-eslint/consistent-type-imports */
  /** By their names in the `pyodide` package. */
  export const runtime: Readonly<Record<string, PythonFile>>;
  export const packages: readonly (Package & { readonly file: PythonFile })[];
  /** A mirror of Pyodide's distribution, if the site was built with one. */
  export const mirrorURL: string | undefined;
}
