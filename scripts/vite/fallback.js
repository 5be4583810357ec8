// A sandboxed frame, like a page opened from disk, has no origin, so it may load modules only from a
// host that sends a CORS header. Where the site's module fails, this loads it as a classic script.

export const CLASSIC_APP = 'percik-app.js';

const FILE_NAME = 'fallback.js';

// An element's error does not bubble, so it is caught on its way down.
const SOURCE = `addEventListener('error', function fallBack({ target }) {
  if (target.type !== 'module') return;
  removeEventListener('error', fallBack, true);
  const script = document.createElement('script');
  script.src = 'widget/${CLASSIC_APP}';
  script.onerror = () => document.body.append('Percik could not be fetched. Check the connection, and reload.');
  document.head.append(script);
}, true);
`;

export function classicFallback() {
  return {
    name: 'percik:classic-fallback',
    buildStart() {
      this.emitFile({ type: 'asset', fileName: FILE_NAME, source: SOURCE });
    },
    // Deferred scripts and modules run in the order of the page, so this must come first.
    transformIndexHtml: {
      order: 'post',
      handler: (html) =>
        html.replace(
          '<script type="module"',
          `<script defer src="./${FILE_NAME}"></script>\n    $&`,
        ),
    },
  };
}
