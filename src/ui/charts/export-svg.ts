import { FONT_SIZE } from './axes.ts';
import type { Chart } from './chart.ts';

const SVG = 'http://www.w3.org/2000/svg';
const LINE = 20;

function wrapped(text: string, width: number): string[] {
  const most = Math.max(10, Math.floor(width / (0.62 * FONT_SIZE)));
  return text.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{1,${most}}`, 'g')) ?? [];
}

/** The drawing as a file of its own: dark on white, with its title, its note and its legend. */
export function standaloneSvg(
  drawn: SVGSVGElement,
  { title, note = '', legend = [] }: Chart,
): Blob {
  const svg = drawn.cloneNode(true) as SVGSVGElement;
  const { width, height } = drawn.viewBox.baseVal;
  const heading = [
    ...wrapped(title, 0.9 * width).map((text) => ({ text, look: { 'font-weight': 'bold' } })),
    ...wrapped(note, width).map((text) => ({ text, look: {} })),
    ...legend.map(({ label, color }) => ({ text: `■ ${label}`, look: { fill: color } })),
  ];
  const top = LINE * (0.5 + heading.length);
  const write = (text: string, line: number, attributes: Record<string, string>): void => {
    const element = document.createElementNS(SVG, 'text');
    const all = { x: '4', y: String(LINE * line - top), 'text-anchor': 'start', ...attributes };
    for (const [name, value] of Object.entries(all)) element.setAttribute(name, value);
    element.textContent = text;
    svg.append(element);
  };
  heading.forEach(({ text, look }, i) => write(text, 0.9 + i, look));
  svg.setAttribute('viewBox', `0 ${-top} ${width} ${height + top}`);
  svg.setAttribute('height', String(height + top));
  svg.setAttribute('style', 'color: #1d1e21; background: white; font-size: 12px; --surface: white');
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}
