// The forms of the site that are one classic script, with its styles inside.
import { readFileSync } from 'node:fs';
import { CLASSIC_APP } from './fallback.js';
import { inAscii, LOADER } from './side-scripts.js';

const ROOT_PIXELS = 14;

/** Hands `finish` the script and the styles, and puts what it gives in their place. */
function asOneFile(entry, fileName, finish) {
  return {
    name: 'percik:one-script',
    enforce: 'post',
    config: () => ({
      publicDir: false,
      define: { 'process.env.NODE_ENV': '"production"' },
      build: { emptyOutDir: false, lib: { entry, formats: ['iife'], name: 'percik' } },
    }),
    generateBundle(_, bundle) {
      const files = Object.values(bundle);
      const [script, styles] = [
        files.find(({ isEntry }) => isEntry),
        files.find((file) => file.fileName.endsWith('.css')),
      ];
      this.emitFile({
        type: 'asset',
        fileName,
        source: finish(script.code, String(styles.source)),
      });
      delete bundle[script.fileName];
      delete bundle[styles.fileName];
    },
  };
}

export function singleFile() {
  return asOneFile('src/ui/main.ts', 'percik.html', (code, styles) => {
    // These would end the script's element, or hide its end. They occur only inside quotes.
    const script = code.replace(/<(?=\/script|!--)/gi, '\\x3C');
    const icon = `data:image/svg+xml,${encodeURIComponent(readFileSync('public/icon.svg', 'utf8'))}`;
    return readFileSync('index.html', 'utf8')
      .replace('/icon.svg', icon)
      .replace('</head>', () => `<style>${styles}</style></head>`)
      .replace(/<script.*<\/script>/, () => `<script>${script}</script>`);
  });
}

/** The whole app, for a page that cannot load modules. It shares the widget's lazy parts. */
export function classicApp() {
  return asOneFile('src/ui/main.ts', CLASSIC_APP, (code, styles) =>
    inAscii(`{${LOADER}
const percikSheet = new CSSStyleSheet();
percikSheet.replaceSync(${JSON.stringify(styles)});
document.adoptedStyleSheets = [percikSheet];
${code}}`),
  );
}

/** A widget goes by its own width and text size, rather than by the page's. */
const selfContained = {
  postcssPlugin: 'percik:self-contained',
  AtRule: { media: (rule) => void (rule.params.includes('width') && (rule.name = 'container')) },
  Declaration(declaration) {
    declaration.value = declaration.value.replace(
      /([\d.]+)rem\b/g,
      (_, size) => `${size * ROOT_PIXELS}px`,
    );
  },
};

export function widget() {
  return [
    {
      name: 'percik:widget-styles',
      config: () => ({ css: { postcss: { plugins: [selfContained] } } }),
    },
    asOneFile('src/ui/widget/main.ts', 'percik-lab.js', (code, styles) =>
      inAscii(`{${LOADER}\nconst PERCIK_STYLES = ${JSON.stringify(styles)};\n${code}}`),
    ),
  ];
}
