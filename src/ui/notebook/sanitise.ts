import DOMPurify from 'dompurify';
import { marked } from 'marked';

// A notebook may come from anyone. Its markup may not run code, fetch anything, or pose as the app.

const RULES = {
  ALLOWED_TAGS:
    'a b blockquote br caption code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img kbd li ol p pre s small span strong sub summary sup table tbody td tfoot th thead tr ul'.split(
      ' ',
    ),
  ALLOWED_ATTR: ['href', 'src', 'alt', 'title', 'colspan', 'rowspan', 'start'],
  ALLOW_ARIA_ATTR: false,
  ALLOW_DATA_ATTR: false,
  RETURN_DOM_FRAGMENT: true as const,
};

DOMPurify.addHook('afterSanitizeAttributes', (node) => {
  if (!/^data:image\//.test(node.getAttribute('src') ?? '')) node.removeAttribute('src');
  if (node.tagName === 'IMG' && !node.hasAttribute('alt')) node.setAttribute('alt', 'An image');
  if (node.tagName === 'A' && !node.getAttribute('href')?.startsWith('#')) {
    node.setAttribute('target', '_blank');
    node.setAttribute('rel', 'noopener noreferrer');
  }
});

export function safeHtml(html: string): DocumentFragment {
  return DOMPurify.sanitize(html, RULES) ?? new DocumentFragment();
}

export function safeMarkdown(text: string): DocumentFragment {
  return safeHtml(marked.parse(text, { async: false }));
}
