import { colorOf, GREY } from '../../charts/chart.ts';
import { breathe } from '../../parts/turns.ts';

/** Maps values to pixels. */
export type Scale = (value: number) => number;

export interface Dots {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Each dot's cluster; without these, all are grey. */
  readonly groups?: ArrayLike<number>;
}

const OPACITY = 0.5;
const DOTS_A_BREATH = 16_384;

function dotPixels(dots: number): number {
  if (dots > 20_000) return 2;
  return dots > 500 ? 3 : 5;
}

function channels(color: string): number[] {
  return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
}

function stamp(image: ImageData, left: number, top: number, size: number, color: number[]): void {
  const { data, width } = image;
  for (let row = top; row < top + size; row++) {
    for (let at = 4 * (row * width + left), end = at + 4 * size; at < end; at += 4) {
      data[at] = color[0];
      data[at + 1] = color[1];
      data[at + 2] = color[2];
      data[at + 3] += (255 - data[at + 3]) * OPACITY;
    }
  }
}

function dataUrlOf(image: ImageData): string {
  const { width, height } = image;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** Writes pixels directly, which takes milliseconds for 100,000 dots where shapes would take a second. */
export async function paintDots(
  { xs, ys, groups }: Dots,
  x: Scale,
  y: Scale,
  width: number,
  height: number,
): Promise<string> {
  const ratio = Math.min(2, devicePixelRatio);
  const image = new ImageData(Math.ceil(width * ratio), Math.ceil(height * ratio));
  const size = Math.round(dotPixels(xs.length) * ratio);
  const palette = Array.from({ length: 8 }, (_, group) => channels(groups ? colorOf(group) : GREY));
  const corner = (pixel: number): number => Math.round(pixel * ratio - size / 2);
  const paint = (start: number, end: number): void => {
    for (let i = start; i < end; i++)
      stamp(image, corner(x(xs[i])), corner(y(ys[i])), size, palette[groups?.[i] ?? 0]);
  };
  for (let start = 0; start < xs.length; start += DOTS_A_BREATH) {
    await breathe();
    paint(start, Math.min(xs.length, start + DOTS_A_BREATH));
  }
  await breathe();
  return dataUrlOf(image);
}
