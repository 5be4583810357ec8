import type { Chart } from './chart.ts';

const SVG = 'http://www.w3.org/2000/svg';
const LINE = 20;

/** The drawing as a file of its own: dark on white, with its title and legend. */
export function standaloneSvg(drawn: SVGSVGElement, { title, legend = [] }: Chart): Blob {
  const svg = drawn.cloneNode(true) as SVGSVGElement;
  const { width, height } = drawn.viewBox.baseVal;
  const top = LINE * (1.5 + legend.length);
  const write = (text: string, line: number, attributes: Record<string, string>): void => {
    const element = document.createElementNS(SVG, 'text');
    const all = { x: '4', y: String(LINE * line - top), 'text-anchor': 'start', ...attributes };
    for (const [name, value] of Object.entries(all)) element.setAttribute(name, value);
    element.textContent = text;
    svg.append(element);
  };
  write(title, 0.9, { 'font-weight': 'bold' });
  legend.forEach(({ label, color }, i) => write(`■ ${label}`, 1.9 + i, { fill: color }));
  svg.setAttribute('viewBox', `0 ${-top} ${width} ${height + top}`);
  svg.setAttribute('height', String(height + top));
  svg.setAttribute('style', 'color: #1d1e21; background: white; font-size: 12px; --surface: white');
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}
